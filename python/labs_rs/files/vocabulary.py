"""What a label claims. Headers, JSON keys, XML names and the labels of a log all come here.

A label is read as an English phrase: its last noun says what the value is, and the words before
it qualify that. So "sequence length" is a length, and "lowest energy sequence" a sequence.
"""

import re
from enum import Enum, IntEnum
from functools import lru_cache
from typing import NamedTuple


class Role(Enum):
    SEQUENCE = "sequence"
    LENGTH = "length"
    ENERGY = "energy"
    MERIT = "merit factor"
    PEAK = "peak sidelobe"
    COUNT = "count"
    PERIODIC = "whether the figures are periodic"
    VARIABLE = "numbered variable"
    STEP = "step of a search"
    TOTAL = "summary of other rows"
    OTHER = "something else"
    UNKNOWN = "unknown"


MEASURES = (Role.ENERGY, Role.MERIT, Role.PEAK)
FIGURES = (Role.LENGTH, *MEASURES)


class Rank(IntEnum):
    """How directly a label names its role. Of several labels of one role, the lowest rank counts.

    "energy" is PLAIN, "best energy" is BEST, and "optimal energy" is DOUBTFUL, since that may be
    the energy of another sequence.
    """

    PLAIN = 0
    BEST = 1
    DOUBTFUL = 2


class Claim(NamedTuple):
    role: Role
    rank: Rank = Rank.PLAIN
    notation: str | None = None
    """Of a sequence: "run-length", "hex", "octal", "decimal" or "outcome". Of a figure: "dB"."""
    variable: tuple[str, int] = ("", 0)


_ROLES = {
    Role.SEQUENCE: "sequence sequences seq seqs solution solutions sol code codes codeword "
    "bits bit bitstring bitstrings binary signs sign spins spin",
    Role.LENGTH: "n l length lengths len size slots",
    Role.ENERGY: "e energy energies objective obj objvar cost hamiltonian fval incumbent",
    Role.MERIT: "f mf gmf merit meritfactor meritfactors",
    Role.PEAK: "psl psll npsl pslr peaksidelobe peaksidelobes sidelobe",
    Role.COUNT: "count counts shots occurrences oc frequency freq hits probability "
    "probabilities prob multiplicity",
    Role.STEP: "iter iteration step generation gen epoch sweep",
    Role.TOTAL: "total totals sum mean average avg median",
    Role.OTHER: "id idx index indices position positions rank no name method solver source "
    "reference remark remarks comment note status type time seconds date seed nodes job pid "
    "iterations steps evaluations evals threads version hash params parameters angles mask "
    "autocorrelation correlation correlations acf sidelobes proven skew isl shard shards",
}
_NOUNS = {word: role for role, words in _ROLES.items() for word in words.split()}
_NOTATIONS = {
    **dict.fromkeys(("runlength", "runlengths", "rle", "rl"), "run-length"),
    **{word: word for word in ("hex", "octal", "decimal", "outcome")},
    "hexadecimal": "hex",
    "oct": "octal",
}


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_NOTATION_FIELDS = _set("format encoding notation base")
_UNITS = _set("spin spins bit bits qubit qubits variables vars chips elements")
_NUMBER_OF = _set("n num number nb")
# These leave the meaning alone, wherever they stand.
_FILLERS = _set(
    "the a labs value values val level encoding encoded notation representation form format string "
    "str vector array list function aperiodic db measured problem"
)
_BEST = _set(
    "best min minimum minimal lowest max maximum highest final found new current stated claimed "
    "reported"
)
_OPTIMAL = _set("optimal optimum opt ground state exact")
# With these a value belongs to something other than the sequence at hand.
_FOREIGN = _set(
    "known target goal expected ref record previous prev old initial init start starting mean "
    "average avg median std worst bound gap diff delta error ratio threshold limit cutoff offset "
    "periodic integrated normalized normalised relative exit return dual per density"
)
_LIMITS = {Role.ENERGY: _set("max maximum highest"), Role.MERIT: _set("min minimum lowest")}
_LINKS = _set("of for at in with after by from to on and is up below above under")
_VARIABLES = _set("spin bit var sigma qubit chip")

_WORDS = {
    *_NOUNS, *_NOTATIONS, *_UNITS, *_NUMBER_OF, *_FILLERS, *_BEST, *_FOREIGN, *_OPTIMAL,
}  # fmt: skip
_PART = re.compile("|".join(sorted((w for w in _WORDS if len(w) > 2), key=len, reverse=True)))
_PHRASES = re.compile(r"\b(merit) (factors?)|\b(run) (lengths?)|\b(bit) (strings?)|\b(side) (lobe)")
_PEAK = re.compile(r"\b(?:peak|max|maximum) (?:to )?sidelobes?(?: ratio)?")
_SYMBOLS = re.compile(r"(?P<psl>max\W*C_?k?\W*$)|(?P<energy>^H\([sx]\))")
# Subscripts, as in "F_N" and "code_n13". They do not change what a label claims, so they are
# dropped.
_SUBSCRIPT = re.compile(r"(?i)(?<![a-z])(E|M?F|PSL)_\{?[NL]\b|_[a-z][1-9]\d*(?![^\W_])")
_NUMBERED = re.compile(r"([a-z]+)[#_ ]?[\[(<]?([0-9]{1,9})[\])>]?")
_CODED = re.compile(r"[-+.\d].*|[a-f]+\d[\da-z]*|n/a", re.IGNORECASE)
_LONGEST_LABEL = 200


@lru_cache(maxsize=4096)
def claim(label: str) -> Claim:
    """What a label says of the value under it.

    >>> claim("Best Objective Value").role, claim("Code (hex)").notation, claim("x[3]").variable
    (<Role.ENERGY: 'energy'>, 'hex', ('x', 3))
    """
    numbered = _NUMBERED.fullmatch(label.strip().lower())
    if numbered and (len(numbered[1]) == 1 or numbered[1] in _VARIABLES):
        return Claim(Role.VARIABLE, variable=(numbered[1], int(numbered[2])))
    words = [] if _CODED.fullmatch(label) else words_of(label)
    return _claim_of(words) if words else Claim(Role.UNKNOWN)


@lru_cache(maxsize=4096)
def claim_of_number(label: str) -> Claim:
    """Like `claim`, for the words before a number in a line such as "codes of length 13"."""
    whole, words = claim(label), words_of(label)
    if label.lower() == "e0":
        return Claim(Role.ENERGY, Rank.DOUBTFUL)
    if words and words[-1] in _LINKS - {"is", "of"}:
        return Claim(Role.OTHER)  # As in "energy below 30".
    links = [place for place, word in enumerate(words[:-1]) if word in _LINKS]
    if links and whole.role not in FIGURES and not _FOREIGN.intersection(words):
        tail = _claim_of(words[links[-1] + 1 :])
        is_of_sequence = whole.role is Role.SEQUENCE and words[links[-1]] in ("of", "with")
        if tail.role in FIGURES:
            is_sure = is_of_sequence and tail.role is not Role.LENGTH
            return tail if is_sure else tail._replace(rank=Rank.DOUBTFUL)
    return whole


def is_label(text: str) -> bool:
    """Whether the vocabulary knows what a text claims."""
    return claim(text).role is not Role.UNKNOWN


def stated_notation(label: str, value: object) -> str | None:
    """The notation that a field such as `format: hex`, or a title with no value, announces."""
    if isinstance(value, str) and value and label.lower() in _NOTATION_FIELDS:
        label, value = f"{label} {value}", ""
    notation = claim(label).notation if isinstance(value, str) and not value else None
    return notation if notation in ("hex", "octal") else None


def is_foreign(label: str) -> bool:
    """Whether a label says that all under it belongs to something other than the result."""
    return bool(_FOREIGN.intersection(words_of(label)))


def same_label(label: str, wanted: object) -> bool:
    """Whether a label is the one that the user named, apart from case, punctuation and units."""
    if not isinstance(wanted, str) or len(label) > _LONGEST_LABEL:
        return False
    without_unit = re.sub(r"(?<=\w\w) ?[(\[].*", "", label)
    *spellings, name = (re.sub(r"[\W_]", "", t.lower()) for t in (label, without_unit, wanted))
    return bool(name) and name in spellings


@lru_cache(maxsize=4096)
def words_of(label: str) -> list[str]:
    """The words of a label in lower case: "bestEnergy" and "best_energy" give the same two.

    The list is cached, so do not change it.
    """
    if len(label) > _LONGEST_LABEL:
        return []
    label = _SYMBOLS.sub(lambda match: match.lastgroup or "", _SUBSCRIPT.sub(r"\1", label))
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=\w)\([sxnSXN]\)", " ", label.replace("dB", " db"))
    text = re.sub(r"(?i)base.?(8|16)\b", lambda m: " octal" if m[1] == "8" else " hex", text)
    parts = [part for word in re.findall(r"[^\W\d_]+", text.lower()) for part in _parts(word)]
    text = _PHRASES.sub(lambda match: match[0].replace(" ", ""), " ".join(parts))
    return _PEAK.sub("peaksidelobe", text).split()


def _parts(word: str) -> list[str]:
    """The known words of a compound such as "bestenergy" or "emin", or else the word itself."""
    for start in () if word in _WORDS else (0, 1)[: 1 + (word[0] in "efn")]:
        parts = [*word[:start], *_PART.findall(word, start)]
        if "".join(parts) == word:
            return parts
    return [word]


def _claim_of(words: list[str]) -> Claim:
    if _NOUNS.get(words[-1]) is Role.TOTAL and words[:-1] in ([], ["grand"]):
        return Claim(Role.TOTAL)
    if words in (["periodic"], ["is", "periodic"], ["use", "periodic"]):
        return Claim(Role.PERIODIC)
    if _FOREIGN.intersection(words):
        return Claim(Role.OTHER)
    if words[0] in _NUMBER_OF and (counted := [w for w in words[1:] if w != "of"]):
        if counted[-1] in _UNITS:
            return Claim(Role.LENGTH, Rank.BEST)
        if _NOUNS.get(counted[-1]) not in FIGURES and counted[-1] not in _FILLERS:
            return Claim(Role.COUNT if _NOUNS.get(counted[-1]) is Role.COUNT else Role.OTHER)
    phrase = words[: next((i for i, word in enumerate(words) if i and word in _LINKS), None)]
    nouns = [word for word in phrase if word not in {*_FILLERS, *_BEST, *_OPTIMAL}]
    notation = next((_NOTATIONS[word] for word in words if word in _NOTATIONS), None)
    if len(nouns) > 1 and len(nouns[-1]) == 1 and nouns[-1] not in _NOUNS:
        nouns.pop()  # As in "sequence B".
    if not nouns:
        return Claim(Role.UNKNOWN)
    role = Role.SEQUENCE if nouns[-1] in _NOTATIONS else _NOUNS.get(nouns[-1], Role.UNKNOWN)
    if role is Role.SEQUENCE and _NOUNS.get(nouns[0]) is Role.LENGTH and nouns[-1] in _UNITS:
        role = Role.LENGTH  # "length (bits)"
    if role is Role.SEQUENCE:
        return Claim(role, Rank.PLAIN if words == ["sequence"] else Rank.BEST, notation)
    if _LIMITS.get(role, frozenset()).intersection(phrase):
        return Claim(Role.OTHER)
    if role is Role.UNKNOWN and notation:
        return Claim(Role.SEQUENCE, Rank.BEST, notation)
    return Claim(role, _rank(role, phrase, nouns), "dB" if "db" in words else None)


def _rank(role: Role, phrase: list[str], nouns: list[str]) -> Rank:
    related = (role, Role.SEQUENCE, Role.PEAK if role is Role.ENERGY else role)
    is_qualified = any(_NOUNS.get(word) not in related for word in nouns)
    is_extreme = bool(_BEST.intersection(phrase))
    if role is Role.LENGTH and (is_extreme or nouns == ["size"]):
        return Rank.DOUBTFUL
    if is_qualified or _OPTIMAL.intersection(phrase) or nouns == ["sidelobe"]:
        return Rank.DOUBTFUL
    return Rank.BEST if is_extreme else Rank.PLAIN
