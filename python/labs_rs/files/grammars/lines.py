"""A sequence a line or a value a line, with titles above them, comments, and lines of figures."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ...basics import brief
from ...sequences import merit_factor, spins_of
from ..blocks import Block, Note, Options, at_line, under_notes
from ..cells import are_texts
from ..columns import fits, no_name_error
from ..names import ANY_NOTATION, PLAIN, Role, is_column, name_of
from ..shapes import unwrapped
from .text import COMMENT, FIGURE, RULE, has_words, notes_in, prose_error

_STARTS_OF_ROWS = frozenset("0123456789+-[(")
_WORDS_OF_ROWS = re.compile(r"(?i)true|false|#.*|^(?:np\.)?(?:array|tensor|\[|\().*")
_Rows = tuple[list[str], list[int]]
_RUNS = re.compile("[1-9a-z]{3,}")


def blocks(text: str, options: Options) -> Iterator[Block]:
    lines = list(map(str.strip, text.removesuffix("\n").split("\n")))
    start, header = _end_of_titles(lines)
    notes = [note for number in range(start) for note in notes_in(lines[number], number + 1)]
    cells, numbers = _rows(lines[start:], start + 1, notes, "#" in text)
    title = lines[header - 1].strip(',;"') if header else ""
    if not cells and title:
        raise at_line(header, "no sequence follows, and logs and prose are not read; save a table")
    if options.column not in (None, 0) and not is_column(title, options.column):
        raise no_name_error([title], header, options)
    if "-" in text and (dashes := {cell for cell in cells if cell[:3] == "---"}):
        cells, numbers = _without_rules((cells, numbers), dashes, options)
    if len(cells) > 1 and re.fullmatch("1[01]{1,4}", cells[0]) and not options.format:
        sizes = len(cells) - 1, len(cells[1]), len(cells[1].replace(",", " ").split())
        if int(cells[0]) in sizes and len(cells[0]) != len(cells[1]):
            raise at_line(numbers[0], f"{cells[0]} may be a length or a count; put # before it")
    # "Sequence" and "best code" head a column, but "best codes" is a title.
    if (name := name_of(title)).role is not Role.SEQUENCE or re.fullmatch(r".* .*[sS]", title):
        name = PLAIN if options.column is None and not _are_evident_runs(cells) else ANY_NOTATION
    # Above short numbers, a word or a line right above them may head a column of flags.
    is_near = title and "-1" not in cells and (" " not in title or numbers[0] == header + 1)
    for block in under_notes(Block(cells, numbers, name), notes) if cells else ():
        block = unwrapped(block, options)
        first = block.cells[0][:100] if are_texts(block.cells) else ""
        is_headed = is_near and re.fullmatch('"?[01]{1,4}"?', first)
        if name is PLAIN and not options.format and (is_headed or re.search("[2-9]", first)):
            if fits(block, options):
                block = replace(block, name=ANY_NOTATION)
            elif is_headed:
                cause = "is no known name; if it heads sequences, give it as column (--column)"
                raise at_line(header, f"{brief(title)} {cause}")
        yield block


def _is_remark(line: str) -> bool:
    """Whether a line is a comment, or has only figures, as `L: 27 E: 37 (optimal)` has."""
    names = {name_of(figure["label"]).role for figure in FIGURE.finditer(line, 0, 1000)}
    rest = re.sub(r"\([^()]*\)", "", FIGURE.sub("", line[:1000])) if names else ""
    is_known = names - {None, Role.SEQUENCE} and not re.search(r"[-+\d]", rest)
    return bool(COMMENT.match(line) or is_known)


def _end_of_titles(lines: list[str]) -> tuple[int, int]:
    """How many lines are above the first row, and the number of the last title or else 0."""
    end = header = 0
    for number, line in enumerate(lines, 1):
        if _is_remark(line):
            end = number
        elif has_words(_WORDS_OF_ROWS.sub("", line.strip(',;"'))):
            end = header = number
        elif not RULE.fullmatch(line):
            break
        elif line and header == number - 1 > 0:  # Dashes that underline nothing may be a sequence.
            end = number
    return end, header


def _rows(lines: list[str], first: int, notes: list[Note], has_comments: bool) -> _Rows:
    """The rows and their numbers. The figures among them are added to the notes."""
    if not has_comments and {line[:1] for line in lines} <= _STARTS_OF_ROWS:  # As in long files.
        return lines, list(range(first, first + len(lines)))
    cells, numbers = [], []
    for number, line in enumerate(lines, first):
        if line[:1] not in _STARTS_OF_ROWS:
            if RULE.fullmatch(line):
                continue
            if _is_remark(line):
                notes += notes_in(line, number)
                continue
            if line[0] in ",;" and not lines[0][:1] == lines[-1][:1] == line[0]:
                raise at_line(number, "the first cell is empty; fill it in")
            if " " in line and has_words(_WORDS_OF_ROWS.sub("", line)):
                raise prose_error(line, number)
        if line.find("#") > 0:
            notes += notes_in(line[line.index("#") :], number)
            line = line.partition("#")[0].strip()
        cells.append(line)
        numbers.append(number)
    return cells, numbers


def _without_rules(rows: _Rows, dashes: set[str], options: Options) -> _Rows:
    """A line of dashes is a rule among bits or numbers, and a sequence among signs as long."""
    (cells, numbers), dashes = rows, set(filter(RULE.fullmatch, dashes))
    others = [place for place, cell in enumerate(cells) if cell not in dashes]
    if others and cells[others[0]].strip("+- ,;\"'\u2212"):
        return [cells[place] for place in others], [numbers[place] for place in others]
    lengths = {len(cells[place]) for place in others}
    if others and not options.format and (odd := [d for d in dashes if len(d) not in lengths]):
        cause = "these dashes may be a rule or a sequence; delete them, or give format (--format)"
        raise at_line(numbers[cells.index(odd[0])], cause)
    return cells, numbers


def _are_evident_runs(cells: list[str]) -> bool:
    """Whether the lines are run-lengths as `labs-rs convert` prints them, and not just numbers.

    Most must have six runs and a merit factor of 3, or else twelve runs as short as random ones.
    """
    words = [cell[:1000] for cell in cells[:20]] if all(map(_RUNS.fullmatch, cells)) else []
    evident = 0
    for word in words:
        spins = spins_of(word, format="run-length")
        is_good = len(word) >= 6 and merit_factor(spins) >= 3
        evident += is_good or (len(word) >= 12 and len(spins) <= 2.5 * len(word))
    return 2 * evident > len(words)
