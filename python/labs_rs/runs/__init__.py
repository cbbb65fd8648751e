"""What runs a long search: the driver, stopping, checkpoints, executors and merging."""

from . import first_bound
from .checkpoint import PathLike
from .class_cap import refuse_too_many_classes
from .driver import Driver
from .merging import merge
from .resources import DaskClient, Resources
from .stopping import Stopper, Terminated, sigterm_exits

__all__ = [
    "DaskClient",
    "Driver",
    "PathLike",
    "Resources",
    "Stopper",
    "Terminated",
    "first_bound",
    "merge",
    "refuse_too_many_classes",
    "sigterm_exits",
]
