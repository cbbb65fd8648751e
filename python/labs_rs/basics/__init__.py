"""What every other folder needs: checks of arguments, paths, and the reporting of progress."""

from . import checks
from .checks import brief, choice, flag, integer, optional_import, real, thread_count
from .paths import matching, naming, output_file, patiently, replacing
from .progress import Job, Progress, ProgressOption, Reporter, format_duration, wait_for

__all__ = [
    "Job",
    "Progress",
    "ProgressOption",
    "Reporter",
    "brief",
    "checks",
    "choice",
    "flag",
    "format_duration",
    "integer",
    "matching",
    "naming",
    "optional_import",
    "output_file",
    "patiently",
    "real",
    "replacing",
    "thread_count",
    "wait_for",
]
