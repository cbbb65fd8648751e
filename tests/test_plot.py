"""The pictures hold the right numbers, and matplotlib loads only for them."""

import subprocess
import sys

import labs_rs
import numpy as np
import pytest
from labs_rs import plot
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

pytestmark = pytest.mark.slow


@pytest.fixture
def ax():
    return Figure().subplots()


def test_sequence(ax):
    assert plot.sequence("311", ax=ax) is ax
    assert ax.lines[0].get_ydata()[:5].tolist() == [1, 1, 1, -1, 1]


def test_autocorrelation(ax):
    plot.autocorrelation("311", ax=ax)
    assert ax.lines[0].get_ydata().tolist() == [1, 0, 1, 0, 5, 0, 1, 0, 1]


def test_autocorrelation_in_db(ax):
    levels = plot.autocorrelation("5221111", db=True, ax=ax).lines[0].get_ydata()
    assert np.isfinite(levels).all()
    assert (levels[12], levels[0]) == (0, pytest.approx(-22.28, abs=0.01))


def test_ambiguity(ax):
    assert plot.ambiguity("5221111", max_doppler=3, ax=ax) is ax
    expected = labs_rs.ambiguity("5221111", np.linspace(-3, 3, 121))
    drawn = 13 * 10 ** (ax.collections[0].get_array().reshape(121, 25) / 20)
    np.testing.assert_allclose(drawn, np.maximum(expected, drawn.min()), atol=1e-9)
    assert drawn.min() < 1
    with pytest.raises(ValueError, match="positive"):
        plot.ambiguity("311", max_doppler=0, ax=ax)


def test_the_ambiguity_of_a_long_code_keeps_its_peaks(ax):
    code = labs_rs.m_sequence(10)
    levels = plot.ambiguity(code, ax=ax).collections[0].get_array().reshape(121, -1)[60]
    assert len(levels) < 310
    assert levels[len(levels) // 2] == pytest.approx(0)
    assert sorted(levels)[-2] == pytest.approx(20 * np.log10(labs_rs.peak_sidelobe(code) / 1023))


@pytest.mark.parametrize(("draw", "first"), [(plot.energies, 6), (plot.merit_factors, 169 / 12)])
def test_records_tell_proven_from_best_known(ax, draw, first):
    proven, unproven, beaten = draw([13, 48, 150, 235, 700], ax=ax).lines
    assert beaten.get_xdata().tolist() == [235]
    assert (proven.get_label(), proven.get_xdata().tolist()) == ("proven optimal", [13, 48])
    assert (unproven.get_label(), unproven.get_xdata().tolist()) == ("best known", [150])
    assert proven.get_ydata()[0] == pytest.approx(first)


@pytest.mark.parametrize("states", [4, ([2, 6, 14], [8, 4, 4])])
def test_density_of_states(ax, states):
    points = plot.density_of_states(states, ax=ax).lines[0].get_xydata()
    assert points.tolist() == [[2, 8], [6, 4], [14, 4]]


DRAWINGS = {
    "sequence": lambda ax: plot.sequence("311", ax=ax),
    "decibels": lambda ax: plot.autocorrelation("311", db=True, ax=ax),
    "energies": lambda ax: plot.energies([13, 14], ax=ax),
    "density": lambda ax: plot.density_of_states(6, ax=ax),
}


def settings(ax):
    axes = ax.xaxis, ax.yaxis
    return [(axis.get_scale(), axis.get_major_locator(), axis.get_label_text()) for axis in axes]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("drawing", DRAWINGS)
def test_what_the_caller_has_set_stays(ax, drawing):
    ax.set(xscale="symlog", xlabel="mine", ylabel="mine too", ylim=(-5, 50))
    ax.yaxis.set_major_locator(MultipleLocator(5))
    before = settings(ax)
    assert DRAWINGS[drawing](ax).lines
    assert (settings(ax), ax.get_ylim()) == (before, (-5, 50))


@pytest.mark.parametrize("drawing", DRAWINGS)
def test_axes_with_a_picture_keep_their_scales_and_ticks(ax, drawing):
    ax.plot([-1, 1], [-9, 9])
    before = [axis[:2] for axis in settings(ax)]
    assert [axis[:2] for axis in settings(DRAWINGS[drawing](ax))] == before


def test_two_densities_share_logarithmic_axes(ax):
    plot.density_of_states(12, ax=plot.density_of_states(10, ax=ax))
    assert (len(ax.lines), ax.get_xscale(), ax.get_yscale()) == (2, "log", "log")


@pytest.mark.parametrize("spins", ["311", "+", "+" * 300], ids=["stems", "one spin", "a line"])
def test_decibels_reach_down_to_half_a_unit(ax, spins):
    base = 20 * np.log10(0.5 / len(labs_rs.autocorrelation(spins)))
    limits = plot.autocorrelation(spins, db=True, ax=ax).get_ylim()
    assert limits == pytest.approx((base, -0.05 * base))


def test_a_missing_matplotlib_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        labs_rs.plot.sequence("311")


def test_import_loads_no_heavy_library():
    code = "import sys, labs_rs; labs_rs.plot.sequence; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"matplotlib", "dask", "distributed", "tqdm"} & set(loaded)


def test_every_public_name_loads():
    assert all(hasattr(labs_rs, name) for name in labs_rs.__all__)
    assert set(labs_rs.__all__) <= set(dir(labs_rs))
    assert not hasattr(labs_rs, "absent")


@pytest.mark.parametrize("lengths", [50, "3-50"])
def test_lengths_are_a_range_or_a_list(ax, lengths):
    with pytest.raises(TypeError, match="lengths must be"):
        plot.energies(lengths, ax=ax)
