"""The form of the manual's pages, and the tables that a program makes."""

import re
from itertools import groupby

import proof_tables
import pytest
from doc_tables import ROOT, markdown, with_table

PAGES = [
    page
    for where in ("*.md", "docs/**/*.md", "proofs/*.md", "python/**/*.md")
    for page in ROOT.glob(where)
]
each_page = pytest.mark.parametrize(
    "page", sorted(PAGES), ids=lambda page: page.relative_to(ROOT).as_posix()
)


def faulty_rows(text):
    """The rows with more or fewer cells than their header, and any header without its rule."""
    prose = re.sub(r"^```.*?^```", "", text, flags=re.MULTILINE | re.DOTALL)
    for is_table, lines in groupby(prose.splitlines(), lambda line: line.startswith("|")):
        if is_table:
            header, *rows = lines
            cells = {row: len(re.findall(r"(?<!\\)\|", row)) for row in (header, *rows)}
            yield from (row for row in rows if cells[row] != cells[header])
            if not (rows and re.fullmatch(r"[-:| ]+", rows[0])):
                yield header


@each_page
def test_each_row_of_a_table_has_the_cells_of_its_header(page):
    assert list(faulty_rows(page.read_text("utf-8"))) == []


def test_a_stray_row_is_found():
    table = markdown([["a", "b", "c"], [1, r"\|2\|", ""]])
    assert list(faulty_rows(table)) == []
    assert list(faulty_rows(f"{table}| term | meaning |\n")) == ["| term | meaning |"]
    assert list(faulty_rows(f"{table}\n| 1 | 2 | 3 |\n")) == ["| 1 | 2 | 3 |"]


@each_page
def test_no_page_has_more_than_3000_words(page):
    assert len(page.read_text("utf-8").split()) <= 3000


def test_the_tables_of_proofs_are_those_of_the_checkpoints():
    stored = proof_tables.PAGE.read_text("utf-8")
    assert stored == proof_tables.current_page(), "run python tools/proof_tables.py"


def test_a_table_replaces_only_its_own_place():
    page = "<!-- table: a -->\nold\n<!-- end -->\n<!-- table: b -->\nother\n<!-- end -->\n"
    assert with_table(page, "a", "new\n") == page.replace("old", "\nnew\n")
    with pytest.raises(LookupError, match="0 places for the table 'c'"):
        with_table(page, "c", "new\n")
