"""What every other folder needs: checks of arguments, and the reporting of progress."""

from . import checks
from .checks import brief, choice, flag, integer, optional_import, real, thread_count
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
    "optional_import",
    "real",
    "thread_count",
    "wait_for",
]
