"""What an exact search may use, and where it keeps its work. None of it changes the answer."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from ..basics import ProgressOption, checks
from .checkpoint import PathLike, checked_path
from .opencl import Device, DeviceOption, chosen_devices
from .state import WHOLE, checked_shard

if TYPE_CHECKING:
    # They load when they are needed, since `concurrent.futures` would slow `import labs_rs`.
    from concurrent.futures import Executor

    from .executor import Cluster

NO_DEVICE_WITH_EXECUTOR = (
    "the tasks of an executor or a Dask cluster cannot use a device. For the GPUs of several "
    "machines, give each job a shard with its own checkpoint, and merge those: "
    "labs-rs solve N --device gpu --shard I/COUNT --checkpoint I.json"
)


class DaskClient(Protocol):
    """The part of `distributed.Client` that a search uses."""

    def get_executor(self, **options: Any) -> Executor: ...


@dataclass(frozen=True, kw_only=True)
class Resources:
    """The options of those names of `ground_state`, checked.

    `time_limit` and `progress` are checked by the driver's `Stopper` and `Reporter`.
    """

    threads: int
    time_limit: float | None
    progress: ProgressOption
    checkpoint: Path | None
    shard: tuple[int, int] | None
    executor: Cluster | None
    devices: tuple[Device, ...]

    @classmethod
    def checked(
        cls,
        *,
        threads: int | None,
        time_limit: float | None,
        progress: ProgressOption,
        checkpoint: PathLike | None,
        shard: tuple[int, int] | None,
        executor: Executor | DaskClient | None,
        device: DeviceOption = None,
    ) -> Resources:
        if device is not None and executor is not None:
            raise ValueError(NO_DEVICE_WITH_EXECUTOR)
        shard = None if shard is None else checked_shard(shard)
        if shard not in (None, WHOLE) and checkpoint is None:
            raise ValueError(
                "a shard needs a checkpoint (--checkpoint), or `merge` could not use it"
            )
        return cls(
            threads=checks.thread_count(threads),
            time_limit=time_limit,
            progress=progress,
            checkpoint=None if checkpoint is None else checked_path(checkpoint),
            shard=shard,
            executor=None if executor is None else _cluster(executor),
            devices=chosen_devices(device),
        )


def _cluster(executor: Executor | DaskClient) -> Cluster:
    from .executor import Cluster

    return Cluster(executor)
