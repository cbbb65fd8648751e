"""Sequences that are not a row each: a value a row, wrapped lines, and codes in columns."""

from contextlib import suppress

import numpy as np

from ..basics import brief
from ..sequences import is_single_value, merit_factor, plain_spins
from .blocks import Block, Options, Rows, at_line
from .cells import are_texts, is_matrix, notation_of
from .names import PLAIN, Role

_PLAIN_NOTATIONS = (None, "plain", "signs", "spins", "bits", "qoblib")
# Editors and programs wrap lines at these widths.
_WRAPPING_WIDTHS = (32, 40, 50, 60, 64, 70, 72, 76, 80, 100)
# Nobody lists many sequences this short, and shots do not have columns with this merit factor.
_NARROW, _GOOD_MERIT, _CODE_LENGTHS = 3, 2, range(11, 20_000)


def has_a_value_a_row(block: Block, options: Options) -> bool:
    """Whether the cells are single spins or bits of one sequence, judged by the first few."""
    firsts = block.cells[:9] if are_texts(block.cells) else []
    are_values = len(firsts) > 1 and 2 * sum(map(is_single_value, firsts)) > len(firsts)
    is_plain = notation_of(block, options) in _PLAIN_NOTATIONS
    return are_values and is_plain and block.length(options.n) != 1


def with_values_joined(block: Block, options: Options) -> Block:
    """A block with a value a row as one sequence. Any other block stays as it is."""
    cells = block.cells
    if not (are_texts(cells) and has_a_value_a_row(block, options)):
        return block
    if strays := {cell for cell in set(cells) if not is_single_value(cell)}:
        place = next(place for place, cell in enumerate(cells) if cell in strays)
        raise at_line(block.lines[place], f"{brief(cells[place])} is not a spin; correct it")
    gaps = np.flatnonzero(np.diff(block.lines) > 1)
    is_confirmed = block.note(Role.ENERGY) or block.length(options.n) == len(cells)
    if 0 < len(gaps) < len(cells) - 1 and not is_confirmed:
        cause = "this gap may part two sequences; put a line such as `# N = 13` above each"
        raise at_line(block.lines[gaps[0]] + 1, cause)
    figures = block.part(0, 1).figures
    text = " ".join(cell.strip(",; \t") for cell in cells)
    return Block([text], block.lines[:1], PLAIN, figures, block.notes)


def unwrapped(block: Block, options: Options) -> Block:
    """The lines as one sequence, if that has the length which is stated or mentioned."""
    cells, mention = block.cells, block.note(Role.MENTION)
    if not are_texts(cells) or len(cells) < 2 or has_a_value_a_row(block, options):
        return block
    n = block.length(options.n) or (int(mention.value) if mention else None)
    if n and len(cells) <= n and notation_of(block, options) in _PLAIN_NOTATIONS:
        with suppress(ValueError):
            if (spins := plain_spins(" ".join(cells), n)) is not None:
                return Block([spins], block.lines[:1], notes=block.notes)
    width, is_told = len(cells[0]), n or options.format or is_matrix(cells)
    is_cut = width in _WRAPPING_WIDTHS and len(cells) > 2 and len(cells[-1]) < width
    if is_cut and not is_told and set(map(len, cells[:-1])) == {width}:
        cause = "these may be the wrapped lines of one sequence; give n (--n), or if not, format"
        raise at_line(block.lines[0], cause)
    return block


def has_codes_in_columns(rows: Rows, n: int | None, line: int) -> bool:
    """Whether the sequences of a matrix are its columns. Where that is in doubt, it is refused."""
    height, width = rows.shape if isinstance(rows, np.ndarray) else (0, 0)
    if n is not None or width < 2:
        return n == height != width or (n is None and width == 1)
    merits = map(merit_factor, np.transpose(rows))
    are_good = width < height in _CODE_LENGTHS and all(merit >= _GOOD_MERIT for merit in merits)
    if are_good or (width <= _NARROW and height > _NARROW + 1):
        cause = f"{height} sequences of {width} spins, or one of {height} in each column"
        raise at_line(line, f"the matrix may hold {cause}; give n (--n)")
    return False
