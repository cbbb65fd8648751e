"""The rows of values that an initialiser spells in C, C++, Rust, Verilog or Python."""

import re
from collections.abc import Iterator
from typing import Any

from ...basics import brief

# A string in either kind of quotes, such as "0110" or b'\x1a'. The apostrophe in Verilog's 5'b00010
# and '{1, 0}, or in Rust's &'static, starts none.
STRING = r"""(?:\bb|(?<!\\))"[^"\\\n]*(?:\\[\s\S][^"\\\n]*)*"|(?:\bb|(?<![\w&]))'(?!\{)[^'\n]*'"""

_TYPE = r"(?:u?int|float|double|char|bool|byte|short|long|signed|unsigned|const|[iuf]\d|\w+_t)"
# One token of an initialiser. `wrapping` is syntax that has no value and is dropped, such as
# `(int8_t)`, `as i8`, `np.array`, `, dtype=int` or `vec!`. Brackets and unknown words match no
# group.
_TOKEN = re.compile(
    rf"""(?P<strings> (?:(?:{STRING})[\s+]*)+ ) | (?P<comma> ,(?!\s*(?:dtype|np\.|float|int)) )
      | (?P<wrapping> \({_TYPE}[\w ]*(?:\[\w*\])*\) | \bas\s+\w+ | ,[^)]* | (?<=\))\.\w+\([\w.]*\)
          | (?:\w+\.|std::)?(?:{_TYPE}|\w*(?:array|_cast)|tensor)[\w.]*(?:<[\w ,:]*>)?(?=\s*[(\[{{])
          | new\ (?:\w+\[\])? | null(?:ptr)? | vec! | \.\w+\s*= | [&'*](?=[\[{{]|b") )
      | (?P<verilog> (?P<size>\d*)'s?(?P<base>[bodh])\s*(?P<digits>[\da-f_]+)\b )
      | (?: 0x(?P<hex>[\da-f_']+) | 0b(?P<binary>[01_']+) )(?:[uli]\w*)?
      | (?P<number> (?:[-+]\s*)?(?:\d[\d_']*\.?\d*(?:e[-+]?\d+)?|true|false) )(?:_?[fluid]\w*)?
      | \w+ | \S""",
    re.VERBOSE | re.IGNORECASE,
)
_BASES = {"b": 2, "o": 8, "d": 10, "h": 16}
_MOST_UNWRITTEN_BITS = 64


class Bits(str):
    """A Verilog literal that states its size."""


class Quoted(str):
    """The text of a string, or of adjacent strings."""


class Group(list[Any]):
    """What stands in a pair of brackets, which open at the index `start`."""

    start = 0


def literal(source: str, word_bits: int) -> Any:
    """The text of each value, in nested groups, without suffixes, casts and constructors.

    >>> literal('''{{(int8_t)-1, 1.0f}, "01" "10", 0x1FUL, 5'h2}''', 16)
    [['-1', '1.0'], '0110', '0x001f', '00010']
    """
    groups, kind = [Group()], ""
    for token in _TOKEN.finditer(source):
        previous, kind = kind, token.lastgroup or ""
        if previous == kind == "number":
            raise ValueError(f"there is no comma before {brief(token[0])}")
        if kind == "strings":
            text = "".join(part.lstrip("b")[1:-1] for part in re.findall(STRING, token[0]))
            groups[-1].append(Quoted(text.replace("\\x", " 0x").replace("\\\n", "")))
        elif kind in ("verilog", "hex", "binary", "number"):
            groups[-1].append(_number(token, kind, word_bits))
        elif token[0] in "([{":
            groups.append(Group())
            groups[-1].start = token.start()
        elif token[0] in ")]}" and len(groups) > 1:
            group = groups.pop()
            groups[-1].append(group[0] if token[0] == ")" and len(group) == 1 else group)
        elif kind not in ("comma", "wrapping"):
            raise ValueError(f"{brief(token[0])} is no literal; write out each value")
    if len(groups) > 1 or len(groups[0]) != 1:
        raise ValueError("the initialiser is cut short, or is an expression")
    return groups[0][0]


def _number(token: re.Match[str], kind: str, word_bits: int) -> str:
    digits = re.sub(r"[\s_']", "", token["digits"] or token[kind]).lower()
    if kind == "number":
        return digits
    value = int(digits, _BASES[(token["base"] or kind[0]).lower()])
    if not (size := int(token["size"] or 0)):
        return f"0x{value:0{max(len(digits) * (kind == 'hex'), word_bits // 4)}x}"
    if not value.bit_length() <= size <= 4 * len(digits) + _MOST_UNWRITTEN_BITS:
        raise ValueError(f"the digits of {brief(token[0])} do not make {size} bits")
    return Bits(f"{value:0{size}b}")


def rows_of(value: Any, sizes: list[int | None], start: int = 0) -> Iterator[tuple[int, str, str]]:
    """The rows of a value from `literal`: each innermost group, or the value if it has none.

    A row comes as its index in the source, its text, and a fault. The fault is empty unless the
    number of values differs from the declared `sizes`, of which the outermost is first.
    """
    if sizes[:1] != [1] and list(map(type, value[:2])) == [Group] and not sizes[1:]:
        value = value[0]  # The second pair of braces of a std::array
    if set(map(type, value)) == {Bits} and not sizes[1:] and sizes != [len(value)]:
        value = Bits("".join(value))  # Verilog's concatenation
    is_flat = isinstance(value, str) or all(type(v) is str or v in tuple("+-01") for v in value)
    size = sizes[-1 if is_flat else 0] if sizes else None
    count, start = value.count(" 0x") or len(value), getattr(value, "start", start)
    # A string in C may have room for the zero at its end.
    fits = type(value) is str or size in (None, count, count + isinstance(value, Quoted))
    fault = "" if fits else f"the declared size is {size}, but the initialiser has {count} values"
    if is_flat:
        yield start, str(value) if isinstance(value, str) else f"[{', '.join(value)}]", fault
    else:
        # Beside its group of values, a struct may have a name and a length.
        groups = [item for item in value if isinstance(item, Group)]
        for item in groups or [item for item in value if type(item) is not str]:
            yield from ((at, row, fault or f) for at, row, f in rows_of(item, sizes[1:], start))
