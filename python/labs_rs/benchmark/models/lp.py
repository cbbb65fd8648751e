"""Writes a program in the LP format of CPLEX, which most solvers read."""

from collections.abc import Iterable, Iterator
from itertools import chain

from .program import Product, Program, Term

# Some readers cut a line off at 255 characters.
_WIDTH = 100


def lines(program: Program, title: str) -> Iterator[str]:
    yield f"\\ {title}"
    yield "Minimize"
    yield from _wrapped(chain(["energy:"], _objective(program)))
    yield "Subject To"
    for row in program.rows():
        products = _bracket(row.products, "]")
        ending = f"{row.sense} {row.bound}"
        yield from _wrapped([f"{row.name}:", *map(_term, row.terms), *products, ending])
    yield "Bounds"
    yield from (f" {v.low} <= {v.name} <= {v.high}" for v in program.variables() if not v.is_binary)
    yield "Binary"
    yield from _wrapped(v.name for v in program.variables() if v.is_binary)
    yield "General"
    yield from _wrapped(v.name for v in program.variables() if not v.is_binary)
    yield "End"


def _objective(program: Program) -> Iterator[str]:
    # The format wants the products of the objective doubled, in a bracket that is then halved.
    doubled = ((2 * weight, a, b) for weight, a, b in program.objective_products())
    words = chain(map(_term, program.objective_terms()), _bracket(doubled, "] / 2"))
    yield next(words, None) or _term((0, next(program.variables()).name))  # It may not be empty.
    yield from words


def _term(term: Term) -> str:
    weight, name = term
    return f"{'-' if weight < 0 else '+'} {abs(weight)} {name}"


def _bracket(products: Iterable[Product], closing: str) -> Iterator[str]:
    """The products in a bracket, or nothing if there are none."""
    words = (_term((weight, f"{a} ^2" if a == b else f"{a} * {b}")) for weight, a, b in products)
    if first := next(words, None):
        yield f"+ [ {first.removeprefix('+ ')}"
        yield from words
        yield closing


def _wrapped(words: Iterable[str]) -> Iterator[str]:
    """Indented lines that hold the words, none of which is split."""
    line = ""
    for word in words:
        if line and len(line) + len(word) >= _WIDTH:
            yield line
            line = "  "
        line += f" {word}"
    if line:
        yield line
