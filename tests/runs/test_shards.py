"""Shards cover the work once, and merge to the answer of a single run."""

import shutil
import sys
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from labs_rs import best_known, ground_state, low_energy_states, merge
from labs_rs.problems import Ranges, shard_units
from searching import SEARCHES, classes

seeded = settings(derandomize=True, deadline=None, database=None)
range_lists = st.lists(st.tuples(st.integers(0, 40), st.integers(0, 40)))


def members(ranges):
    return [unit for start, stop in ranges for unit in range(start, stop)]


def run_shards(search, folder, count, indices=None, **options):
    paths = {index: folder / f"{index}-of-{count}.json" for index in indices or range(count)}
    for index, path in paths.items():
        result = search(shard=(index, count), checkpoint=path, **options)
        assert (result.complete, result.proven) == ("time_limit" not in options, False)
    return list(paths.values())


@seeded
@given(st.integers(1, 2**60) | st.integers(1, 500), st.integers(1, 300))
def test_any_split_covers_every_unit_once(units, count):
    shards = [shard_units(units, index, count) for index in range(count)]
    sizes = [shard.size() for shard in shards]
    assert list(Ranges(part for shard in shards for part in shard)) == [(0, units)]
    assert sum(sizes) == units
    assert max(sizes) - min(sizes) <= 1


@seeded
@given(range_lists, range_lists, st.integers(0, 50))
def test_ranges_behave_as_sets(a, b, count):
    first, second = set(members(a)), set(members(b))
    assert members(Ranges(a) | b) == sorted(first | second)
    assert members(Ranges(a) - Ranges(b)) == sorted(first - second)
    assert members(Ranges(a).first(count)) == sorted(first)[:count]
    assert Ranges(a).size() == len(first)


@pytest.mark.parametrize("search", SEARCHES)
def test_merging_ignores_order_and_repeats(tmp_path, search):
    paths = run_shards(SEARCHES[search], tmp_path, 5)
    merged = merge(paths)
    assert (merged.proven, merged.owed_shards) == (True, ())
    assert classes(merged) == classes(SEARCHES[search]())
    assert merge([*paths[::-1], shutil.copy(paths[1], tmp_path / "copy"), paths[0]]) == merged


def test_shards_from_different_bounds_merge_exactly(tmp_path):
    record = best_known(34)
    for index, start in enumerate([[1] * 34, record.sequence, None, [1, -1] * 17]):
        ground_state(34, start=start, shard=(index, 4), checkpoint=tmp_path / f"{index}.json")
    merged = merge(tmp_path.glob("*.json"))
    assert (classes(merged), merged.proven) == (classes(record), True)


def test_missing_and_unfinished_shards_are_named(tmp_path):
    paths = run_shards(SEARCHES["fold"], tmp_path, 6, [0, 2, 5])
    paths += run_shards(SEARCHES["fold"], tmp_path, 6, [3], time_limit=0)
    merged = merge(paths)
    assert (merged.complete, merged.proven) == (False, False)
    assert merged.owed_shards == ((1, 6), (3, 6), (4, 6))
    assert "unproven: shards owed: 1,3-4 of 6" in repr(merged)
    assert merge(paths + run_shards(SEARCHES["fold"], tmp_path, 6, [1, 3, 4])).proven


def test_a_shard_can_be_split_further(tmp_path):
    paths = run_shards(SEARCHES["fold"], tmp_path, 2, [0])
    paths += run_shards(SEARCHES["fold"], tmp_path, 4, [2])
    assert merge(paths).owed_shards == ((3, 4),)
    assert merge(paths + run_shards(SEARCHES["fold"], tmp_path, 4, [3])).proven


def test_shards_of_two_methods_are_refused_with_the_remedy(tmp_path):
    paths = run_shards(SEARCHES["skew"], tmp_path, 2, [0])
    paths += run_shards(SEARCHES["skew"], tmp_path, 2, [1], method="match")
    with pytest.raises(ValueError, match=r"method='match', not 'tree'.*name one for every shard"):
        merge(paths)


def test_more_shards_than_units(tmp_path):
    for index in range(20):
        assert ground_state(4, shard=(index, 20), checkpoint=tmp_path / f"{index}.json").complete
    merged = merge(tmp_path.glob("*.json"))
    assert (classes(merged), merged.proven) == (classes(best_known(4)), True)


@pytest.mark.slow
def test_merge_is_linear_in_its_files(tmp_path):
    def lines_run(paths):
        def trace(*_):
            lines[0] += 1
            return trace

        lines, previous = [0], sys.gettrace()
        sys.settrace(trace)
        try:
            assert len(merge(paths).owed_shards) == 2000 - len(paths)
        finally:
            sys.settrace(previous)
        return lines[0]

    paths = run_shards(
        partial(ground_state, 36, method="tree", start=best_known(36).sequence),
        tmp_path,
        2000,
        range(0, 2000, 5),
    )
    few, some, many = (lines_run(paths[:: 400 // count]) for count in (1, 100, 400))
    assert many - few < 4.5 * (some - few)


def test_merge_refuses_what_does_not_belong_together(tmp_path):
    for energy in (30, 34):
        low_energy_states(20, energy, checkpoint=tmp_path / f"{energy}.json")
    with pytest.raises(ValueError, match=r"34\.json is for another problem.*max_energy=34, not 30"):
        merge([tmp_path / "30.json", tmp_path / "34.json"])
    with pytest.raises(ValueError, match="no checkpoints"):
        merge([])
    with pytest.raises(FileNotFoundError, match="absent"):
        merge([tmp_path / "absent.json"])
    with pytest.raises(TypeError, match="list of paths"):
        merge(None)
