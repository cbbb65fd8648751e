"""`labs-rs model`, and the refusal of `hamiltonian` that points to it."""

from pathlib import Path

import pytest
from labs_rs.benchmark.models import write_model


@pytest.mark.parametrize(
    ("name", "form"), [("a.lp", None), ("a.MPS", None), ("a.lp", "quadratic"), ("a.lp", "qubo")]
)
def test_model_writes_what_the_function_does(run, name, form):
    printed = run("model", "7", "-o", name, *(["--form", form] if form else []))
    assert (printed.out, printed.err) == ("", f"wrote {name}\n")
    write_model(7, f"same-{name}".lower(), form=form or "linear")
    assert Path(name).read_bytes() == Path(f"same-{name}".lower()).read_bytes()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("100000 -o a.lp", "must be from 1 to 500"),
        ("7 -o a.txt", "the ending of 'a.txt'"),
        ("7 -o a.mps --form quadratic", "only the linear form"),
        ("7 -o absent/a.lp", "cannot write absent"),
    ],
)
def test_bad_input_gives_one_line(run, line, cause):
    (error,) = run("model", *line.split(), status=2).err.splitlines()
    assert cause in error


@pytest.mark.parametrize(
    "line", ["a.lp", "a.MPS", "a.qubo", "a.lp.gz", "a.lp.bz2", "a.csv", "a.lp --json"]
)
def test_hamiltonian_refuses_an_ending_that_promises_another_format(run, line):
    assert "labs-rs model" in run("hamiltonian", "5", "-o", *line.split(), status=2).err
    assert not list(Path().iterdir())


def test_hamiltonian_writes_json_where_the_ending_says_so(run):
    run("hamiltonian", "5", "-o", "a.json")
    assert Path("a.json").read_text() == run("hamiltonian", "5", "--json").out


@pytest.mark.parametrize("line", ["a", "a.txt", "a.dat", "a.20", "a.json --json", "a.txt --json"])
def test_hamiltonian_is_silent_if_the_ending_promises_nothing_else(run, line):
    assert run("hamiltonian", "5", "-o", *line.split()).err == ""
