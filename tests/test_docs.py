"""Runs the examples of the README and the manual, each page in a folder of its own.

A `pycon` block is a doctest and a `python` block is executed. The blocks of a page share their
names. In a `console` block, bash runs each command after a `$`, and its output is compared as in
a doctest. A block that follows the comment `<!-- not run: reason -->` is skipped.
"""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import matplotlib
import pytest

ROOT = Path(__file__).parent.parent
BLOCK = re.compile(
    r"(?P<skip><!-- not run: [^>]+-->\s*)?^```(?P<kind>python|pycon|console)\n(?P<code>.*?)^```",
    re.MULTILINE | re.DOTALL,
)
COMMAND = re.compile(r"^\$ (?P<lines>.*\n(?:> .*\n)*)(?P<output>(?:(?!\$ ).*\n)*)", re.MULTILINE)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def examples(text):
    """The kind, code and first line of each block that is to run."""
    blocks = (block for block in BLOCK.finditer(text) if not block["skip"])
    return [(b["kind"], b["code"], text.count("\n", 0, b.start("code"))) for b in blocks]


def wrong_outputs(session):
    """A report for each command of a console block that prints something else."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "PYTHONPATH": str(ROOT / "tools")}
    for command in COMMAND.finditer(session):
        # The package is built already.
        script = command["lines"].replace("\n> ", "\n").replace("python3 dev.py", "python -m")
        done = subprocess.run(["bash", "-c", script], env=environment, capture_output=True)
        output = (done.stdout + done.stderr).decode()
        if not doctest.OutputChecker().check_output(command["output"], output, FLAGS):
            yield f"$ {script}printed:\n{output}"


def run(text, name):
    """Run the examples of a page, and return the reports of the doctests that failed."""
    names, reports = {"__name__": "__main__"}, []
    runner = doctest.DocTestRunner(verbose=False, optionflags=FLAGS)
    for kind, code, line in examples(text):
        if kind == "python":
            exec(compile("\n" * line + code, name, "exec"), names)
        elif kind == "console":
            reports.extend(wrong_outputs(code) if os.name == "posix" else [])
        else:
            test = doctest.DocTestParser().get_doctest(code, names, name, name, line)
            runner.run(test, out=reports.append, clear_globs=False)
            names = test.globs
    return reports


PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if examples(page.read_text("utf-8"))], ids=lambda p: p.name
)
def test_examples(page, tmp_path, monkeypatch):
    matplotlib.use("agg")
    monkeypatch.chdir(tmp_path)
    failures = run(page.read_text("utf-8"), str(page))
    assert not failures, "".join(failures)
    if page.parent.name == "guides":
        shown = re.findall(r"images/([\w-]+\.png)", page.read_text("utf-8"))
        assert sorted(shown) == sorted(path.name for path in tmp_path.glob("*.png")) != []


def test_a_wrong_example_fails_unless_it_is_marked():
    page = "```python\nx = 1\n```\n{}\n```pycon\n>>> x\n2\n```\n"
    assert len(run(page.format(""), "page")) == 1
    assert run(page.format("<!-- not run: it is wrong -->"), "page") == []


@pytest.mark.skipif(os.name != "posix", reason="needs bash")
def test_a_command_with_another_output_fails():
    page = "```console\n$ echo a \\\n> b\na b\n$ echo c\n{}\n```\n"
    assert [len(run(page.format(output), "page")) for output in "cd"] == [0, 1]
