"""Every number by which the judge weighs a reading. `test_thresholds.py` holds each in place."""

# Readings are compared on this many rows, for speed. The one that is taken must fit all rows.
PROBE = 20
# So many cells of a row are tried as its sequence. Each try takes a pass over the probed rows.
MOST_COLUMNS = 16
# A bare row has at most an index, a length, an energy and a merit factor at either end.
MOST_AT_AN_END = 4

# Fewer zeros and ones than this are as likely to be a number, or flags.
FEWEST_BITS = 5
# A shorter sequence has a given length or energy by chance.
SHORTEST_CONFIRMED = 5
# Few numbers that are no run-lengths reach this merit factor and length when read as one.
GOOD_MERIT = 3.0
SHORTEST_GOOD = 11
# Fewer still have this many digits, with no 0 and three quarters of them 1, 2 or 3.
MANY_RUNS = 12
# The runs of a random sequence are 2 long on average, and those of a good one about the same.
LONGEST_USUAL_RUN = 4

# Nobody lists sequences this short, so a tall matrix with such rows has them in its columns.
NARROW = 3
# Nor are random columns this good: their merit factor is about 1.
GOOD_COLUMN_MERIT = 2.0
# Editors and programs wrap lines at these widths.
WRAPPING_WIDTHS = (32, 40, 50, 60, 64, 70, 72, 76, 80, 100)
# Even rows that are shorter than any of those are shots, even if they add up to several times n.
SHORTEST_WRAPPED = 32

# Under a name other than x or s, fewer binary variables than this are switches of a model.
FEWEST_VARIABLES = 3
# Solvers call a value whole if it is within 1e-5 or 1e-6 of a whole number.
SPIN_TOLERANCE = 1e-4
# Their objective inherits that error, in proportion to its size.
FIGURE_TOLERANCE = 1e-5
