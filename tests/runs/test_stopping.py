"""Time limits, signals, progress, and living beside other threads and processes."""

import json
import multiprocessing
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import labs_rs
import pytest
from labs_rs import Interrupted, _core, ground_state, low_energy_states
from labs_rs.problems import ENERGY, Kind, Request
from searching import HURRIED_COMMAND, classes, posix_only, running, stored

pytestmark = pytest.mark.slow

ENDLESS = {
    "fold": partial(ground_state, 72),
    "odd fold": partial(ground_state, 79),
    "tree": partial(ground_state, 127),
    "skew": partial(ground_state, 139, skew=True, method="tree"),
    "match": partial(ground_state, 139, skew=True),
    "peak sidelobe": partial(labs_rs.minimize_peak_sidelobe, 127),
    "states": partial(low_energy_states, 72, 300),
}


@pytest.mark.parametrize("search", ENDLESS)
@pytest.mark.parametrize("time_limit", [0, 60])
def test_a_time_limit_returns_the_best_so_far(search, time_limit, clock):
    result = ENDLESS[search](time_limit=time_limit, progress=clock.a_second_passes)
    assert time_limit <= result.seconds <= time_limit + 1, "it ends at the first report after that"
    assert (result.complete, result.proven) == (False, False)
    if search != "states":
        assert result.energy == labs_rs.energy(result.sequence)
        assert not result.skew or labs_rs.is_skew_symmetric(result.sequence)


@pytest.mark.parametrize("search", ["fold", "states"], ids=["in the heuristic", "in the search"])
def test_ctrl_c_raises_interrupted_with_a_result(search):
    def press(report):
        if report.seconds > 0.1:
            signal.raise_signal(signal.SIGINT)
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(Interrupted) as caught:
        ENDLESS[search](progress=press)
    assert not caught.value.result.proven
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.mark.parametrize(
    "press",
    [partial(signal.raise_signal, signal.SIGINT), partial(signal.default_int_handler, 0, None)],
    ids=["a signal", "the KeyboardInterrupt of another handler"],
)
@pytest.mark.parametrize(
    ("search", "owner", "last_step"),
    [
        (partial(labs_rs.heuristic_search, 13, periodic=True), Kind, "representatives"),
        (partial(ground_state, 13, periodic=True), Request, "answer"),
    ],
    ids=["heuristic", "exact"],
)
def test_ctrl_c_while_the_result_is_made_keeps_it(monkeypatch, press, search, owner, last_step):
    real = getattr(owner, last_step)

    def interrupted(*arguments, **options):
        monkeypatch.setattr(owner, last_step, real)
        press()
        return real(*arguments, **options)

    monkeypatch.setattr(owner, last_step, interrupted)
    with pytest.raises(KeyboardInterrupt) as caught:
        search()
    assert caught.type is Interrupted
    result = caught.value.result
    assert (result.energy, result.proven) == (12, True)
    assert result.sequence.tolist() == labs_rs.canonical(result.sequence, periodic=True).tolist()


def test_the_handler_of_an_application_stays_in_charge():
    seen = []
    previous = signal.signal(signal.SIGINT, lambda number, _: seen.append(number))
    try:
        result = ground_state(30, progress=lambda _: signal.raise_signal(signal.SIGINT))
    finally:
        signal.signal(signal.SIGINT, previous)
    assert seen
    assert result.proven


@posix_only
@pytest.mark.parametrize("command", ["solve", "heuristic"])
@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_a_signal_makes_the_command_print_its_best(command, number, status):
    options = "--threads", 1, "--time-limit", "inf", "--json", "--progress"
    with running(*HURRIED_COMMAND, command, 72, *options) as process:
        assert process.stderr.read(1), "the bar shows that the search has begun"
        process.send_signal(number)
        output, errors = process.communicate()
    assert process.returncode == status
    assert "Traceback" not in errors
    assert json.loads(output)["proven"] is False


@posix_only
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_a_signal_saves_the_checkpoint_of_a_script(tmp_path, name):
    path, number = tmp_path / "run.json", signal.Signals[name]
    script = (
        "import labs_rs, sys; labs_rs.low_energy_states(64, 208, checkpoint=sys.argv[1], "
        "threads=1, progress=lambda report: report.fraction and print(flush=True))"
    )
    with running(sys.executable, "-c", script, path) as process:
        process.stdout.readline()
        process.send_signal(number)
        _, errors = process.communicate()
    assert "Interrupted" in errors if name == "SIGINT" else process.returncode == 128 + number
    assert stored(path)["finished"]


def test_progress_rises_to_one_while_the_best_falls():
    reports = []
    result = ground_state(36, method="tree", progress=reports.append)
    for values in zip(*((r.fraction, -r.best, r.seconds) for r in reports), strict=True):
        assert list(values) == sorted(values)
    assert (reports[0].fraction, reports[-1].fraction, reports[-1].best) == (0, 1, result.energy)


@pytest.mark.parametrize(
    ("progress", "terminal", "shown"),
    [(None, True, True), (None, False, False), (False, True, False), (True, False, True)],
)
def test_when_the_bar_shows(monkeypatch, capsys, progress, terminal, shown):
    monkeypatch.setattr(labs_rs.basics.bar, "_DELAY_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    ground_state(30, progress=progress)
    output, errors = capsys.readouterr()
    assert not output
    assert ("100.0%" in errors and "best 59" in errors and "left" in errors) == shown


def test_a_notebook_without_widgets_gets_the_text_bar_and_no_warning():
    script = """
import sys, types, labs_rs
shell = types.SimpleNamespace(config={"IPKernelApp": {}})
sys.modules.update(ipykernel=sys, IPython=types.SimpleNamespace(get_ipython=lambda: shell))
sys.modules.update({"ipykernel.zmqshell": sys, "ipywidgets": None})
labs_rs.basics.bar._DELAY_SECONDS = 0
labs_rs.ground_state(30)
"""
    with running(sys.executable, "-c", script) as process:
        _, errors = process.communicate()
    assert "100.0%" in errors
    assert "Warning" not in errors


def test_an_error_in_the_progress_callable_ends_the_threads(monkeypatch):
    sweeps, sweep = [], _core.Sweep
    monkeypatch.setattr(_core, "Sweep", lambda *given: sweeps.append(sweep(*given)) or sweeps[-1])
    with pytest.raises(ZeroDivisionError):
        ENDLESS["states"](progress=lambda _: 1 / 0)
    assert [sweep.wait(0) for sweep in sweeps] == [True]


def test_other_python_threads_run_while_one_waits_for_a_search():
    request = Request.checked(ENERGY, 72, max_energy=300)
    search = request.search()
    sweep = _core.Sweep(search, request.finds(None), [(0, search.units)], 1)
    # The delay lets the wait begin. Had that kept the GIL, nothing would stop the search.
    threading.Timer(0.1, sweep.stop).start()
    assert sweep.wait(60)


def test_searches_run_side_by_side_off_the_main_thread():
    with ThreadPoolExecutor(3) as pool:
        results = list(pool.map(ground_state, [30, 31, 32]))
    assert [(r.energy, r.proven) for r in results] == [(59, True), (67, True), (64, True)]


@posix_only
def test_a_forked_child_searches_after_its_parent():
    expected = ground_state(30, threads=2)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        result = pool.apply_async(ground_state, (30,), {"threads": 2}).get()
    assert classes(result) == classes(expected)


def test_importing_the_package_leaves_the_heavy_libraries_alone():
    heavy = {"tqdm", "filelock", "distributed", "matplotlib", "concurrent.futures"}
    heavy |= {"labs_rs.runs.checkpoint_format", "labs_rs.files"}
    script = f"import labs_rs, sys; labs_rs.ground_state(20); print(sys.modules.keys() & {heavy})"
    with running(sys.executable, "-c", script) as process:
        assert process.communicate() == ("set()\n", "")
