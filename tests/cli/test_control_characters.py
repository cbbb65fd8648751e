"""A name or an argument is printed as text, and can neither steer a terminal nor forge a line."""

import json
from pathlib import Path

import pytest
from labs_rs.basics import printable, warn
from labs_rs.cli import main
from searching import posix_only

NAME = "é\x1b[2J\n\x9b\u2028\u202e.txt"
SHOWN = r"é\x1b[2J\n\x9b\u2028\u202e.txt"


@posix_only
@pytest.mark.parametrize(
    ("content", "mentions"),
    [("sequence,energy\n+++-+,7\n+++-+,2\n", 3), ("N,E\n13,2\n", 1)],
    ids=["sequences", "energies alone"],
)
def test_reports_and_warnings_escape_a_name_and_json_keeps_it(run, content, mentions):
    Path(NAME).write_text(content)
    output, errors = run("check", NAME)
    assert (output.count(SHOWN), errors.count(SHOWN)) == (mentions, 1)
    first = run("check", NAME, "--json").out.splitlines()[0]
    assert first.isprintable()
    assert json.loads(first)["input"] == f"{NAME}:2"


def test_a_typed_sequence_is_escaped_too(run):
    assert run("check", "1\t1\t-1").out.splitlines()[0] == r"1\t1\t-1"


@posix_only
@pytest.mark.parametrize(
    "words", [["check"], ["merge"], ["solve", "5", "--start"], ["hamiltonian", "5", "-o"]]
)
def test_an_error_escapes_a_name(run, words):
    (line,) = run(*words, f"{NAME}/absent", status=2).err.splitlines()
    assert SHOWN in line


@pytest.mark.parametrize("argument", [NAME, f"--s={NAME}"], ids=["unknown", "ambiguous"])
def test_a_usage_error_escapes_an_argument(capsys, argument):
    with pytest.raises(SystemExit):
        main(["solve", "5", argument])
    assert SHOWN in capsys.readouterr().err.splitlines()[-1]


def test_a_warning_of_the_library_escapes_a_name():
    with pytest.warns(RuntimeWarning) as caught:
        warn(NAME)
    assert (str(caught[0].message), caught[0].filename) == (SHOWN, __file__)


def test_only_what_is_no_text_is_escaped():
    ordinary = "C:\\序\u3000列\\نیم\u200cخط.txt"
    assert printable(f"{ordinary}\x7f\udc9b") == ordinary + r"\x7f\udc9b"
