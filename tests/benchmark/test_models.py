"""Model files, as real solvers and an independent reader see them."""

import itertools
import json
import re
import tracemalloc
from pathlib import Path

import highspy
import labs_rs
import numpy as np
import pyscipopt
import pytest
from labs_rs.benchmark.models import FORMS, write_model

FILES = [("linear", ".lp"), ("linear", ".mps"), ("quadratic", ".lp"), ("qubo", ".lp")]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(n, form="linear", ending=".lp"):
    write_model(n, f"model{ending}", form=form)
    return f"model{ending}"


def read_by_highs(path):
    solver = highspy.Highs()
    solver.silent()
    assert solver.readModel(path) == highspy.HighsStatus.kOk
    return solver


def read_by_scip(path):
    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.readProblem(path)
    return solver


def highs(path):
    """Prove the minimum, save the default solution file, and return the value of each variable."""
    solver = read_by_highs(path)
    solver.run()
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    solver.writeSolution("model.sol", 0)
    values = zip(solver.getLp().col_names_, solver.getSolution().col_value, strict=True)
    return solver.getObjectiveValue(), dict(values)


def scip(path):
    """As `highs`."""
    solver = read_by_scip(path)
    solver.optimize()
    assert solver.getStatus() == "optimal"
    solver.writeBestSol("model.sol")
    return solver.getObjVal(), {v.name: solver.getVal(v) for v in solver.getVars()}


def spins_of(values, n):
    return [1 - 2 * round(values[f"bit{i}"]) for i in range(1, n + 1)]


def with_a_flip(solution, form):
    """The solution file with one spin flipped and all else, also its objective, as it was."""
    if form == "qubo":
        return re.sub(r"(?m)^bit\d+ .*\n", "", solution, count=1)
    return re.sub(r"(?m)^(spin4 +)(\S+)", lambda m: f"{m[1]}{-float(m[2])}", solution)


# SCIP needs half a minute for the QUBO at N = 13. An MPS file holds the same model as its LP file.
@pytest.mark.slow
@pytest.mark.parametrize(
    ("solve", "form", "ending", "n"),
    [
        *((solve, "linear", ".lp", 10) for solve in (highs, scip)),
        *((solve, "linear", ".mps", 7) for solve in (highs, scip)),
        (scip, "quadratic", ".lp", 10),
        *(
            pytest.param(solve, form, ".lp", 13, marks=pytest.mark.release)
            for solve, form in [(highs, "linear"), (scip, "linear"), (scip, "quadratic")]
        ),
        (scip, "qubo", ".lp", 10),
    ],
)
def test_a_solver_proves_the_optimum_and_check_reads_its_spins(run, solve, form, ending, n):
    minimum, values = solve(written(n, form, ending))
    optimum = labs_rs.best_known(n).energy
    assert minimum == pytest.approx(optimum)

    check = ["check", "--strict", "model.sol", *(["--n", str(n)] if form == "qubo" else [])]
    report = json.loads(run(*check, "--json").out)
    assert (report["sequence"], report["energy"]) == (spins_of(values, n), optimum)

    Path("model.sol").write_text(with_a_flip(Path("model.sol").read_text(), form))
    # With neither origin confirmed by the objective, sparse bits are refused.
    refusal = run(*check, status=2 if form == "qubo" else 1).err
    assert ("--column" if form == "qubo" else "the stated energy") in refusal
    if form == "qubo":
        assert "the stated energy" in run(*check, "--column", "bit1", status=1).err


def test_the_file_of_a_solver_that_has_no_solution_is_refused():
    solver = pytest.importorskip("highspy").Highs()
    solver.silent()
    solver.writeSolution("none.sol", 0)
    with pytest.raises(ValueError, match="there is no sequence"):
        labs_rs.read("none.sol")


@pytest.mark.parametrize("n", [1, 2, 3])
@pytest.mark.parametrize(("form", "ending"), FILES)
def test_the_shortest_lengths(n, form, ending):
    for solve in (scip, highs) if form == "linear" else (scip,):
        minimum, values = solve(written(n, form, ending))
        assert minimum == pytest.approx(min(n - 1, 1))
        assert labs_rs.energy(spins_of(values, n)) == min(n - 1, 1)


@pytest.mark.parametrize(
    ("form", "sense"), [("linear", "minimize"), ("linear", "maximize"), ("quadratic", "minimize")]
)
def test_the_objective_is_the_energy_of_any_sequence(form, sense):
    """So a solver that is stopped early reports the true energy too."""
    path = written(9, form)
    for bits in [[0] * 9, [0, 1] * 4 + [0], *np.random.default_rng(0).integers(2, size=(4, 9))]:
        solver = read_by_scip(path)
        variables = {variable.name: variable for variable in solver.getVars()}
        for i, bit in enumerate(bits, 1):
            solver.fixVar(variables[f"bit{i}"], bit)
        if sense == "maximize":
            solver.setMaximize()
        solver.optimize()
        assert solver.getObjVal() == pytest.approx(labs_rs.energy(1 - 2 * np.array(bits)))


def described(path):
    """All that HiGHS has read, by name and so in no order."""
    lp = read_by_highs(path).getLp()
    columns, rows, matrix = lp.col_names_, lp.row_names_, lp.a_matrix_
    owners = np.repeat(columns, np.diff(matrix.start_))
    return (
        set(zip(columns, lp.col_cost_, lp.col_lower_, lp.col_upper_, lp.integrality_, strict=True)),
        set(zip(rows, lp.row_lower_, lp.row_upper_, strict=True)),
        set(zip(owners, np.take(rows, matrix.index_), matrix.value_, strict=True)),
    )


@pytest.mark.parametrize("n", [1, 2, 13, 30])
def test_mps_and_lp_hold_one_model_of_the_documented_size(n):
    columns, rows, entries = described(written(n, ending=".mps"))
    assert (columns, rows, entries) == described(written(n))
    assert (len(columns), len(rows)) == (n * n + 2 * n - 1, 2 * n * n + n - 2)


def qubo_matrix(path):
    """Q and the constant, by a reader that shares nothing with the writer. The bits come first."""
    text = " ".join(Path(path).read_text().split())
    sections = r"energy:(.*) Subject To Bounds 1 <= one <= 1 Binary (.*) General one End$"
    objective, names = re.search(sections, text).groups()
    index = {name: i for i, name in enumerate(names.split())}
    matrix, constant = np.zeros((len(index), len(index))), 0
    for sign, digits, first, second in re.findall(r"([-+[]) (\d+) (\w+)(?: \* (\w+))?", objective):
        weight = -int(digits) if sign == "-" else int(digits)
        if first == "one":
            constant += weight
        else:
            place = tuple(sorted((index[first], index[second or first])))
            assert matrix[place] == 0
            matrix[place] = weight / 2 if second else weight
    return matrix, constant


def all_bits(count):
    """Row i holds the bits of i, the lowest first."""
    return (np.arange(2**count)[:, None] >> np.arange(count)) & 1


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_minimum_and_minimisers_of_the_qubo_equal_brute_force(n):
    matrix, constant = qubo_matrix(written(n, "qubo"))
    assert len(matrix) == n * n
    every = all_bits(n * n)
    values, energies = (every @ matrix * every).sum(axis=1) + constant, labs_rs.energy_table(n)
    assert values.min() == energies.min()
    minimisers = np.flatnonzero(values == values.min()) % 2**n
    assert sorted(minimisers) == np.flatnonzero(energies == energies.min()).tolist()


def test_the_qubo_is_the_energy_where_its_other_variables_are_right():
    n = 11
    matrix, constant = qubo_matrix(written(n, "qubo"))
    bits = all_bits(n)
    sums = [bits[:, i] + bits[:, i + lag] for lag in range(1, n) for i in range(n - lag)]
    full = np.column_stack([bits, *itertools.chain(*((s % 2, s // 2) for s in sums))])
    assert np.array_equal((full @ matrix * full).sum(axis=1) + constant, labs_rs.energy_table(n))


@pytest.mark.parametrize(
    ("form", "ending", "n"),
    [("linear", ".lp", 35), ("linear", ".mps", 35), ("quadratic", ".lp", 80), ("qubo", ".lp", 25)],
)
def test_a_model_is_streamed_in_short_lines(form, ending, n):
    tracemalloc.start()
    try:
        path = Path(written(n, form, ending))
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < path.stat().st_size
    assert max(map(len, path.read_text().splitlines())) <= 100


def test_an_interrupted_write_leaves_the_old_file(monkeypatch):
    def interrupt(self):
        raise KeyboardInterrupt

    Path("model.lp").write_text("old")
    monkeypatch.setattr(FORMS["linear"], "variables", interrupt)
    with pytest.raises(KeyboardInterrupt):
        written(30)
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("model.lp", "old")]


@pytest.mark.parametrize(
    ("n", "path", "form", "error", "cause"),
    [
        (0, "a.lp", "linear", ValueError, "must be from 1 to 500, not 0"),
        (301, "a.lp", "qubo", ValueError, "n of the qubo form must be from 1 to 300"),
        (5.0, "a.lp", "linear", TypeError, "must be an integer"),
        (5, "a.lp", "cubic", ValueError, "form must be one of 'linear', 'quadratic', 'qubo'"),
        (5, "a.lp", None, TypeError, "form must be one of"),
        (5, "a.lp.gz", "linear", ValueError, "ending of 'a.lp.gz' must be one of '.lp', '.mps'"),
        (5, "a.mps", "qubo", ValueError, "only the linear form"),
        (5, 3, "linear", TypeError, "path must be"),
        (500, "absent/a.lp", "linear", FileNotFoundError, "cannot write absent"),
    ],
)
def test_bad_arguments_write_nothing(n, path, form, error, cause):
    with pytest.raises(error, match=re.escape(cause)):
        write_model(n, path, form=form)
    assert not list(Path().iterdir())
