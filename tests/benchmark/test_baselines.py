"""The published searches. The Rust tests compare them with a plain statement of their rules."""

import json
import pickle
import signal

import labs_rs
import numpy as np
import pytest
from labs_rs.benchmark import Run, baselines, memetic_tabu, tabu

SOLVERS = [memetic_tabu, tabu]

# These are promised for every release: the solver, n, the seed, the budget, and then the
# evaluations and the sequence.
PINNED = [
    (memetic_tabu, 24, 1, None, 172282, "0x9B501C"),
    (memetic_tabu, 33, 2**64 - 1, None, 14856174, "0x199FF0D2A"),
    (memetic_tabu, 120, 0, 10**6, 10**6, "0x46B4B216C5CC557E8167C36080833D"),
    (tabu, 24, 1, None, 3563, "0x9B501C"),
    (tabu, 200, 3, 10**6, 10**6, "0x39E0F9C074BC3341DEB28B5F721A6252212097AAB248885DB3"),
]


def test_a_seed_gives_the_same_run_for_ever(backend):
    for solver, n, seed, budget, evaluations, text in PINNED:
        run = solver(n, seed=seed, max_evaluations=budget, target=budget and 0)
        assert (run.evaluations, labs_rs.to_text(run.sequence, "hex")) == (evaluations, text)


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_default_target_is_the_proven_optimum(solver):
    for n in range(1, 27):
        run = solver(n, seed=n)
        assert run.energy == labs_rs.energy(run.sequence) == labs_rs.ground_state(n).energy


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_count_ends_at_the_first_hit(solver):
    run = solver(23, seed=5)
    work, seconds, energies = map(np.array, zip(*run.history, strict=True))
    assert (work[0], work[-1], energies[-1]) == (1, run.evaluations, run.energy)
    assert (np.diff(work) > 0).all()
    assert (np.diff(seconds) >= 0).all()
    assert (np.diff(energies) < 0).all()
    assert solver(23, seed=5, max_evaluations=run.evaluations) == run
    short = solver(23, seed=5, max_evaluations=run.evaluations - 1)
    assert (short.evaluations, short.energy) == (run.evaluations - 1, energies[-2])
    assert solver(23, seed=5, target=int(energies[-3])).evaluations == work[-3]


def test_the_members_of_a_population_are_evaluated_in_order():
    rows = np.ones((7, 13), int)
    rows[4] = labs_rs.barker(13)
    texts = [labs_rs.to_text(row, "bits") for row in rows]
    for population in (rows, (1 - rows) // 2, np.asfortranarray(rows), texts):
        run = memetic_tabu(13, population=population)
        assert (run.evaluations, run.sequence.tolist()) == (5, rows[4].tolist())
    assert tabu(13, population=rows[4]).evaluations == 1


def test_ctrl_c_gives_the_run_so_far(monkeypatch):
    monkeypatch.setattr(baselines, "is_called_off", lambda: signal.raise_signal(signal.SIGINT))
    with pytest.raises(labs_rs.Interrupted) as stop:
        memetic_tabu(70, seed=1)
    run = stop.value.result
    monkeypatch.undo()
    assert run == memetic_tabu(70, seed=1, max_evaluations=run.evaluations)


def test_without_a_seed_runs_differ():
    first, second = (tabu(64, max_evaluations=1) for _ in range(2))
    assert first != second


@pytest.mark.parametrize(
    ("n", "options", "error", "cause"),
    [
        (0, {}, ValueError, "n must be from 1 to 200"),
        (201, {"target": 10**4}, ValueError, "n must be from 1 to 200"),
        (13.0, {}, TypeError, "n must be an integer"),
        (150, {}, ValueError, "no proven optimum, so it needs a target; the best known energy"),
        (150, {"max_evaluations": 10}, ValueError, "needs a target"),
        (150, {"target": 0}, ValueError, "energy below 75"),
        (13, {"target": 5}, ValueError, "energy below 6"),
        (13, {"target": -1}, ValueError, "target must be from 0"),
        (13, {"max_evaluations": 0}, ValueError, "max_evaluations must be from 1"),
        (13, {"seed": -1}, ValueError, "seed must be from 0"),
        (13, {"population": np.ones((13, 5))}, ValueError, r"13 spins, not the shape \(13, 5\)"),
        (13, {"population": np.ones((0, 13))}, ValueError, "population"),
        (13, {"population": np.full((2, 13), 2)}, ValueError, "population: spins must be"),
        (13, {"population": 100}, TypeError, "population: a sequence must be"),
    ],
)
def test_bad_arguments_are_named(n, options, error, cause):
    with pytest.raises(error, match=cause):
        memetic_tabu(n, **options)


def test_a_run_is_a_frozen_value():
    run = memetic_tabu(15, seed=1)
    copy = pickle.loads(pickle.dumps(run))
    assert copy == run == Run(**json.loads(json.dumps(run.to_dict())))
    assert copy.history == run.history
    assert not copy.sequence.flags.writeable


def test_a_users_run_is_checked():
    run = Run("00010", np.float64(2), np.int64(7))
    assert (run.sequence.tolist(), run.energy, run.evaluations) == ([1, 1, 1, -1, 1], 2, 7)
    with pytest.raises(ValueError, match="states energy -8, but its sequence has 2"):
        Run("00010", -8, 7)
    with pytest.raises(ValueError, match="evaluations must be from 1"):
        Run("00010", 2, 0)
