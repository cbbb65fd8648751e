"""`labs-rs hamiltonian`: the Ising terms, for other solvers."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

from ..basics import output_file
from ..sequences import MAX_HAMILTONIAN_LENGTH, Term, lazy_hamiltonian
from ._options import Subparsers, add_json_option
from ._output import in_parts, json_line

# Endings that promise no format. Others, such as .lp, are refused: a solver may read our plain
# text under such a name as an empty model.
_PLAIN_ENDINGS = (".txt", ".dat", ".out")
_JSON_ENDINGS = (".json", ".jsonl")


def register(subparsers: Subparsers) -> None:
    summary = "write the energy as weighted products of spins, for other solvers"
    parser = subparsers.add_parser("hamiltonian", help=summary, description=summary)
    parser.add_argument("n", type=int, help=f"the length, up to {MAX_HAMILTONIAN_LENGTH}")
    parser.add_argument(
        "-o", "--output", type=Path, help="a .txt or .json file (default: standard output)"
    )
    add_json_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    ending = "" if args.output is None else args.output.suffix.lower()
    # An ending such as that of terms.20 is only a number.
    if ending[1:2].isalpha() and ending not in _PLAIN_ENDINGS + _JSON_ENDINGS:
        raise ValueError(
            f"the terms are written as .txt or .json, not as {ending}; "
            "`labs-rs model` writes .lp and .mps files for solvers"
        )
    is_json = args.json or ending in _JSON_ENDINGS
    lines = (_json if is_json else _text)(args.n, *lazy_hamiltonian(args.n))
    if args.output is None:
        sys.stdout.writelines(lines)
    else:
        with output_file(args.output) as file:
            file.writelines(map(str.encode, lines))
    return 0


def _json(n: int, terms: Iterator[Term], offset: int) -> Iterator[str]:
    return json_line({"n": n, "offset": offset, "terms": terms})


def _text(n: int, terms: Iterator[Term], offset: int) -> Iterator[str]:
    yield "# E = offset + sum of weight * product of s_i, where each s_i is +1 or -1\n"
    yield "# Each line holds a weight, then the indices i from 0.\n"
    yield f"# n: {n}\n# offset: {offset}\n"
    for part in in_parts(terms):
        yield "".join(f"{weight} {' '.join(map(str, indices))}\n" for weight, indices in part)
