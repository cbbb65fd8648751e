"""`labs-rs hamiltonian`: the Ising terms, for other solvers."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

from ..basics import output_file
from ..sequences import MAX_HAMILTONIAN_LENGTH, Term, lazy_hamiltonian
from ._output import in_parts, json_line, tell
from ._searching import Subparsers, add_json_option

# Endings that promise no format. Others, such as .lp, get a warning: a solver may read our plain
# text under such a name as an empty model.
_PLAIN_ENDINGS = (".txt", ".dat", ".out")


def register(subparsers: Subparsers) -> None:
    summary = "write the energy as weighted products of spins, for other solvers"
    parser = subparsers.add_parser("hamiltonian", help=summary, description=summary)
    parser.add_argument("n", type=int, help=f"the length, up to {MAX_HAMILTONIAN_LENGTH}")
    parser.add_argument("-o", "--output", type=Path, help="a file (default: standard output)")
    add_json_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    lines = (_json if args.json else _text)(args.n, *lazy_hamiltonian(args.n))
    if args.output is None:
        sys.stdout.writelines(lines)
    else:
        with output_file(args.output) as file:
            file.writelines(map(str.encode, lines))
        _check_ending(args.output, args.json)
    return 0


def _check_ending(path: Path, is_json: bool) -> None:
    """Warn if the file's ending promises a format that the file does not have."""
    ending = path.suffix.lower()
    is_plain = ending in _PLAIN_ENDINGS or not ending[1:2].isalpha()  # as in terms or terms.20
    if is_plain or (is_json and ending in (".json", ".jsonl")):
        return
    content = "JSON" if is_json else "plain text (--json gives JSON)"
    tell(
        f"labs-rs: warning: {path} holds the terms as {content}, not in the format that its "
        "ending promises; `labs-rs model` writes .lp and .mps files for solvers"
    )


def _json(n: int, terms: Iterator[Term], offset: int) -> Iterator[str]:
    return json_line({"n": n, "offset": offset, "terms": terms})


def _text(n: int, terms: Iterator[Term], offset: int) -> Iterator[str]:
    yield "# E = offset + sum of weight * product of s_i, where each s_i is +1 or -1\n"
    yield "# Each line holds a weight, then the indices i from 0.\n"
    yield f"# n: {n}\n# offset: {offset}\n"
    for part in in_parts(terms):
        yield "".join(f"{weight} {' '.join(map(str, indices))}\n" for weight, indices in part)
