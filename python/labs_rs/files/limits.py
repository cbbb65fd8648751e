"""How much a file may hold. Each limit is checked before the work that it guards."""

MAX_BYTES = 100_000_000
MAX_LINES = 2_000_000
MAX_TOTAL_SPINS = 200_000_000

MAX_NODES = 5_000_000
"""Lists, objects and strings in JSON, or elements in XML. Each takes some 100 bytes of memory."""

MAX_LITERAL = 2_000_000
"""Characters in a printed Python value that is not JSON but for its quotes."""


def check_totals(sequences: int, spins: int) -> None:
    if sequences > MAX_LINES or spins > MAX_TOTAL_SPINS:
        raise ValueError(
            f"a file may have {MAX_LINES:,} sequences and {MAX_TOTAL_SPINS:,} spins at most"
        )
