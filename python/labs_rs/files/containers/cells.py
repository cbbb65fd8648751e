"""Cuts a line of text into cells, and tells values from words."""

import re
from collections.abc import Sequence

from ...sequences import check_size, without_latex_breaks

ALIGNED, SPACED = "  ", " "
SEPARATORS = ("\t", ";", ",", "|", "&", ALIGNED, SPACED)

_GROUP = r'"[^"]*"|\[[^\[\]]*\]'
_QUOTED = r' *(?:"([^"]*(?:""[^"]*)*)"?)?'
_SPACED_CELL = re.compile(rf"{_GROUP}|\S+")
# A value, perhaps within brackets or quotes: signs (`+-+`), whatever starts like a number (`-1.0`,
# `1F35`), a constant (`true`, `nan`), a spreadsheet's error (`#N/A`), an ellipsis, or hex or a
# run-length that starts with a letter (`E36696`, `b22111`).
_VALUE = re.compile(
    r"""[\[({"'\u2018\u201c]*(?:
        [-+\u2010-\u2014\u2212\uff0d]+
      | [-+\u2010-\u2014\u2212\uff0d]*\.?\d.* | [-+\u2212]{2}.* | [+\u2212]\w[-+\u2212].*
      | (?i:true|false|n/a|nan|inf|infinity|np\..+) | \#[A-Z#].* | \.\.\. | \u2026
      | [A-F][0-9A-F]+ | (?i:[a-f]+\d+[a-f][0-9a-z]* | [a-f]{2,}\d+ | [a-p]\d[0-9a-z]{4,})
    |)[\])}"'\u2019\u201d]*""",
    re.VERBOSE,
)
_LATEX = re.compile(
    r"\\\\(?:\[\w*\])?.*|\\(?:cite\w*|(?:row|cell)color|label|footnote|ref|cline|cmidrule|begin|end)\b(?:\{[^}]*\})*"
    r"|\\multi(?:row|column)\{\w*\}\{[^}]*\}|\^\{?(?:\*|\\\w+|[a-z])\}?|\\[a-zA-Z]+ ?|\\[-!]|[${}]"
)
_LATEX_SPACE = re.compile(r"\\[,;: ]|~")
_VERBATIM = re.compile(r"\\verb(\W)(.*?)\1")
_EMPHASIS = re.compile(r"`|\*\*")


def is_value(token: str) -> bool:
    """Whether a token is a number, a string of signs or digits or the like, and not a word.

    >>> [is_value(token) for token in ("-1.0", "+-+", "1F35", "E36696", "x1", "tabu", "face")]
    [True, True, True, True, False, False, False]
    """
    return bool(_VALUE.fullmatch(token[:200]))


def is_numbering(texts: Sequence[str]) -> bool:
    """Whether the texts are 0, 1, 2, ... or 1, 2, 3, ..."""
    first = int(bool(texts) and texts[0] == "1")
    return bool(texts) and all(text == str(i) for i, text in enumerate(texts, first))


def without_markup(line: str) -> str:
    """A line of LaTeX or Markdown as it would be shown.

    >>> without_markup(r"$24^*$ & \\textbf{36} & `311` \\\\")
    '24 & 36 & 311 '
    """
    line = without_latex_breaks(_VERBATIM.sub(r"\2", line))
    if "$" in line or ("\\" in line and ("&" in line or line.lstrip().startswith("\\"))):
        line = _LATEX.sub("", _LATEX_SPACE.sub(" ", line.replace("\\\\ ", "\\\\")))
    return _EMPHASIS.sub("", line).replace("\u2502", "|")


def split(text: str, separator: str) -> list[str]:
    """The cells of a line, without quotes and outer space. A list in brackets stays whole."""
    check_size(text)
    if separator == SPACED:
        cells = _SPACED_CELL.findall(text) if '"' in text or "[" in text else text.split()
    elif separator == ALIGNED:
        cells = re.split(r"\s{2,}|\t", text.strip())
    elif separator == "|":
        cells = text.strip().removeprefix("|").removesuffix("|").split("|")
    elif '"' in text:
        # Quoted cells, as in CSV. The csv module limits the size of a cell, and raising that limit
        # would affect the whole process.
        parts = re.findall(rf"{_QUOTED}([^{separator}]*){separator}", text + separator)
        cells = [quoted.replace('""', '"') + rest for quoted, rest in parts]
    elif "[" in text:
        cells = re.findall(rf"((?:{_GROUP}|[^{separator}])*){separator}", text + separator)
    else:
        cells = text.split(separator)
    return [cell.strip(" \t\"'") for cell in cells]
