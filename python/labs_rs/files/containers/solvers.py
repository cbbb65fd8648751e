"""The listings of solvers that put the name of a variable among other columns."""

import re

_CBC = re.compile(r"\w \W objective value ")
_CBC_ROW = re.compile(r"^[* ]*\d+ +(?P<name>\S+) +(?P<value>\S+) +\S+ *$", re.MULTILINE)
_HIGHS = re.compile(r"Columns\n +Index +Status +Lower +Upper +Primal .*\n((?: .*\n)*)")
_HIGHS_ROW = re.compile(r" +\d+ +(?:[A-Z]{2} +)?\S+ +\S+ +(?P<value>\S+) (?:.* )?(?P<name>\S+) *\n")
_HIGHS_CONSTRAINTS = re.compile(r"Rows\n +Index +Status .*\n(?: .*\n)*")
_ASSIGNMENT = r"\g<name> = \g<value>"


def as_assignments(text: str) -> str:
    """The text with `name = value` for each variable of CBC, or of HiGHS in its pretty style."""
    if _CBC.search(text, 0, 1000):
        return _CBC_ROW.sub(_ASSIGNMENT, text)
    text = _HIGHS.sub(lambda match: "\n\n" + _HIGHS_ROW.sub(_ASSIGNMENT + "\n", match[1]), text)
    return _HIGHS_CONSTRAINTS.sub(lambda match: "\n" * match[0].count("\n"), text)
