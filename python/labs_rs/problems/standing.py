"""How the result of a heuristic search compares with the tables."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Standing:
    """A result's value of the objective, beside that of the best sequence in the tables.

    Attributes:
        best_known: The value in the tables, among all sequences even for a skew-symmetric search.
        gap: The result's value less that one. It is negative for a result that beats the tables.
        proven: Whether the value in the tables is the optimum.
        stated: None, unless a source gives a better figure than the tables without a sequence.
        is_record: Whether the result beats the tables, and any such figure as it is given.
    """

    __module__ = "labs_rs"

    best_known: int
    gap: int
    proven: bool
    stated: str | None
    is_record: bool

    def __str__(self) -> str:
        name = "proven optimum" if self.proven else "best known value"
        if self.stated is not None:
            name = "best value in the tables"
        side = f"{abs(self.gap)} {'above' if self.gap > 0 else 'below'}" if self.gap else "equal to"
        text = f"{side} the {name}, {self.best_known}"
        if self.stated is not None:
            text += f"; a source has {self.stated}"
        return f"NEW RECORD, as far as the tables know: {text}" if self.is_record else text
