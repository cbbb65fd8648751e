"""What runs a long search: the driver, devices, stopping, checkpoints, executors and merging."""

from . import first_bound
from .checkpoint import PathLike
from .class_cap import refuse_too_many_classes
from .driver import Driver
from .merging import merge
from .opencl import (
    HOW_TO_GET_ONE,
    Device,
    DeviceOption,
    check_served,
    chosen_devices,
    devices,
    open_fleet,
    to_open,
    warn_if_unopened,
)
from .resources import NO_DEVICE_WITH_EXECUTOR, DaskClient, Resources
from .stopping import Stopper, Terminated, sigterm_exits

__all__ = [
    "HOW_TO_GET_ONE",
    "NO_DEVICE_WITH_EXECUTOR",
    "DaskClient",
    "Device",
    "DeviceOption",
    "Driver",
    "PathLike",
    "Resources",
    "Stopper",
    "Terminated",
    "check_served",
    "chosen_devices",
    "devices",
    "first_bound",
    "merge",
    "open_fleet",
    "refuse_too_many_classes",
    "sigterm_exits",
    "to_open",
    "warn_if_unopened",
]
