"""What every other folder needs: checks of arguments, paths, messages and progress."""

from . import checks
from .checks import brief, choice, flag, integer, optional_import, real, thread_count
from .messages import ErrorStream, drop_unwritten, printable, warn
from .paths import check_room, check_writable, matching, naming, output_file, patiently, replacing
from .progress import Job, Progress, ProgressOption, Reporter, format_duration, wait_for

__all__ = [
    "ErrorStream",
    "Job",
    "Progress",
    "ProgressOption",
    "Reporter",
    "brief",
    "check_room",
    "check_writable",
    "checks",
    "choice",
    "drop_unwritten",
    "flag",
    "format_duration",
    "integer",
    "matching",
    "naming",
    "optional_import",
    "output_file",
    "patiently",
    "printable",
    "real",
    "replacing",
    "thread_count",
    "wait_for",
    "warn",
]
