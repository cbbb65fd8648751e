"""`write`: `read` gives back what it wrote, and the real programs take its files."""

import json
import os
import shutil
import subprocess

import labs_rs
import numpy as np
import pytest
from labs_rs import read, to_text, write
from labs_rs.files import ENDINGS, names
from labs_rs.files.grammars import matlab
from scipy.io import loadmat

pytestmark = pytest.mark.filterwarnings("error")


def codes(*lengths):
    rng = np.random.default_rng(lengths)
    return [rng.choice([-1, 1], n).tolist() for n in lengths]


SHAPES = [(1, 2), (1, 13), (2, 1), (9, 1), (2, 2), (9, 2), (3, 3), (16, 16), (40, 7), (3, 65)]
BATCHES = [
    *(codes(*[n] * count) for count, n in SHAPES),
    *([[spin] * n] * count for count, n in [(1, 1), *SHAPES] for spin in (1, -1)),
    [[1] * 6, *codes(6), [-1] * 6, *codes(6, 6)],
    labs_rs.gold(5).T[:, :6].tolist(),
    labs_rs.kasami(6).T.tolist(),  # Its columns look like the sequences.
]
RAGGED = [
    codes(*range(1, 20)),
    codes(80, 80, 80, 13),  # It looks like one sequence in wrapped lines.
    [[1], [1, 1], [-1], [-1] * 70, [1, -1, 1], [1] * 5, [1]],
]


def read_back(path, sequences):
    write(path, sequences)
    return [spins.tolist() for spins in read(path)]


@pytest.mark.parametrize("ending", ENDINGS)
def test_read_gives_back_what_was_written(ending, tmp_path, monkeypatch):
    def load_here(data):
        """The reader starts a process for each workspace, which takes too long for so many."""
        return {k: v for k, v in loadmat(path, simplify_cells=True).items() if k[:2] != "__"}

    monkeypatch.setattr(matlab, "variables_of", load_here)
    path = tmp_path / f"codes{ending}"
    for rows in BATCHES + RAGGED * (ending != ".npy"):
        given = rows[:1] if ending == ".sol" else rows
        assert read_back(path, given) == given


@pytest.mark.slow
@pytest.mark.parametrize("ending", ENDINGS)
def test_a_large_family_comes_back(ending, tmp_path):
    rows = codes(*[10_230] * {".h": 4, ".sol": 1}.get(ending, 64))  # C takes long to read.
    assert read_back(tmp_path / f"large{ending}", np.array(rows)) == rows


@pytest.mark.parametrize(
    ("given", "signs"),
    [
        ("311", ["+++-+"]),
        ([0, 0, 1], ["++-"]),
        (["311", "+-"], ["+++-+", "+-"]),
        ([[0, 1, 0], [1, 1]], ["+-+", "--"]),
        ([np.ones(2, np.int8), "21"], ["++", "++-"]),
        (labs_rs.best_known(13), ["+++++--++-+-+"]),
        (labs_rs.benchmark.Run("311", 2, 1), ["+++-+"]),
    ],
)
def test_what_write_takes(given, signs, tmp_path):
    assert [to_text(row, "signs") for row in read_back(tmp_path / "a.TXT", given)] == signs


@pytest.mark.parametrize(
    ("name", "given", "error", "reason"),
    [
        (
            "a.xlsx",
            "311",
            ValueError,
            "'.txt', '.csv', '.json', '.npy', '.mat', '.sol', '.h', '.vh'",
        ),
        ("a.npy", ["311", "21"], ValueError, "one length"),
        ("a.sol", ["311", "113"], ValueError, "holds one sequence, not 2"),
        ("a.txt", [], ValueError, "empty"),
        ("a.txt", [[1, -1], []], ValueError, "empty"),
        ("a.txt", np.ones((0, 5)), ValueError, "no sequence"),
        ("a.txt", [[1, -1], [1, 2, 1]], ValueError, "holds 2"),
        ("a.txt", [[1, -1], [[1], [1], [1]]], ValueError, "shape"),
        ("a.txt", None, TypeError, "not None"),
    ],
)
def test_a_refusal_leaves_the_old_file(name, given, error, reason, tmp_path):
    (tmp_path / name).write_text("old")
    with pytest.raises(error, match=reason):
        write(tmp_path / name, given)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_solution_has_the_form_of_qoblib(tmp_path):
    write(tmp_path / "a.sol", "311")
    assert (
        tmp_path / "a.sol"
    ).read_text() == "# Energy: 2\n# Consecutive entries: 311\n0\n0\n0\n1\n0\n"


def test_numpy_json_and_scipy_load_the_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for rows in (codes(200, 200), codes(3, 3, 3, 3)):
        for ending in set(ENDINGS) - {".sol"}:
            write(f"a{ending}", rows)
        assert np.loadtxt("a.txt").tolist() == np.loadtxt("a.csv", delimiter=",").tolist() == rows
        assert json.loads((tmp_path / "a.json").read_text())["sequences"] == rows
        array, matrix = np.load("a.npy"), loadmat("a.mat")["sequences"]
        assert (array.dtype, matrix.dtype) == (np.int64, np.float64)
        assert array.tolist() == matrix.tolist() == rows
    write("a.mat", rows := codes(3, 5))
    assert [cell.tolist() for (cell,) in loadmat("a.mat")["sequences"]] == [[row] for row in rows]


@pytest.mark.parametrize("ending", [".h", ".vh"])
def test_no_file_name_misleads_the_reader(ending, tmp_path):
    stems = [
        *("run_length", "base16", "base-8", "a1target", "1target2", "codes for hex", "besttarget"),
        *("n48", "a1" * 100, "mask", "parameter", "define", *names._NAMES, *names._UNITS),
    ]
    rows = [[1, 1, -1], [1, 1, 1]]
    for stem in stems:
        assert read_back(tmp_path / f"{stem}{ending}", rows) == rows, stem


def output_of(*command, status=0):
    """What a program prints. `.ci/run` installs them all, so there none may be missing."""
    if not (shutil.which(command[0]) or os.environ.get("LABS_RS_NEED_PROGRAMS")):
        pytest.skip(f"{command[0]} is not installed")
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert min(done.returncode, 1) == status, done.stderr
    return done.stdout + done.stderr


# A file's name, the start of the names in it, and its codes
HEADERS = [
    ("int", "labs_int", codes(13, 13, 13)),
    ("2 long;codes", "labs_2_long_codes", [*codes(20_001), [1] * 20_001]),
    ("module", "labs_module", [[-1]]),
    ("序", "labs_u5e8f", RAGGED[2]),
    ("periodic", "labs_myperiodic", codes(64, 65)),
]
SIGNS = [to_text(row, "signs") for *_, rows in HEADERS for row in rows]


@pytest.mark.slow
@pytest.mark.parametrize("compiler", [("gcc", "-std=c99"), ("g++", "-std=c++11", "-xc++")])
def test_gcc_runs_the_headers_together(compiler, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    includes, calls = "", ""
    for stem, name, rows in HEADERS:
        write(f"{stem}.h", rows)
        includes += f'#include "{stem}.h"\n' * 2
        if len(set(map(len, rows))) == 1:
            calls += f"for (int k = 0; k < {name.upper()}_COUNT; k++) SHOW({name}_codes[k]);\n"
        else:
            calls += "".join(f"SHOW({name}_code_{k});\n" for k in range(len(rows)))
    program = f"""{includes}#include <stdio.h>
        #define SHOW(code) show(code, sizeof code)
        static void show(const int8_t *code, size_t n) {{
            for (size_t i = 0; i < n; i++) putchar(code[i] == 1 ? '+' : code[i] == -1 ? '-' : '?');
            puts("");
        }}
        int main(void) {{\n{calls}}}\n"""
    (tmp_path / "main.c").write_text(program, "utf-8")
    output_of(*compiler, "-Wall", "-Wextra", "-pedantic", "-Werror", "main.c", "-o", "main")
    assert output_of(str(tmp_path / "main")).split() == SIGNS


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "size"), [(1, 1), (8, 1), (13, 2), (16, 2), (24, 4), (33, 8), (64, 8)]
)
def test_a_header_has_short_codes_packed(n, size, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = [[-1] * n, *codes(n)]
    write("sync.h", rows)
    (tmp_path / "main.c").write_text("""#include "sync.h"
        #include <stdio.h>
        int main(void) {
            unsigned long long first = labs_sync_packed[0], second = labs_sync_packed[1];
            printf("%zu %llu %llu", sizeof labs_sync_packed[0], first, second);
        }""")
    output_of("gcc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "main.c", "-o", "main")
    words = [int(to_text(row, "bits"), 2) for row in rows]
    assert list(map(int, output_of(str(tmp_path / "main")).split())) == [size, *words]


@pytest.mark.slow
def test_two_headers_of_one_name_do_not_hide_each_other(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("a-b.h", "311")
    write("a_b.h", "113")
    (tmp_path / "main.c").write_text('#include "a-b.h"\n#include "a_b.h"\n')
    assert "labs_a_b_codes" in output_of("gcc", "-c", "main.c", status=1)


@pytest.mark.slow
def test_icarus_verilog_simulates_the_headers_in_two_modules(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    includes, steps = "", ""
    for index, (stem, name, rows) in enumerate(HEADERS):
        write(f"{stem}.vh", rows)
        (tmp_path / f"{stem}.vh").rename(f"{index}.vh")  # Icarus may not find a name beyond ASCII.
        includes += f'`include "{index}.vh"\n'
        steps += "".join(f'$display("%b", {name.upper()}_CODE_{k});\n' for k in range(len(rows)))
    (tmp_path / "top.v").write_text(
        f"module other;\n{includes}endmodule\n"
        f"module top;\n{includes}initial begin\n{steps}end\nendmodule\n"
    )
    assert output_of("iverilog", "-g2001", "-Wall", "-o", "top", "top.v") == ""
    assert output_of("vvp", "top").replace("0", "+").replace("1", "-").split() == SIGNS
