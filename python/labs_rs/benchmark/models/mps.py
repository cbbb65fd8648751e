"""Writes a linear program in the free MPS format, which lists the matrix by columns."""

from collections.abc import Iterator

from .program import Block, LinearProgram

_OBJECTIVE = "energy"
_SENSES = {"<=": "L", "=": "E", ">=": "G"}


def lines(program: LinearProgram, title: str) -> Iterator[str]:
    yield f"* {title}"
    yield f"NAME labs{program.n} FREE"
    yield "ROWS"
    yield f" N {_OBJECTIVE}"
    yield from (f" {_SENSES[row.sense]} {row.name}" for row in program.rows())
    yield "COLUMNS"
    yield " integers 'MARKER' 'INTORG'"
    for block in program.blocks():
        yield from _columns(block)
    yield " integers 'MARKER' 'INTEND'"
    yield "RHS"
    yield from (f" rhs {row.name} {row.bound}" for row in program.rows() if row.bound)
    yield "BOUNDS"
    for variable in program.variables():
        if variable.low:
            yield f" LO bounds {variable.name} {variable.low}"
        yield f" UP bounds {variable.name} {variable.high}"
    yield "ENDATA"


def _columns(block: Block) -> Iterator[str]:
    """The entries of the block's variables. Those of one variable must follow each other."""
    entries: dict[str, list[str]] = {variable.name: [] for variable in block.variables}
    for row, terms in [(_OBJECTIVE, block.costs), *((row.name, row.terms) for row in block.rows)]:
        for weight, name in terms:
            if name in entries:
                entries[name].append(f" {name} {row} {weight}")
    for column in entries.values():
        yield from column
