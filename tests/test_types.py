"""What mypy makes of the code in the README and the guides, and of right and wrong calls."""

import doctest
import re
from typing import get_args

import pytest
from labs_rs import benchmark, problems, sequences
from mypy import api
from test_docs import ROOT, examples

# A wrong call has a comment that silences its error, and mypy reports that comment if it is unused.
CALLS = """
import numpy as np
from numpy.typing import NDArray
from typing_extensions import assert_type

import labs_rs

result, family = labs_rs.ground_state(13), labs_rs.design(13, count=2)
assert_type(labs_rs.energy("311"), int)
assert_type(labs_rs.energy([1, 1, -1]), int)
assert_type(labs_rs.energy(labs_rs.barker(13)), int)
assert_type(labs_rs.energy(labs_rs.read("a.txt")[0]), int)
assert_type(labs_rs.merit_factor(result.sequence), float)
assert_type(labs_rs.peak_sidelobe(result.sequences), NDArray[np.int64])
assert_type(labs_rs.energy([[1, 1], [1, -1]]), NDArray[np.int64])
assert_type(labs_rs.merit_factor(["311", "113"]), NDArray[np.float64])
assert_type(family.peak, int)
assert_type(labs_rs.benchmark.time_to_solution(labs_rs.benchmark.tabu, [9]).rows[0].mean, float)
labs_rs.write("a.h", family)
labs_rs.write("a.h", labs_rs.benchmark.tabu(9))
labs_rs.heuristic_search(13, objective=result.objective)
labs_rs.heuristic_search(13, objective="psl")  # type: ignore[arg-type]
labs_rs.ground_state(13, method="fast")  # type: ignore[arg-type]
labs_rs.to_text("311", "binary")  # type: ignore[arg-type]
labs_rs.benchmark.write_model(9, "a.lp", form="cubic")  # type: ignore[arg-type]
"""

# The sources of Qiskit and the solvers are not read, which would be slow.
SETTINGS = """
[mypy]
check_untyped_defs = True
warn_unused_ignores = True
ignore_missing_imports = True
follow_imports = skip
[mypy-labs_rs.*,numpy.*]
follow_imports = silent
"""


def code_of(page):
    parts = []
    for kind, code, _ in examples(page.read_text("utf-8")):
        if kind == "python":
            parts.append(code)
        elif kind == "pycon":
            parts += [example.source for example in doctest.DocTestParser().get_examples(code)]
    return "".join(parts)


@pytest.mark.slow
def test_mypy_takes_the_guides_and_knows_the_types(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pages = [ROOT / "README.md", *ROOT.glob("docs/guides/*.md")]
    sources = {re.sub(r"\W", "_", page.stem): code_of(page) for page in pages} | {"calls": CALLS}
    for name, source in sources.items():
        (tmp_path / f"{name}.py").write_text(source, "utf-8")
    (tmp_path / "mypy.ini").write_text(SETTINGS)
    report, errors, status = api.run(["."])
    assert status == 0, report + errors


def test_the_literal_types_list_what_the_functions_take():
    assert set(get_args(problems.Method)) == set(problems.METHODS)
    assert set(get_args(problems.Bound)) == set(problems.BOUNDS)
    assert set(get_args(sequences.Format)) == set(sequences.FORMATS)
    assert set(get_args(benchmark.models.Form)) == set(benchmark.models.FORMS)
