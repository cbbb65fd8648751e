"""The checks of arguments."""

import os
import sys
import sysconfig

import numpy as np
import pytest
from labs_rs import _core
from labs_rs.basics import checks


def test_integers_of_numpy_become_plain():
    assert type(checks.integer("n", np.uint8(3), 1, 3)) is int


@pytest.mark.parametrize("value", [True, np.True_, 2.5, 2.0, "2", None])
def test_an_integer_is_nothing_else(value):
    with pytest.raises(TypeError, match="n must be an integer"):
        checks.integer("n", value, 1, 3)


@pytest.mark.parametrize("value", [0, 4, 10**5000], ids=["low", "high", "huge"])
def test_an_integer_out_of_range(value):
    with pytest.raises(ValueError, match="n must be from 1 to 3"):
        checks.integer("n", value, 1, 3)


@pytest.mark.parametrize("value", [-1, float("nan"), 10**400], ids=["negative", "NaN", "huge"])
def test_bad_seconds(value):
    with pytest.raises(ValueError, match="time_limit"):
        checks.seconds("time_limit", value)


def test_a_flag_is_not_a_string():
    with pytest.raises(TypeError, match="skew must be True or False"):
        checks.flag("skew", "no")


def test_a_missing_extra_says_how_to_install_it():
    with pytest.raises(ImportError, match=r'pip install absent_module.*"\.\[plot\]"'):
        checks.optional_import("absent_module.part", "plot")


def test_the_default_threads_are_the_cores_that_the_core_counts(monkeypatch):
    assert 1 <= checks.thread_count(None) <= os.cpu_count()
    monkeypatch.setattr(_core, "cores", lambda: 37)
    assert checks.thread_count(None) == 37


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="needs free threading")
def test_a_free_threaded_python_is_told_to_keep_its_lock():
    assert sys._is_gil_enabled()
