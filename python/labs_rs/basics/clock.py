"""The clock by which searches stop, report, save and estimate.

Call it as `clock.now()`, so that a test can put another in its place.
"""

import time

now = time.monotonic
