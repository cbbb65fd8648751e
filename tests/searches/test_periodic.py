"""The periodic problem, from the definition to the command."""

import itertools
import json
import math

import labs_rs
import numpy as np
import pytest
from labs_rs import best_known, ground_state, heuristic_search, low_energy_states
from labs_rs.problems import Kind
from labs_rs.records import lengths_on_record
from searching import classes


def images(spins):
    n = len(spins)
    signs = [np.ones(n, int)] + [(-1) ** np.arange(n)] * (n % 2 == 0)
    return {
        tuple((negation * sign * spins[(u * np.arange(n) + t) % n]).tolist())
        for u, t, sign, negation in itertools.product(range(1, n + 1), range(n), signs, (1, -1))
        if math.gcd(u, n) == 1
    }


@pytest.mark.parametrize("n", [1, 2, 6, 9, 12, 13, 20])
def test_orbit_and_canonical_follow_the_definition(n):
    spins = np.random.default_rng(n).choice([1, -1], n)
    expected = sorted(map(list, images(spins)), reverse=True)
    assert labs_rs.orbit(spins, periodic=True).tolist() == expected
    assert labs_rs.canonical(spins, periodic=True).tolist() == expected[0]


@pytest.mark.parametrize("n", [7, 12, 17, 18])
def test_the_orbits_of_the_states_add_up_to_brute_force(n):
    energies = labs_rs.energy(np.arange(2**n)[:, None] >> np.arange(n) & 1, periodic=True)
    threshold = int(energies.min()) + 150
    states = low_energy_states(n, threshold, periodic=True)
    sizes = [len(labs_rs.orbit(row, periodic=True)) for row in states.sequences]
    assert (states.proven, states.periodic) == (True, True)
    assert np.array_equal(
        np.repeat(states.energies, sizes), np.sort(energies[energies <= threshold])
    )


@pytest.mark.slow
@pytest.mark.parametrize("n", [*range(2, 39), 40, 42, 44, 46, 48, 50, 52])
def test_ground_states_are_those_of_the_table(n):
    result, record = ground_state(n, periodic=True), best_known(n, periodic=True)
    assert (result.proven, result.all_classes, record.proven) == (True, True, True)
    assert classes(result) == classes(record)
    assert result.energy == record.energy == labs_rs.energy(result.sequence, periodic=True)
    assert result.peak_sidelobe == labs_rs.peak_sidelobe(result.sequence, periodic=True)


@pytest.mark.parametrize(("n", "energy"), [(59, 58), (63, 62), (82, 324)])
def test_the_lower_bound_proves_the_energy_but_not_the_list(n, energy, tmp_path, clock):
    def progress(report):
        clock.seconds += 60 * (report.best == energy)

    options = {"time_limit": 60, "progress": progress, "checkpoint": tmp_path / "all.json"}
    stopped = ground_state(n, periodic=True, **options)
    one = ground_state(n, periodic=True, all_classes=False, checkpoint=tmp_path / "one.json")
    merged = labs_rs.merge(tmp_path / "all.json"), labs_rs.merge(tmp_path / "one.json")
    for result in (stopped, one, *merged):
        assert (result.energy, result.proven, result.all_classes) == (energy, True, False)
        assert "may not be complete" in str(result)
    assert (merged[0].owed_shards, merged[1].owed_shards) == (((0, 1),), ())
    assert (stopped.complete, one.complete) == (False, True)
    assert labs_rs.estimate(n, periodic=True, all_classes=False).high == 0, "it samples no unit"


def test_above_the_lower_bound_only_a_finished_search_proves():
    assert not ground_state(45, periodic=True, time_limit=0.1).proven
    assert not heuristic_search(45, periodic=True, time_limit=0.1).proven
    one = ground_state(27, periodic=True, all_classes=False)
    assert (one.energy, one.proven, one.all_classes, len(one.sequences)) == (74, True, False, 1)


@pytest.mark.slow
def test_the_heuristic_reaches_the_table_and_constructs_its_long_rows():
    for n in lengths_on_record(Kind.from_flags(periodic=True)):
        # The rows at 76 and 80 come from the exact search, and have no construction.
        if n % 2 or (n > 72 and n not in (76, 80)):
            energy, seconds = best_known(n, periodic=True).energy, 0 if n > 72 else None
            result = heuristic_search(n, periodic=True, target=energy, time_limit=seconds, seed=1)
            assert result.energy == energy
            assert result.proven or n < 72


@pytest.mark.parametrize(
    ("n", "energy"),
    [(323, 322), (1023, 1022), (2**17 - 1, 2**17 - 2), (3**7 - 1, 4 * 3**7 - 8), (1009, 5 * 1008)],
)
def test_long_constructions(n, energy):
    result = heuristic_search(n, periodic=True, time_limit=0)
    assert labs_rs.energy(result.sequence, periodic=True) == result.energy == energy


@pytest.mark.slow
def test_a_large_field_is_built():
    result = heuristic_search(1009**2 - 1, periodic=True, time_limit=0)
    assert result.peak_sidelobe == 4


def test_merge_and_resume_refuse_a_mixture(tmp_path):
    for index, periodic in enumerate((False, True)):
        ground_state(24, periodic=periodic, shard=(index, 2), checkpoint=tmp_path / f"{index}.json")
    with pytest.raises(ValueError, match="periodic=True, not False"):
        labs_rs.merge(tmp_path)
    with pytest.raises(ValueError, match="periodic=True, not False"):
        ground_state(24, shard=(1, 2), checkpoint=tmp_path / "1.json")


@pytest.mark.parametrize(
    ("call", "n", "options", "cause"),
    [
        (ground_state, 13, {"skew": True}, "skew does not go"),
        (heuristic_search, 13, {"skew": True}, "skew does not go"),
        (best_known, 13, {"skew": True}, "skew does not go"),
        (heuristic_search, 13, {"objective": "peak_sidelobe"}, "does not go with periodic"),
        (labs_rs.estimate, 13, {"objective": "peak_sidelobe"}, "does not go with periodic"),
        (ground_state, 13, {"method": "fold"}, "even lengths up to 84, not 13; use 'orbits'"),
        (ground_state, 14, {"method": "tree"}, "not the periodic energy; use 'fold'"),
        (ground_state, 14, {"bound": "mertens"}, "bound"),
        (ground_state, 65, {}, "odd lengths up to 63, not 65; only the heuristic"),
        (ground_state, 86, {}, "even lengths up to 84"),
        (low_energy_states, 60, {"max_energy": 5000}, "lower max_energy"),
        (labs_rs.orbit, [1] * 513, {}, "512 spins"),
        (labs_rs.canonical, [1] * 8193, {}, "8,192 spins"),
    ],
)
def test_what_is_not_served_says_why(call, n, options, cause):
    with pytest.raises(ValueError, match=cause):
        call(n, periodic=True, **options)


@pytest.mark.parametrize("form", [[], ["--json"]])
@pytest.mark.parametrize(("command", "n"), [("solve", "4"), ("solve", "21"), ("heuristic", "23")])
def test_a_saved_result_is_checked_and_taken_as_a_start(run, tmp_path, command, n, form):
    saved = run(command, n, "--periodic", *form).out
    assert json.loads(saved)["periodic"] if form else "periodic" in saved
    (tmp_path / "saved").write_text(saved)
    assert not run("check", "saved", "--strict").err
    assert run("convert", "saved").out.count("\n") == len(
        best_known(int(n), periodic=True).sequences
    )
    assert "known record" in run("check", "saved", "--strict", "--periodic").out
    report = json.loads(run("check", "saved", "--periodic", "--json").out.splitlines()[0])
    record = json.loads(run("best", n, "--periodic", "--json").out)
    assert (report["energy"], report["periodic"]) == (record["energy"], record["periodic"])
    assert "periodic" in run("estimate", n, "--periodic", "--start", "saved").out


def test_check_judges_periodic_figures(run):
    table = "N,E\n13,12\n13,6\n13,28\n"
    lines = run("check", "--periodic", "--strict", stdin=table, status=1).out.splitlines()
    assert [line.split(": ")[2].split()[0] for line in lines] == ["equals", "impossible;", "16"]
    wrong = run("check", "--periodic", "--strict", stdin="energy,signs\n2,+++-+\n", status=1)
    assert "have energy 4" in wrong.err
    assert not run("check", "--strict", stdin=run("best", "31-33", "--periodic").out).err
    assert "same class as" in run("check", "--periodic", "+++--+-", "++--+-+").out


@pytest.mark.parametrize("n", [4, 13, 5000])
def test_the_merit_factor_is_that_of_a_result(n):
    ring = heuristic_search(n, periodic=True, time_limit=0)
    assert labs_rs.merit_factor(ring.sequence, periodic=True) == ring.merit_factor
    assert labs_rs.merit_factor(ring.sequences, periodic=True).tolist() == [ring.merit_factor]
    assert ring.merit_factor == (n * n / ring.energy if ring.energy else math.inf)
    with pytest.raises(TypeError, match="periodic"):
        labs_rs.merit_factor(ring.sequence, periodic="no")


# +++-+ has the energy 2, and the periodic energy 4.
STATING = {
    "comment": "# periodic: {word}\nE,sequence\n{energy},00010\n",
    "column": "E,periodic,sequence\n{energy},{flag},00010\n",
    "column of bits": "E,is_periodic,sequence\n{energy},{bit},00010\n",
    "line": "periodic={flag} energy={energy}\n+++-+\n",
    "JSON": '{{"periodic":{json},"energy":{energy},"sequence":"+++-+"}}',
    "outer JSON": '{{"periodic"\n: {json}, "runs": [{{"energy": {energy}, "sequence": "+++-+"}}]}}',
    "XML": "<r><periodic>{json}</periodic><E>{energy}</E><sequence>+++-+</sequence></r>",
    "comment, no sequence": "# periodic: {word}\nN,E\n5,{energy}\n",
    "outer JSON, no sequence": '{{"periodic": {json}, "runs": [{{"n": 5, "energy": {energy}}}]}}',
    "line, no sequence": "periodic: {json}\nN,E\n5,{energy}\n",
    "column, no sequence": "N,E,periodic\n5,{energy},{flag}\n",
}


@pytest.mark.parametrize("form", STATING)
@pytest.mark.parametrize(("flag", "right", "wrong"), [(False, 2, 4), (True, 4, 2)])
def test_a_field_says_which_problem_the_figures_are_of(run, form, flag, right, wrong):
    spellings = {"flag": flag, "bit": int(flag), "json": json.dumps(flag)}
    spellings["word"] = "yes" if flag else "no"
    assert not run("check", "--strict", stdin=STATING[form].format(energy=right, **spellings)).err
    faulty = STATING[form].format(energy=wrong, **spellings)
    assert "the stated energy" in run("check", "--strict", stdin=faulty, status=1).err


@pytest.mark.parametrize(
    "text",
    [
        "[job 7] N = 5, periodic: energy 4, merit factor 6.250\n[job 7]   E = 4  ++++-  41\n",
        "sequence,energy,aperiodic,periodic\n+++-+,2,1,1\n",
        '{"use_periodic": true, "energy": 4, "sequence": "+++-+"}',
    ],
)
def test_a_headline_or_a_flag_says_periodic(run, text):
    assert not run("check", "--strict", stdin=text).err


def test_the_word_periodic_outside_a_field_says_nothing(run):
    for text in (
        "# periodic: see below\nE,sequence\n4,00010\n",
        "E,sequence,note\n4,00010,periodic: 1\n",
    ):
        assert "have energy 2" in run("check", "--strict", stdin=text, status=1).err


@pytest.mark.parametrize("form", [[], ["--json"]])
def test_each_result_of_a_file_is_judged_by_its_own_problem(run, form):
    ring, line = (run("solve", "13", *flags, *form).out for flags in (["--periodic"], []))
    if form:
        ring, line = ring.replace(" ", ""), line.replace(" ", "")
    assert not run("check", "--strict", stdin=ring + line + ring).err
    # The Barker code has the periodic energy 12.
    swapped = line.replace("E = 6 ", "E = 12 ").replace(":6,", ":12,")
    assert "have energy 6" in run("check", "--strict", stdin=ring + swapped, status=1).err


@pytest.mark.slow
@pytest.mark.parametrize(
    ("flags", "title"),
    [
        ([], "$N$ = 5: energy 2, merit factor 6.25, peak sidelobe 1"),
        (["--periodic"], "$N$ = 5, periodic: energy 4, merit factor 6.25, peak sidelobe 1"),
    ],
)
def test_the_title_of_a_plot_has_the_figures_of_what_is_drawn(run, tmp_path, flags, title):
    run("plot", "+++-+", "-o", "plot.svg", *flags)
    assert title in (tmp_path / "plot.svg").read_text("utf-8")
