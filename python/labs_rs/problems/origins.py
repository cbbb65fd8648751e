"""What computed a result: the builds, processors and devices behind its units of work."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from functools import cache
from typing import Any

from .. import _core
from ..basics import printable

_processor = cache(_core.processor)


@dataclass(frozen=True)
class Origin:
    """All the work that one build did with one back end on one model of processor and device.

    Attributes:
        units: The units of work that it searched to their end. A search that goes through the
            peak sidelobe levels counts a unit once at each level.
        version: Of labs-rs. It is None, as are the rest, for work that was saved before 0.2.0.
        commit: What the build was made from, or None where it did not know. It ends in
            ``-dirty`` if the checkout had uncommitted changes.
        backend: As `labs_rs.backend` names it.
        processor: As the operating system names it, or None where that gives no name.
        device: The name of the device that the processor fed, or None for the processor alone.
    """

    __module__ = "labs_rs"

    units: int
    version: str | None = None
    commit: str | None = None
    backend: str | None = None
    processor: str | None = None
    device: str | None = None

    @classmethod
    def here(cls) -> "Origin":
        """This process, with no units yet."""
        return cls(0, _core.__version__, _core.COMMIT, _core.backend(), _processor())

    def to_dict(self) -> dict[str, Any]:
        """The attributes, with `device` only where there is one."""
        return {name: value for name, value in asdict(self).items() if name != "device" or value}

    def __str__(self) -> str:
        units = f"{self.units:,} unit{'s' * (self.units != 1)}"
        if self.version is None:
            return f"{units} of unknown origin, saved before labs-rs 0.2.0"
        build = build_name(self.version, self.commit)
        text = f"{units} by {build}, {self.backend} on {self.processor or 'an unknown processor'}"
        if self.device is not None:
            text += f" with the device {self.device}"
        # The names come from a file, and must not steer a terminal.
        return printable(text)


def build_name(version: str, commit: str | None) -> str:
    """
    >>> build_name("0.2.0", "0123456789ab"), build_name("0.2.0", None)
    ('labs-rs 0.2.0 (commit 0123456789ab)', 'labs-rs 0.2.0')
    """
    return f"labs-rs {version}" + (f" (commit {commit})" if commit else "")


def summed_origins(origins: Iterable[Origin]) -> tuple[Origin, ...]:
    """Add up the units of origins that differ in nothing else, and put the largest first.

    So the list grows with the builds and the models of hardware, and not with runs or workers.
    """
    units: Counter[Origin] = Counter()
    for origin in origins:
        units[replace(origin, units=0)] += origin.units
    summed = [replace(origin, units=count) for origin, count in units.items() if count]
    return tuple(sorted(summed, key=lambda origin: (-origin.units, str(origin))))
