"""The exact searches."""

from __future__ import annotations

from typing import TYPE_CHECKING, cast

from .. import _core
from ..basics import ProgressOption
from ..problems import Bound, Kind, Method, Request, Result, States
from ..runs import DaskClient, DeviceOption, Driver, PathLike, Resources
from ..sequences import SequenceLike

if TYPE_CHECKING:
    from concurrent.futures import Executor


def ground_state(
    n: int,
    *,
    skew: bool = False,
    periodic: bool = False,
    all_classes: bool = True,
    method: Method = "auto",
    bound: Bound = "combined",
    start: SequenceLike | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: ProgressOption = None,
    checkpoint: PathLike | None = None,
    shard: tuple[int, int] | None = None,
    executor: Executor | DaskClient | None = None,
    device: DeviceOption = None,
) -> Result:
    """Find every symmetry class of least energy, and prove that there is no other.

    The time grows exponentially with `n`; `estimate` tells what a length will cost.

    Args:
        n: The length, from 1 to 127, or to 191 with `skew`.
        skew: Search only the skew-symmetric sequences. `n` must be odd.
        periodic: Minimise the periodic energy, at an even `n` up to 84 or an odd one up to 63.
            A sequence that meets the lower bound is `proven` even if the search stops early, and
            the result's `all_classes` tells whether the list is complete.
        all_classes: With `periodic`, False asks for one optimal class, and so ends at that bound.
        method: ``"tree"``, ``"fold"`` (not with `skew`, and up to length 84), ``"match"`` (only
            with `skew`, and up to length 187), ``"orbits"`` (only with `periodic`, at odd lengths)
            or ``"auto"``. That picks the fastest from the problem alone, but resumes a checkpoint
            by the method that wrote it.
        bound: How the tree prunes: ``"combined"``, ``"mertens"`` or ``"none"``. The last two
            select the tree.
        start: A good sequence of length `n`. It gives the first bound, in place of most of
            the heuristic search that would run first. It cannot change the answer.
        threads: None uses every core open to the process.
        time_limit: Seconds after which the best so far is returned, unproven.
        progress: None shows a bar for a long search in a terminal or notebook, True shows it
            anywhere and False never. A callable is given a `Progress` ten times a second.
        checkpoint: A file that keeps the finished work. The same call resumes from it. With a
            checkpoint, SIGTERM saves the work and raises ``SystemExit(143)``. SIGHUP gives 129.
        shard: ``(index, count)``, with the index from 0 and a count of at most 100,000: do only
            that slice of the work. It needs a `checkpoint`, and `merge` joins those of the slices.
        executor: A `concurrent.futures.Executor` or Dask `Client` to run the work, in tasks of
            one thread each. `threads` then applies only to the search for the first bound.
        device: ``"gpu"`` for every GPU, or an index into `devices`, or several. The threads then
            feed those devices, which serve the fold for the energy at lengths from 30 to 84.

    Raises:
        Interrupted: On Ctrl-C, with the best so far.
        RuntimeError: If a device fails or computes wrongly. The checkpoint keeps the checked work.

    >>> result = ground_state(13)
    >>> result.energy, result.run_length, result.proven
    (6, '5221111', True)
    """
    kind = Kind.from_flags(skew=skew, periodic=periodic)
    request = Request.checked(kind, n, all_classes=all_classes, method=method, bound=bound)
    resources = Resources.checked(
        threads=threads,
        time_limit=time_limit,
        progress=progress,
        checkpoint=checkpoint,
        shard=shard,
        executor=executor,
        device=device,
    )
    return cast(Result, Driver(request, start, resources, any_method=method == "auto").run())


def low_energy_states(
    n: int,
    max_energy: int,
    *,
    skew: bool = False,
    periodic: bool = False,
    method: Method = "auto",
    bound: Bound = "combined",
    threads: int | None = None,
    time_limit: float | None = None,
    progress: ProgressOption = None,
    checkpoint: PathLike | None = None,
    shard: tuple[int, int] | None = None,
    executor: Executor | DaskClient | None = None,
    device: DeviceOption = None,
) -> States:
    """List every symmetry class whose energy is at most `max_energy`.

    The lengths and options are those of `ground_state`. More than ten million classes are a
    ValueError.

    >>> low_energy_states(13, 18).energies.tolist()
    [6, 14, 14, 14, 18, 18]
    """
    if max_energy is None:
        raise TypeError("max_energy must be an integer, not None")
    kind = Kind.from_flags(skew=skew, periodic=periodic)
    request = Request.checked(kind, n, max_energy=max_energy, method=method, bound=bound)
    resources = Resources.checked(
        threads=threads,
        time_limit=time_limit,
        progress=progress,
        checkpoint=checkpoint,
        shard=shard,
        executor=executor,
        device=device,
    )
    return cast(States, Driver(request, None, resources, any_method=method == "auto").run())


def minimize_peak_sidelobe(
    n: int,
    *,
    all_classes: bool = True,
    method: Method = "auto",
    start: SequenceLike | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: ProgressOption = None,
    checkpoint: PathLike | None = None,
    shard: tuple[int, int] | None = None,
    executor: Executor | DaskClient | None = None,
) -> Result:
    """Find the least peak sidelobe level and every class that has it, lowest energy first.

    A level of 4 has tens of thousands of classes. With ``all_classes=False`` the search only proves
    that the level below is empty, which is far quicker, and returns one sequence. `method` is
    ``"tree"``, ``"fold"`` (up to length 84) or ``"auto"``. The lengths and other options are those
    of `ground_state`, without `device`.

    >>> minimize_peak_sidelobe(11).peak_sidelobe
    1
    """
    kind = Kind.from_flags("peak_sidelobe")
    request = Request.checked(kind, n, all_classes=all_classes, method=method)
    resources = Resources.checked(
        threads=threads,
        time_limit=time_limit,
        progress=progress,
        checkpoint=checkpoint,
        shard=shard,
        executor=executor,
    )
    return cast(Result, Driver(request, start, resources, any_method=method == "auto").run())


def backend() -> str:
    """The vector instructions in use: ``"avx512"``, ``"avx2"``, ``"neon"`` or ``"portable"``.

    It is the widest that the processor has, unless the environment variable LABS_RS_BACKEND
    names another. Naming one that the processor lacks is a ValueError.
    """
    return _core.backend()
