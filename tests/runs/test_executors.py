"""Searches on thread pools, process pools and a real Dask cluster on the loopback interface."""

import asyncio
import json
import multiprocessing
import os
import signal
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace

import labs_rs
import numpy as np
import pytest
from labs_rs import _core, best_known, ground_state, low_energy_states
from labs_rs.cli import main
from labs_rs.problems import Origin
from labs_rs.runs import executor as tasks
from labs_rs.runs import task
from searching import SEARCHES, classes, finished_units, interrupt_beyond, wait_until

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("brisk_progress")]


class Meddler(ThreadPoolExecutor):
    """Shows each task to `meddle`, which may change it or return a future in its place."""

    def __init__(self, meddle, workers=2):
        super().__init__(workers)
        self.meddle = meddle

    def submit(self, function, *arguments):
        replacement = self.meddle(arguments[1]) if arguments else None
        return replacement or super().submit(function, *arguments)


def failed(error):
    future = Future()
    future.set_exception(error)
    return future


def once_under_way(action):
    """A `progress` callable that calls `action` once, when some but not all work is done."""

    def progress(report):
        if 0.05 < report.fraction < 1 and not progress.called:
            progress.called = True
            action()

    progress.called = False
    return progress


@pytest.fixture(scope="module")
def pool():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        yield executor


@contextmanager
def local_cluster(**options):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    # Even without a dashboard, a scheduler serves a few pages. Keep those on loopback too.
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(scheduler_kwargs=scheduler, **local, **options) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def dask():
    with local_cluster(n_workers=2) as client:
        yield client


@pytest.fixture(params=["pool", "dask"])
def executor(request):
    return request.getfixturevalue(request.param)


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize(
    "executor", ["pool", pytest.param("dask", marks=pytest.mark.release)], indirect=True
)
def test_an_executor_gives_the_local_answer(executor, search):
    result = SEARCHES[search](executor=executor)
    assert result.proven
    assert result.nodes > 0
    assert classes(result) == classes(SEARCHES[search]())


def test_an_interrupted_run_resumes_without_the_executor(executor, tmp_path):
    path = tmp_path / "run.json"
    with pytest.raises(labs_rs.Interrupted):
        ground_state(46, executor=executor, checkpoint=path, progress=interrupt_beyond(0))
    assert finished_units(path) > 0
    result = ground_state(46, checkpoint=path)
    assert (classes(result), result.proven) == (classes(best_known(46)), True)


def test_no_worker_stays_stuck_in_an_endless_unit(executor):
    assert not ground_state(120, executor=executor, time_limit=0.4).proven
    assert ground_state(30, executor=executor).proven


def test_a_dask_worker_is_killed_in_mid_run(dask):
    dask.wait_for_workers(2)
    victim = min(dask.run(os.getpid).values())
    progress = once_under_way(lambda: os.kill(victim, getattr(signal, "SIGKILL", signal.SIGTERM)))
    result = low_energy_states(34, 130, method="tree", executor=dask, progress=progress)
    assert progress.called
    assert result.proven
    assert classes(result) == classes(low_energy_states(34, 130))
    wait_until(lambda: len(dask.nthreads()) == 2)
    assert victim not in dask.run(os.getpid).values()


def test_a_dask_worker_of_another_version_is_refused(dask):
    def set_version(version):
        import labs_rs

        labs_rs._core.__version__ = version

    dask.run(set_version, "0.0.0")
    try:
        with pytest.raises(ImportError, match=r"a worker has labs-rs 0\.0\.0"):
            ground_state(30, executor=dask)
    finally:
        dask.run(set_version, labs_rs.__version__)


@pytest.mark.parametrize(
    ("ours", "theirs", "is_refused"),
    [
        ("aaa", "bbb", True),
        ("aaa", "aaa-dirty", True),
        ("aaa", "aaa", False),
        ("aaa", None, False),
        (None, "bbb", False),
    ],
)
def test_commits_are_compared_where_both_are_known(monkeypatch, ours, theirs, is_refused):
    monkeypatch.setattr(_core, "COMMIT", theirs)
    with Meddler(lambda order: order.update(commit=ours)) as executor:
        if is_refused:
            with pytest.raises(ImportError, match=rf"a worker has .* \(commit {theirs}\)"):
                ground_state(24, executor=executor)
        else:
            assert ground_state(24, executor=executor).proven


def test_a_checkpoint_names_what_the_workers_ran_on(dask, tmp_path):
    def choose(backend):
        os.environ["LABS_RS_BACKEND"] = backend

    dask.run(choose, "portable")
    try:
        result = ground_state(36, executor=dask, checkpoint=tmp_path / "run.json")
    finally:
        dask.run(choose, "")
    units = finished_units(tmp_path / "run.json")
    assert result.origins == (replace(Origin.here(), units=units, backend="portable"),)


def test_a_thousand_workers_of_two_models_make_two_origins(tmp_path, monkeypatch):
    workers = []

    def answer_as_a_new_worker(order):
        workers.append(replace(Origin.here(), processor=f"model {len(workers) % 2}"))
        future = Future()
        outcome = task.run_task(_core.__version__, order)
        future.set_result(outcome._replace(origin=workers[-1]))
        return future

    monkeypatch.setattr(tasks._Pace, "size", lambda *_: 1)
    with Meddler(answer_as_a_new_worker) as executor:
        result = ground_state(
            30, method="tree", executor=executor, checkpoint=tmp_path / "run.json"
        )
    assert len(workers) == 1024
    assert [(o.processor, o.units) for o in result.origins] == [("model 0", 512), ("model 1", 512)]


def test_a_dask_worker_without_the_package_says_so_and_stays_up():
    def hide_the_package():
        import sys

        for name in [name for name in sys.modules if name.startswith("labs_rs")]:
            del sys.modules[name]
        sys.modules["labs_rs"] = None

    with local_cluster(n_workers=1) as client:
        client.run(hide_the_package)
        before = client.run(os.getpid)
        with pytest.raises(ImportError, match=r"a worker cannot run.*labs_rs.*install"):
            ground_state(30, executor=client)
        assert client.run(os.getpid) == before


@pytest.mark.release
def test_an_adaptive_cluster_grows_to_its_maximum():
    def stop_when_full(_):
        if len(client.cluster.scheduler.workers) == 6:
            raise KeyboardInterrupt

    start = best_known(66).sequence
    with local_cluster(n_workers=0, processes=False, protocol="tcp://") as client:
        client.cluster.adapt(minimum=0, maximum=6, interval="200ms")
        with pytest.raises(labs_rs.Interrupted):
            ground_state(66, start=start, executor=client, progress=stop_when_full)
        wait_until(lambda: not client.cluster.scheduler.tasks)


def test_an_executor_without_workers_is_reported_once(clock):
    clock.tick = 1e-4
    with Meddler(lambda _: Future()) as idle, pytest.warns(RuntimeWarning, match="workers") as seen:
        states = low_energy_states(
            30, 59, executor=idle, time_limit=60, progress=clock.a_second_passes
        )
    assert not states.proven
    assert len(seen) == 1


def test_a_dask_client_that_closes_ends_the_search(dask):
    with type(dask)(dask.scheduler.address, set_as_default=False) as client:
        progress = once_under_way(client.close)
        with pytest.raises(ConnectionError):
            ground_state(48, executor=client, progress=progress)


def test_the_command_joins_a_scheduler(dask, capsys):
    assert main(["solve", "30-31", "--json", "--scheduler", dask.scheduler.address]) == 0
    lines = map(json.loads, capsys.readouterr().out.splitlines())
    assert [(line["energy"], line["proven"]) for line in lines] == [(59, True), (67, True)]


def test_a_broken_pool_is_an_error_and_its_work_is_saved(tmp_path):
    path = tmp_path / "run.json"
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        worker = pool.submit(os.getpid).result()
        progress = once_under_way(lambda: os.kill(worker, signal.SIGTERM))
        with pytest.raises(ConnectionError, match="BrokenProcessPool"):
            ground_state(48, executor=pool, checkpoint=path, progress=progress)
    assert finished_units(path) > 0
    assert not labs_rs.merge(path).proven


# Dask raises a ValueError of its own if a worker dies just as its result is fetched.
@pytest.mark.parametrize("error", [RuntimeError, ValueError])
def test_failed_and_cancelled_tasks_are_run_again(error):
    orders = []

    def meddle(order):
        orders.append(order)
        cancelled = Future()
        cancelled.cancel()
        return [None, failed(error("lost")), cancelled][len(orders) % 3]

    with Meddler(meddle) as executor:
        result = SEARCHES["states"](executor=executor)
    assert len(orders) > 10
    assert (classes(result), result.proven) == (classes(SEARCHES["states"]()), True)


@pytest.mark.parametrize(
    ("error", "raised"), [(RuntimeError, ConnectionError), (ValueError, ValueError)]
)
def test_tasks_that_always_fail_end_the_search(error, raised):
    with (
        Meddler(lambda _: failed(error("the cause"))) as executor,
        pytest.raises(raised, match="the cause"),
    ):
        ground_state(30, executor=executor)


def test_a_worker_with_another_numbering_is_refused():
    with (
        Meddler(lambda order: order.update(numbering=("other-1", 5))) as executor,
        pytest.raises(ImportError, match="other-1"),
    ):
        ground_state(30, executor=executor)


def test_units_that_a_task_had_no_time_for_are_run_again(monkeypatch):
    monkeypatch.setattr(tasks, "_SHORTEST_TASK_SECONDS", 1e-9)
    monkeypatch.setattr(tasks, "_TASKS_A_SECOND", 1e9)
    budgets = []
    with Meddler(lambda order: budgets.append(order["budget"])) as executor:
        result = low_energy_states(16, 60, executor=executor)
    assert budgets[-1] > budgets[0]
    assert (classes(result), result.proven) == (classes(low_energy_states(16, 60)), True)


def test_better_bounds_reach_later_tasks(monkeypatch):
    monkeypatch.setattr(labs_rs.runs.first_bound, "worthwhile_seconds", lambda *_: 0)
    bounds = []
    with Meddler(lambda order: bounds.append(labs_rs.energy(order["best"][0]))) as executor:
        ground_state(44, executor=executor)
    assert bounds == sorted(bounds, reverse=True)
    assert bounds[-1] < bounds[0]


def test_the_tasks_in_flight_grow_to_fill_a_large_executor(clock):
    """Once the driver sends no more, a second passes, and all its tasks claim to be done."""
    pending, counts = {}, [0]

    def hold(order):
        pending[future := Future()] = order["ranges"]
        return future

    def work(_):
        counts.append(len(pending))
        if len(pending) >= 100:
            raise KeyboardInterrupt
        if counts[-2] == len(pending) > 0:
            clock.seconds += 1
            for future, ranges in pending.items():
                future.set_result(tasks.Outcome(ranges, np.empty((0, 70)), 0, 1.0, Origin(0)))
            pending.clear()

    clock.tick = 1e-4
    with Meddler(hold) as executor, pytest.raises(labs_rs.Interrupted):
        low_energy_states(70, 295, executor=executor, progress=work, time_limit=60)


@pytest.mark.parametrize("given", [lambda client: client, lambda client: client.get_executor()])
def test_an_asynchronous_client_is_refused(given):
    distributed = pytest.importorskip("distributed")

    async def search():
        options = {"host": "127.0.0.1", "n_workers": 0, "dashboard_address": None}
        async with distributed.Client(set_as_default=False, asynchronous=True, **options) as client:
            ground_state(30, executor=given(client), time_limit=1)

    with pytest.raises(TypeError, match="asynchronous"):
        asyncio.run(search())
