"""Joining the checkpoints of shards into one answer."""

import os
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from ..basics import checks, paths_of_pattern
from ..problems import Origin, Ranges, Result, States, shard_units, summed_origins
from .checkpoint import PathLike, checked_path
from .levels import ALL_AT_ONCE
from .state import WHOLE, Coverage, State


def merge(checkpoints: Iterable[PathLike] | PathLike) -> Result | States:
    """Combine the checkpoints of one problem's shards. The files are only read.

    A folder stands for its ``.json`` files, and a pattern such as ``n70/*.json`` for its matches.
    Their order, repeats and first bounds do not matter. The result is proven if together they
    finished every unit of work. Otherwise `owed_shards` lists the shards still to be run; if
    the files split the work in several ways, it lists those of the finest split. `origins`
    tells which builds and processors did the work. The cap on classes is that of
    `low_energy_states`.
    """
    from .checkpoint_format import load

    if isinstance(checkpoints, str | os.PathLike):
        checkpoints = [checkpoints]
    if not isinstance(checkpoints, Iterable):
        raise TypeError(f"checkpoints must be a list of paths, not {checks.brief(checkpoints)}")
    paths = [path for given in checkpoints for path in _files(checked_path(given))]
    if not paths:
        raise ValueError("there are no checkpoints to merge")

    total: State | None = None
    coverages: list[Coverage] = []
    # Copies of a shard's file, old or new, count once.
    effort: dict[tuple[int, int], tuple[int, float]] = {}
    most_units: Counter[tuple[tuple[int, int], Origin]] = Counter()
    for path in paths:
        state = load(path)
        total = total or State.fresh(state.request, WHOLE)
        if difference := state.request.difference(total.request):
            if replace(state.request, method=total.request.method) == total.request:
                difference += ". Methods divide the work differently, so name one for every shard"
            raise ValueError(f"{path} is for another problem than {paths[0]}: {difference}")
        total.finds.add(state.finds.rows()[0])
        coverages.append(state.coverage())
        effort[state.shard] = max(
            effort.get(state.shard, (0, 0.0)), (state.nodes, state.wall_seconds)
        )
        for origin in state.origins:
            key = state.shard, replace(origin, units=0)
            most_units[key] = max(most_units[key], origin.units)

    assert total is not None
    total.levels, threshold = ALL_AT_ONCE, total.finds.threshold
    total.finished = Ranges(
        units for coverage in coverages for units in coverage.settled(threshold)
    )
    return total.request.answer(
        total.finds,
        complete=total.proven(),
        proven=total.proven(),
        nodes=sum(nodes for nodes, _ in effort.values()),
        seconds=sum(sorted(seconds for _, seconds in effort.values())),
        origins=summed_origins(
            replace(origin, units=most) for (_, origin), most in most_units.items()
        ),
        owed_shards=_owed_shards(total, max(count for _, count in effort)),
    )


def _files(path: Path) -> list[Path]:
    if path.is_dir():
        if not (files := sorted(path.glob("*.json"))):
            raise ValueError(f"the folder {path} holds no checkpoint named *.json")
        return files
    names = [] if path.exists() else paths_of_pattern(str(path))
    return [Path(name) for name in names if not name.endswith((".lock", ".tmp"))] or [path]


def _owed_shards(total: State, count: int) -> tuple[tuple[int, int], ...]:
    units, settled = total.search.units, total.settled()
    return tuple(
        (index, count) for index in range(count) if shard_units(units, index, count) - settled
    )
