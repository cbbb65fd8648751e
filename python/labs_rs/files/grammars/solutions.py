"""A solver's solution: a value for each numbered variable, among those of other variables."""

import re
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ...basics import brief
from ...sequences import from_numbers
from ..blocks import NO_LINE, Block, Note, Options, at_line
from ..columns import fits, no_name_error
from ..figures import SOLVER_ERROR
from ..names import VARIABLES, Name, Role, numbered
from .text import head_of, notes_in

# CBC puts an index before the name and a cost after the value. SCIP puts the cost in brackets.
_ROW = re.compile(
    r"""[\s*]*(?P<index>\d+\s+)? "?(?P<name>[A-Za-z]+[#_]?[\[(]?\d+[\])]?)"? (?:\s*[=:,;]\s*|\s+|$)
    "?(?P<value>.*?)"? (?(index)\s+\S+) (?:\s+\(obj.*)? [\s,;]*""",
    re.VERBOSE,
)
_NEAR_A_SPIN = re.compile(r"(?i)[-+]?(?:[01](?:\.\d*)?(?:e[-+]?0+)?|\d[\d.]*e-\d+)|true|false")
_HIGHS_TABLE = re.compile(r" +Index +Status +Lower +Upper +Primal")
_HIGHS_ROW = re.compile(r" +\d+ +(?:[A-Z]{2} +)?\S+ +\S+ +(?P<value>\S+) (?:.* )?(?P<name>\S+) *")
_CONSTRAINTS = re.compile(r"(?:# )?Rows(?: \d+)?")

Assignment = tuple[str, str, int]
"""The name of a variable, its value, and its line."""


def blocks(text: str, options: Options) -> Iterator[Block] | None:
    head = [line[:200] for line in head_of(text)]
    if any(map(_HIGHS_TABLE.match, head)):
        return _blocks(text, _HIGHS_ROW, options)
    rows = filter(None, map(_ROW.fullmatch, head))
    stems = {_stem(row["name"]) for row in rows if _NEAR_A_SPIN.fullmatch(row["value"])}
    # SCIP lists no variable if all are 0, and HiGHS none if it has found no solution.
    has_title = any(line.startswith(("objective value:  ", "Model status")) for line in head[:2])
    is_solution = stems & {*_wanted(options)} or (stems and "objective" in text.lower())
    return _blocks(text, _ROW, options) if has_title or is_solution else None


def _stem(name: str) -> str:
    return (numbered(name) or (name.lower(), 0))[0]


def _wanted(options: Options) -> tuple[str, ...]:
    return VARIABLES[:-1] if options.column is None else (_stem(str(options.column)),)


def _blocks(text: str, pattern: re.Pattern[str], options: Options) -> Iterator[Block]:
    """HiGHS lists the constraints too, under `Rows`."""
    assignments, are_variables = [], True
    notes: list[Note] = []
    for number, line in enumerate(text.split("\n"), 1):
        if match := pattern.fullmatch(line[:200]):
            assignments += [(match["name"], match["value"], number)] * are_variables
        elif "(obj:" not in line:
            notes += notes_in(line, number) if re.match(r"\W*[^\W\d]", line) else ()
            are_variables &= not _CONSTRAINTS.fullmatch(line)
    if block := solution_block(assignments, notes, options):
        yield block
    elif notes and not assignments and text.count("\n") < 6:
        yield Block(None, [notes[0].line], notes=notes)
    else:
        raise no_name_error(sorted({_stem(name) for name, *_ in assignments}), NO_LINE, options)


def solution_block(found: list[Assignment], notes: list[Note], options: Options) -> Block | None:
    """The variables of `column`, of the first known name, or of the only one."""
    keys = [numbered(name) or (None, 0) for name, *_ in found]
    stems = {stem for stem, _ in keys if stem}
    only = [*stems] if len(stems) == 1 and notes and options.column is None else []
    if not (stem := next((s for s in (*_wanted(options), *only) if s in stems), None)):
        return None
    values: dict[int, int] = {}
    chosen = [(key[1], *row) for key, row in zip(keys, found, strict=True) if key[0] == stem]
    for index, name, text, line in chosen:
        if index in values:
            raise at_line(line, f"{name} has a second value; keep one solution in a file")
        values[index] = _rounded(text, line)
    lines = [chosen[0][-1]]
    if set(values.values()) == {1}:
        return _sparse(stem, list(values), Block(None, lines, notes=notes), options)
    if missing := {*range(first := min(*values, 1), first + len(values))} - {*values}:
        raise at_line(lines[0], f"the variable {stem} {min(missing)} is missing")
    return Block([from_numbers(np.array([values[i] for i in sorted(values)]))], lines, notes=notes)


def _rounded(text: str, line: int) -> int:
    with suppress(ValueError):
        value = float({"true": "1", "false": "0"}.get(text.lower(), text))
        if abs(value) < 1.5 and abs(value - round(value)) <= SOLVER_ERROR:
            return round(value)
    raise at_line(line, f"{brief(text)} is not within {SOLVER_ERROR} of 0, 1 or -1")


def _sparse(stem: str, ones: list[int], block: Block, options: Options) -> Block:
    """A solution that lists only its ones. Its objective may show whether it counts from 0 or 1."""
    if (n := block.length(options.n)) is None:
        raise at_line(block.lines[0], "the variables that are 0 seem to be left out; give n (--n)")
    asked, notes = numbered(str(options.column)), block.notes
    firsts = [i for i in ([asked[1]] if asked else [0, 1]) if i <= min(ones) <= max(ones) < i + n]
    rows = [from_numbers(np.isin(np.arange(first, first + n), ones)) for first in firsts]
    if len(rows) > 1:
        stated = [(Name(Role.ENERGY), block.stated(Role.ENERGY))]
        rows = [s for s in rows if fits(Block([s], [0], figures=stated), options._replace(n=None))]
    if len(rows) != 1:
        cause = f"n is {n}, but the variables {stem} run from {min(ones)} to {max(ones)}"
        doubt = f"they may count from 0 or from 1; name the first (--column {stem}0 or {stem}1)"
        raise at_line(block.lines[0], f"{cause}, so {doubt}" if firsts else cause)
    return Block(rows, block.lines, notes=notes)
