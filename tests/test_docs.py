"""Runs the Python examples of the README and the manual, each page in a folder of its own.

A `pycon` block is a doctest and a `python` block is executed. The blocks of a page share their
names. A block that follows the comment `<!-- not run: reason -->` is skipped.
"""

import doctest
import re
from pathlib import Path

import matplotlib
import pytest

ROOT = Path(__file__).parent.parent
BLOCK = re.compile(
    r"(?P<skip><!-- not run: [^>]+-->\s*)?^```(?P<kind>python|pycon)\n(?P<code>.*?)^```",
    re.MULTILINE | re.DOTALL,
)


def examples(text):
    """The kind, code and first line of each block that is to run."""
    blocks = (block for block in BLOCK.finditer(text) if not block["skip"])
    return [(b["kind"], b["code"], text.count("\n", 0, b.start("code"))) for b in blocks]


def run(text, name):
    """Run the examples of a page, and return the reports of the doctests that failed."""
    names, reports = {"__name__": "__main__"}, []
    runner = doctest.DocTestRunner(
        verbose=False, optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    )
    for kind, code, line in examples(text):
        if kind == "python":
            exec(compile("\n" * line + code, name, "exec"), names)
        else:
            test = doctest.DocTestParser().get_doctest(code, names, name, name, line)
            runner.run(test, out=reports.append, clear_globs=False)
            names = test.globs
    return reports


PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if examples(page.read_text("utf-8"))], ids=lambda p: p.name
)
def test_examples(page, tmp_path, monkeypatch):
    matplotlib.use("agg")
    monkeypatch.chdir(tmp_path)
    failures = run(page.read_text("utf-8"), str(page))
    assert not failures, "".join(failures)


def test_a_wrong_example_fails_unless_it_is_marked():
    page = "```python\nx = 1\n```\n{}\n```pycon\n>>> x\n2\n```\n"
    assert len(run(page.format(""), "page")) == 1
    assert run(page.format("<!-- not run: it is wrong -->"), "page") == []
