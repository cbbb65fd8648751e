"""The main thresholds of the judge. `test_thresholds.py` has files on both sides of each."""

# Readings are compared on this many rows, for speed. The one that is taken must fit all rows.
PROBE = 20
# At most this many cells of a row are tried as its sequence. Each try reads `PROBE` rows.
MOST_COLUMNS = 16
# The most cells before or after the sequence in a row with no header. Four allow for an index, a
# length, an energy and a merit factor.
MOST_AT_AN_END = 4

# Fewer zeros and ones than this are as likely to be a number, or flags.
FEWEST_BITS = 5
# A stated length or energy confirms only a sequence this long. A shorter one may match by chance.
SHORTEST_CONFIRMED = 5
# Digits such as 5221111 are evidently a run-length if their sequence has at least this merit factor
# and length. An arbitrary number seldom does.
GOOD_MERIT = 3.0
SHORTEST_GOOD = 11
# So are digits that give this many runs, if three quarters of the runs are 1, 2 or 3 long.
MANY_RUNS = 12
# Numbers that are mostly above this are more likely figures or indices than runs. The runs of a
# random sequence are 2 long on average, and those of a good one about the same.
LONGEST_USUAL_RUN = 4

# Nobody lists sequences this short. So in a tall matrix with no more columns than this, the columns
# are likely to be the sequences.
NARROW = 3
# The same holds if every column has this merit factor. That of a random column is about 1.
GOOD_COLUMN_MERIT = 2.0
# Editors and programs wrap lines at these widths.
WRAPPING_WIDTHS = (32, 40, 50, 60, 64, 70, 72, 76, 80, 100)
# Programs do not wrap lines narrower than this. So shorter rows of one length are separate shots,
# and are never joined into several sequences of length n.
SHORTEST_WRAPPED = 32

# The fewest binary variables that make a sequence, unless they have a usual name such as x or s.
# Fewer are taken for other switches of the model.
FEWEST_VARIABLES = 3
# Solvers call a value whole if it is within 1e-5 or 1e-6 of a whole number.
SPIN_TOLERANCE = 1e-4
# A solver's objective has that error too, so a figure with decimals may be off by about this share.
FIGURE_TOLERANCE = 1e-5
