"""The commands solve, heuristic, estimate and merge, and the exit statuses."""

import json
import sys

import labs_rs
import pytest
from labs_rs.cli import main
from searching import COMMAND, running


@pytest.fixture
def command(capsys):
    """Runs a command line and gives its exit status, output and errors."""

    def run(line, *more):
        try:
            status = main([*line.split(), *map(str, more)])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def objects(command):
    """Runs a command line with --json, checks its status and gives its objects."""

    def run(line, *more, status=0):
        actual, output, errors = command(line, *more, "--json")
        assert (actual, errors) == (status, "")
        return [json.loads(text, parse_constant=pytest.fail) for text in output.splitlines()]

    return run


def test_solve_prints_every_class(command):
    status, output, errors = command("solve 6")
    assert (status, errors) == (0, "")
    assert output.startswith("N = 6: energy 7, merit factor 2.571, peak sidelobe 2\nproven optimal")
    assert output.count("E = 7") == 4


@pytest.mark.parametrize(
    ("line", "key", "values"),
    [
        ("solve 1-6", "energy", [0, 1, 1, 2, 2, 7]),
        ("solve 4-10 --skew", "n", [5, 7, 9]),
        ("solve 13-14 --psl", "peak_sidelobe", [1, 2]),
        ("solve 13 --max-energy 6", "energies", [[6]]),
        ("solve 24 --bound mertens --threads 1 --no-progress", "method", ["tree"]),
        ("solve 13 --skew --method match", "method", ["match"]),
        ("solve 12 --method fold", "method", ["fold"]),
        ("heuristic 27 --target 37 --time-limit inf --seed 1", "energy", [37]),
        ("heuristic 28 --psl --target 2 --time-limit inf", "peak_sidelobe", [2]),
        ("heuristic 101 --skew --time-limit 0.05", "proven", [False]),
        ("estimate 30", "threshold", [59]),
        ("estimate 30 --max-energy 70", "threshold", [70]),
        ("estimate 13 --psl", "threshold", [1]),
    ],
)
def test_options_reach_the_search(objects, line, key, values):
    assert [result[key] for result in objects(line)] == values


@pytest.mark.parametrize(
    "start",
    [
        ["--start", "-----++--+-+-"],
        ["--start=-----++--+-+-"],
        ["--start", "-1,-1,-1,-1,-1,1,1,-1,-1,1,-1,1,-1"],
        ["--start", "5221111"],
        ["--start", "0000011001010"],
        ["--start", "0x1F35"],
        ["--start", "CA", "--format", "hex"],
    ],
)
def test_start_takes_any_notation(objects, start):
    assert objects("solve 13 --time-limit 0", *start, status=3)[0]["energy"] == 6


@pytest.mark.slow
@pytest.mark.parametrize("max_energy", [0, 100_000])
def test_a_long_list_is_printed_whole(command, max_energy):
    states = labs_rs.low_energy_states(18, max_energy)
    rows = zip(states.energies, states.sequences, strict=True)
    lines = [
        f"  E = {e}  {labs_rs.to_text(row, 'signs')}  {labs_rs.to_text(row)}" for e, row in rows
    ]
    assert command(f"solve 18 --max-energy {max_energy}")[1].splitlines()[3:] == lines
    text = command(f"solve 18 --max-energy {max_energy} --json")[1]
    effort = {name: json.loads(text)[name] for name in ("seconds", "nodes")}
    assert text == json.dumps(states.to_dict() | effort) + "\n"


def test_a_search_stopped_early_has_status_3(command):
    status, output, _ = command("solve 70 --time-limit 0.1")
    assert status == 3
    assert "unproven" in output


def test_shards_and_merge(objects, run, tmp_path):
    paths = [tmp_path / f"{index}.json" for index in range(3)]
    for index, path in enumerate(paths):
        assert not objects(f"solve 36 --shard {index}/3 --checkpoint", path)[0]["proven"]
    assert objects("merge", *paths[:2], status=3)[0]["owed_shards"] == [[2, 3]]
    hint = run("merge", "1.json", status=3).err
    assert hint == "unfinished shards: 2, of which the first is --shard 0/3\n"
    (merged,) = objects("merge", *paths)
    assert (merged["energy"], merged["proven"]) == (82, True)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "COMMAND"),
        ("solve 0", "from 1 to"),
        ("solve -5", "from 1 to"),
        ("solve 3-99999999999", "up to 127, not 128"),
        ("solve 12.5", "whole number"),
        ("solve 9-3", "holds no length"),
        ("solve 4-4 --skew", "no odd length"),
        ("solve 100 --skew", "must be odd"),
        ("solve 189 --skew --method match", "lengths up to 187"),
        ("solve 101 --skew --psl", "does not go with skew"),
        ("solve 100 --psl --max-energy 9", "max_energy"),
        ("solve 100 --psl --method fold", "peak sidelobe"),
        ("solve 3 --max-energy 9 --start ++-", "start has no use"),
        ("solve 3-9 --checkpoint x", "single length"),
        ("solve 3-9 --shard 0/2", "single length"),
        ("solve 3-9 --start ++-", "single length"),
        ("solve 100 --shard 3", "3/100"),
        ("solve 100 --shard 100/100", "from 0 to 99"),
        ("solve 100 --start -++-+", "5 spins"),
        ("solve 100 --threads -1", "threads"),
        ("solve 100 --time-limit nan", "time_limit"),
        ("solve 100 --scheduler=", "needs an address"),
        ("heuristic 100 --skew", "must be odd"),
        ("heuristic 101 --skew --psl", "does not go with skew"),
        ("estimate 0", "from 1 to"),
        ("merge no-such-file.json", "no-such-file.json"),
    ],
)
def test_bad_input_has_status_2(command, line, cause):
    status, output, errors = command(line)
    assert (status, output) == (2, "")
    assert cause in errors


def test_dask_is_asked_for_by_name(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    status, _, errors = command("solve 30 --scheduler tcp://127.0.0.1:8786")
    assert status == 2
    assert "pip install" in errors


def test_version(command, monkeypatch):
    for commit, words in [(None, ""), ("0123456789ab", " (commit 0123456789ab)")]:
        monkeypatch.setattr(labs_rs.cli, "COMMIT", commit)
        assert command("--version") == (0, f"labs-rs {labs_rs.__version__}{words}\n", "")


@pytest.mark.slow
def test_a_closed_pipe_ends_the_command_quietly():
    with running(*COMMAND, "solve", 15, "--max-energy", 10000) as process:
        assert process.stdout.readline().startswith("N = 15")
        process.stdout.close()
        assert process.stderr.read() == ""
        assert process.wait() == 141


@pytest.mark.parametrize("form", ["", "--json"])
def test_start_takes_the_best_sequence_in_a_saved_result(command, objects, tmp_path, form):
    path = tmp_path / "saved"
    path.write_text(command(f"solve 13 --max-energy 14 {form}")[1])
    (result,) = objects("heuristic 13 --time-limit 0 --start", path)
    assert result["energy"] == 6


def test_start_names_a_missing_file(command):
    status, _, errors = command("solve 13 --start best.txt")
    assert (status, errors) == (2, "labs-rs: error: --start: there is no file best.txt\n")
