"""A kit for benchmarking other optimisers: baselines, scaling fits, scores and model files."""

from .baselines import memetic_tabu, tabu
from .experiment import time_to_solution
from .models import write_model
from .rows import Row
from .run import Run
from .scaling import Scaling
from .scores import Score, score

__all__ = [
    "Row",
    "Run",
    "Scaling",
    "Score",
    "memetic_tabu",
    "score",
    "tabu",
    "time_to_solution",
    "write_model",
]
