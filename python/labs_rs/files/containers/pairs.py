"""Lines that label their own values, such as `N = 13, energy: 6 (optimal)` or `x[3] 1`."""

import re

from .cells import is_value

_TOKEN = re.compile(
    r"""(?P<mark> :=|=>|->|[:=] )
      | (?P<stop> [,;|&()"'{}] )
      | (?P<word> [^\W\d][\w\#]* (?:[-./][^\W\d]+)*
                  (?: \[[\w,]*\] | <\d+> | \(\w{1,12}\) | \s\(\D{1,12}?\)(?=\s*[:=]) )? \*? )
      | (?P<list> \[[^\[\]]*\] )
      | (?P<other> [^\s:=,;|&()"'{}]+ )""",
    re.VERBOSE,
)
# SCIP prints the coefficient of each variable as "(obj:0)".
_WRAPPED = re.compile(
    r"\(obj:[^)]*\)|\barray1d\([^,]*,|\b(?:np\.)?(?:array|tensor)\(|\bdtype=[\w.]+"
)
_MARK = re.compile(r"""["']?\s*[:=]""")
_SCALAR = re.compile(r"np\.\w{1,12}\(([^()]{1,40})\)")
_PERIODIC_OR_NOT = re.compile(r"\b(periodic ?[:=] ?)(?:(yes)|no)\b", re.IGNORECASE)
# The word "periodic" in a headline that labs-rs prints, such as "N = 13, periodic: energy 12".
_PERIODIC_TITLE = re.compile(r"(?<=\d,)\speriodic:(?=\s(?:E\s?=|energy|states up))")


def labelled_values(line: str) -> tuple[list[str], list[str]]:
    """The labels of a line and the text after each, which may be several values.

    >>> labelled_values("iter 85: best energy 26 (0.4 s), s = 1, -1, 1")
    (['iter', 'best energy', '', 's'], ['85', '26', '0.4', '1, -1, 1'])
    """
    line = _SCALAR.sub(r"\1", _WRAPPED.sub(" ", line))
    line = _PERIODIC_OR_NOT.sub(lambda match: match[1] + ("1" if match[2] else "0"), line)
    line = _PERIODIC_TITLE.sub(" periodic=1,", line)
    labels: list[str] = []
    spans: list[list[int]] = []
    words: list[str] = []
    is_open = is_marked = follows_mark = False
    for token in _TOKEN.finditer(line):
        text, kind = token[0], token.lastgroup
        if kind == "mark":
            # In "Run 3: 0110" the number is part of the label too.
            if is_open and not is_marked and not words:
                words = [labels[-1], line[slice(*spans[-1])]]
            elif follows_mark and len(words) > 1:
                words = words[1:]  # In "method: tabu energy: 6" the first word is a value.
            is_open, is_marked, follows_mark = False, True, False
        elif kind == "stop":
            if text in "()|&":
                is_open = False
            if text in "()|&" or (text in ",;" and (follows_mark or len(words) > 1)):
                words, follows_mark = [], False
        elif _is_value(token, after_label=is_marked and not is_open, after_value=is_open):
            if is_open and _MARK.match(line, token.end()) and line[spans[-1][1]] == ",":
                # In "0110: 6, 1001: 3", 1001 starts a new pair and does not continue the value 6.
                is_open = is_marked = False
            if is_open:
                spans[-1][1] = token.end()
            else:
                labels.append(" ".join(words))
                spans.append(list(token.span()))
            words, is_open, follows_mark = [], True, False
        elif text != "*":
            if is_open or is_marked:
                words, follows_mark = [], not is_open
            words.append(text)
            is_open = is_marked = False
    return labels, [line[start:end] for start, end in spans]


def _is_value(token: re.Match[str], *, after_label: bool, after_value: bool) -> bool:
    text, following = token[0], token.string[token.end() : token.end() + 8].lstrip()
    if token.lastgroup != "word":
        return is_value(text.split()[0]) if token.lastgroup == "list" else is_value(text)
    if following.startswith((":", "=")):
        return False
    if after_label and re.fullmatch("[a-f][0-9a-f]*[0-9][0-9a-f]*", text):
        return True
    # A run of ten or more is a letter, as in "2 2 b 4".
    is_run = after_value and len(text) == 1 and text in "abcd" and following[:1].isdigit()
    return is_run or (is_value(text) and (after_label or not re.fullmatch(r"\w\d{1,3}", text)))
