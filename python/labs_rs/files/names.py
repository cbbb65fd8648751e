"""The closed list of names. Headers, keys, XML names and the labels of a line all come here."""

import re
from enum import Enum
from functools import lru_cache
from typing import NamedTuple


class Role(str, Enum):
    SEQUENCE = "sequence"
    LENGTH = "length"
    ENERGY = "energy"
    MERIT = "merit factor"
    PEAK = "peak sidelobe"
    COUNT = "count"
    PERIODIC = "periodic"
    FORMAT = "format"
    MENTION = "a length in a phrase, which serves only to join wrapped lines"
    GROUP = "a nested object whose figures describe the sequences beside it"


MEASURES = (Role.ENERGY, Role.MERIT, Role.PEAK)


class Name(NamedTuple):
    """What a label says of the values under it."""

    role: Role | None = None
    unit: str | None = None
    """Of a figure, "db". Of a sequence, its notation, where "plain" is signs, bits or ±1."""
    rank: int = 0
    """Of several names with one role the lowest rank counts, as `energy` before `best energy`."""


UNKNOWN = Name()
ANY_NOTATION = Name(Role.SEQUENCE)
PLAIN = Name(Role.SEQUENCE, "plain")

_NOUNS = {
    Name(Role.SEQUENCE, rank=0): "sequences",
    Name(Role.SEQUENCE, rank=1): "sequence",
    Name(Role.SEQUENCE, rank=2): "seq seqs",
    Name(Role.SEQUENCE, rank=3): "solution solutions code codes codeword codewords",
    Name(Role.SEQUENCE, "plain", 3): "sample samples outcome outcomes",
    Name(Role.LENGTH): "n length lengths len sequencelength seqlen codelength",
    Name(Role.LENGTH, rank=1): "l nspins numspins numberofspins nqubits numqubits nbits",
    Name(Role.ENERGY): "e energy energies objective obj objval cost",
    Name(Role.MERIT): "f mf merit meritfactor meritfactors",
    Name(Role.PEAK): "psl npsl pslr peaksidelobe peaksidelobes maxsidelobe",
    Name(Role.COUNT): "count counts occurrences numoccurrences frequency probability probabilities",
    Name(Role.COUNT, rank=1): "shots prob hits",
    Name(Role.PERIODIC): "periodic isperiodic useperiodic",
    Name(Role.FORMAT): "format encoding notation",
    Name(Role.GROUP): "config setup settings params parameters problem metadata header metrics "
    "result summary solutioninfo",
}
_NAMES = {noun: name for name, nouns in _NOUNS.items() for noun in nouns.split()}
_UNITS = {
    **dict.fromkeys(("hexadecimal", "hex"), "hex"),
    **dict.fromkeys(("runlengths", "runlength", "rle"), "run-length"),
    **dict.fromkeys(("binary", "bits", "bit", "spins", "spin", "signs", "sign", "chips"), "plain"),
    **{unit: unit for unit in ("octal", "decimal", "db")},
}
_QUALIFIER = "best|final|found|lowest|minimum|min|optimal|optimum|opt|groundstate|stated"
_UNIT = "|".join(_UNITS)
_PARTS = re.compile(
    rf"(?P<before>{_QUALIFIER})?(?P<unit>{_UNIT})?(?P<noun>{'|'.join(_NAMES)})?"
    rf"(?P<last_unit>{_UNIT})?(?:values?|level|strings?|encoding)?(?P<after>{_QUALIFIER})?"
)
# A symbol in brackets or a subscript, as in "Length (N)", "E(s)" and "F_N", adds nothing.
_SYMBOL = re.compile(r"(?<=\w) ?[(\[](?:[nlefsx]|mf|psl|\W*1|0/1)[)\]]|(?<=^[ef])_[nl]$")
_NUMBERED = re.compile(r"([a-z]*)[#_ ]?[\[(]?([0-9]{1,9})[\])]?")

VARIABLES = ("spin", "x", "s", "sigma", "bit", "b", "q", "qubit", "z", "v", "var", "chip", "c", "")
"""The names of numbered variables that are spins. The first one that a file has is taken."""


def spelling(label: str) -> str:
    """A label without its case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", label.lower())


@lru_cache(maxsize=4096)
def name_of(label: str) -> Name:
    """What a label says, or `UNKNOWN`.

    >>> name_of("Best Objective Value").role, name_of("Code (hex)").unit, name_of("job").role
    (<Role.ENERGY: 'energy'>, 'hex', None)
    """
    key = spelling(_SYMBOL.sub("", label.strip()[:100].lower()))
    if key in _NAMES or not (parts := _PARTS.fullmatch(key)):
        return _NAMES.get(key, UNKNOWN)
    unit = _UNITS.get(parts["last_unit"] or parts["unit"])
    role, implied, rank = _NAMES.get(parts["noun"] or ("seq" if unit else ""), UNKNOWN)
    is_qualified = bool(parts["before"] or parts["after"])
    if role is Role.SEQUENCE and unit != "db":
        return Name(role, unit or implied, 3 if unit else max(rank, 2))
    if role in MEASURES and unit in (None, "db"):
        return Name(role, unit, rank + is_qualified)
    if role is Role.LENGTH and unit == "plain" and not is_qualified:
        return Name(role, rank=1)
    return UNKNOWN


@lru_cache(maxsize=4096)
def numbered(label: str) -> tuple[str, int] | None:
    """The name and the number of a label such as `x[3]`, `spin_3` or `3`."""
    match = _NUMBERED.fullmatch(label.strip().lower())
    return (match[1], int(match[2])) if match else None


def is_column(label: str, column: str | int | None) -> bool:
    """Whether a label is the one that the option `column` names."""
    return isinstance(column, str) and spelling(label) == (spelling(column) or None)
