"""What every other folder needs: checks of arguments, paths, messages and progress."""

from . import checks, clock
from .checks import brief, choice, flag, integer, optional_import, real, thread_count
from .messages import ErrorStream, drop_unwritten, format_duration, printable, warn
from .paths import (
    CHECKPOINT_FORMAT,
    begins_a_checkpoint,
    check_room,
    check_writable,
    naming,
    output_file,
    paths_of_pattern,
    patiently,
    replacing,
)
from .progress import Progress, ProgressOption, Reporter
from .waiting import Background, wait_for

__all__ = [
    "CHECKPOINT_FORMAT",
    "Background",
    "ErrorStream",
    "Progress",
    "ProgressOption",
    "Reporter",
    "begins_a_checkpoint",
    "brief",
    "check_room",
    "check_writable",
    "checks",
    "choice",
    "clock",
    "drop_unwritten",
    "flag",
    "format_duration",
    "integer",
    "naming",
    "optional_import",
    "output_file",
    "paths_of_pattern",
    "patiently",
    "printable",
    "real",
    "replacing",
    "thread_count",
    "wait_for",
    "warn",
]
