"""The OpenCL devices, and which of them a `device` option names."""

import atexit
import os
import time
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Literal

from .. import _core
from ..basics import checks, format_duration, printable, warn
from ..problems import Request
from .stopping import Stopper

HOW_TO_GET_ONE = (
    "Install the OpenCL driver of your GPU's maker, and on Linux the loader libOpenCL.so.1 "
    "(Debian's ocl-icd-libopencl1). In a container with an NVIDIA card, set "
    "OCL_ICD_VENDORS=libnvidia-opencl.so.1"
)


@dataclass(frozen=True)
class Device:
    """A device that a search can use.

    Attributes:
        index: Its place in `devices()`, by which `device` names it. The `Device` itself does too.
        name: As its driver gives it.
        kind: ``"gpu"``, or ``"cpu"`` for a processor that a driver such as PoCL offers.
        memory: In bytes.
    """

    __module__ = "labs_rs"

    index: int
    name: str
    kind: Literal["gpu", "cpu"]
    memory: int

    def __str__(self) -> str:
        return printable(f"{self.index}: {self.name} ({self.kind}, {self.memory / 1e9:.1f} GB)")


DeviceOption = Literal["gpu"] | int | Device | Iterable[int | Device] | None


def devices() -> list[Device]:
    """The OpenCL devices of this machine. The list is empty where there is no OpenCL.

    Only this call and the `device` option load OpenCL. A process that is forked afterwards cannot
    use it.
    """
    # PoCL's default method miscompiles the fold's kernels, and the device would fail its trial.
    os.environ.setdefault("POCL_WORK_GROUP_METHOD", "cbs")
    found = _core.devices()
    # NVIDIA's loader cuts this list of drivers short in place, so child processes would lose some.
    if drivers := os.environ.get("OCL_ICD_FILENAMES"):
        os.environ["OCL_ICD_FILENAMES"] = drivers
    return [
        Device(index, name, "gpu" if is_gpu else "cpu", memory)
        for index, (name, is_gpu, memory) in enumerate(found)
    ]


def chosen_devices(option: DeviceOption) -> tuple[Device, ...]:
    """Those that a user's `device` names. Only None names none."""
    if option is None:
        return ()
    indices = None if isinstance(option, str) and option == "gpu" else _indices(option)
    if not (known := devices()):
        raise ValueError(f"there is no OpenCL device here. {HOW_TO_GET_ONE}")
    listing = f"the devices are {'; '.join(map(str, known))}"
    if indices is None:
        if not (gpus := tuple(device for device in known if device.kind == "gpu")):
            raise ValueError(f"there is no GPU here; {listing}. {HOW_TO_GET_ONE}")
        return gpus
    if max(indices) >= len(known):
        raise ValueError(f"there is no device {max(indices)}; {listing}")
    return tuple(known[index] for index in indices)


def _indices(option: object) -> list[int]:
    if isinstance(option, str | bytes):
        raise ValueError(
            "device must be 'gpu', an index into devices() or a list of them, or None for the "
            f"processor alone, not {checks.brief(option)}"
        )
    given = option if isinstance(option, Iterable) else [option]
    numbers = (item.index if isinstance(item, Device) else item for item in given)
    indices = [checks.integer("the index of a device", number, 0, 2**16) for number in numbers]
    if not indices or len(set(indices)) < len(indices):
        raise ValueError(f"device must name at least one device, and none twice, not {indices}")
    return indices


def check_served(request: Request) -> None:
    """Refuse a search that no device can do. This touches no device."""
    _core.Fleet.check(request.problem)
    if request.method != "fold":
        raise ValueError(f"a device serves only method 'fold', not {request.method!r}")


def open_fleet(request: Request, chosen: tuple[Device, ...]) -> _core.Fleet | None:
    """Begin to open the devices for a search, if there are any."""
    if not chosen:
        return None
    check_served(request)
    return _core.Fleet(request.problem, to_open(chosen))


def to_open(chosen: tuple[Device, ...]) -> list[int]:
    """The indices by which the core opens the devices."""
    if chosen:
        _wait_for_compilers_at_exit(os.getpid())
    return [device.index for device in chosen]


def warn_if_unopened(user: _core.Fleet | _core.Walk, stopper: Stopper) -> None:
    """Say so if the time was up before the devices of a search could do anything."""
    if 0 < stopper.limit <= stopper.elapsed() and not user.is_open():
        warn(
            f"the time limit of {format_duration(stopper.limit)} ended while a device was still "
            "compiling or testing its kernels; give a longer limit"
        )


@cache
def _wait_for_compilers_at_exit(process: int) -> None:
    """A search that is stopped leaves a driver's compiler running, and an exit would crash it."""

    @atexit.register
    def wait() -> None:
        # A forked child inherits this function, but not the compiler's thread.
        while os.getpid() == process and _core.is_any_opening():
            time.sleep(0.01)
