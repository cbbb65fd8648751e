"""Checks of arguments, with errors that name the argument and the cause."""

import importlib
import math
import numbers
import reprlib
from collections.abc import Iterable
from types import ModuleType
from typing import TypeVar

import numpy as np

from .. import _core

MAX_THREADS = 4096

_BOOLS = (bool, np.bool_)
_Option = TypeVar("_Option", bound=str)


def brief(value: object) -> str:
    """The repr of a value, cut short enough for an error message."""
    if isinstance(value, int) and value.bit_length() > 128:
        return f"a number of {value.bit_length()} bits"
    return reprlib.repr(value.item() if isinstance(value, np.generic) else value)


def integer(name: str, value: object, low: int, high: int) -> int:
    """A Python or NumPy integer from `low` to `high` inclusive. A bool is refused."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be an integer, not {brief(value)}")
    number = int(value)
    if not low <= number <= high:
        raise ValueError(f"{name} must be from {low} to {high}, not {brief(number)}")
    return number


def real(name: str, value: object) -> float:
    """A real number, perhaps infinite. NaN and bools are refused."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {brief(value)}")
    try:
        number = float(value)
    except OverflowError:
        raise ValueError(f"{name} is too large: {brief(value)}") from None
    if math.isnan(number):
        raise ValueError(f"{name} must be a number, not NaN")
    return number


def seconds(name: str, value: object) -> float:
    """A duration from zero to infinity."""
    duration = real(name, value)
    if duration < 0:
        raise ValueError(f"{name} must not be negative, but is {duration:g}")
    return duration


def choice(name: str, value: object, options: Iterable[_Option]) -> _Option:
    """The one of `options` that equals `value`."""
    known = list(options)
    if isinstance(value, str):
        for option in known:
            if option == value:
                return option
    error = ValueError if isinstance(value, str) else TypeError
    raise error(f"{name} must be one of {', '.join(map(repr, known))}, not {brief(value)}")


def flag(name: str, value: object) -> bool:
    """A Python or NumPy bool. Other values are refused, since "no" would count as true."""
    if not isinstance(value, _BOOLS):
        raise TypeError(f"{name} must be True or False, not {brief(value)}")
    return bool(value)


def thread_count(threads: object) -> int:
    """From 1 to `MAX_THREADS` threads. None means all the cores that the process may use."""
    if threads is not None:
        return integer("threads", threads, 1, MAX_THREADS)
    return min(_core.cores(), MAX_THREADS)


def optional_import(module: str, extra: str) -> ModuleType:
    """Import a module that comes with an optional extra, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        requirement = '"dask[distributed]"' if extra == "dask" else package
        raise ImportError(
            f"{package} is needed for this but cannot be imported ({error}). Run "
            f'`pip install {requirement}`, or `pip install ".[{extra}]"` in a checkout of labs-rs.',
            name=package,
        ) from error
