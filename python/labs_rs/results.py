"""The module that the first release's pickles name. It stays so that they open."""

from . import Estimate, Interrupted, Progress, Result, States

__all__ = ["Estimate", "Interrupted", "Progress", "Result", "States"]
