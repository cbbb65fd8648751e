"""MATLAB's .mat workspaces.

A damaged one can crash SciPy, and a small one can unpack to gigabytes. So SciPy runs in a child
process with little memory, which has this file as its script.
"""

import io
import os
import pickle
import subprocess
import sys
from contextlib import suppress
from typing import Any

MAX_MEMORY = 700_000_000


def is_workspace(data: bytes) -> bool:
    return data.startswith(b"MATLAB ") and data[126:128] in (b"IM", b"MI")


def variables_of(data: bytes) -> Any:
    """The variables of a workspace by their names, as mappings, lists and arrays."""
    settings = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
    child = subprocess.run(
        [sys.executable, "-W", "ignore", __file__], input=data, capture_output=True, env=settings
    )
    if child.returncode == 0:
        return pickle.loads(child.stdout)
    cause = child.stderr.decode(errors="replace").strip().rpartition("\n")[2] or "it is damaged"
    advice = "in MATLAB, save(file, 'sequence', '-v7') or writematrix gives a file that can be read"
    if "MemoryError" in cause:
        cause = f"it may take {MAX_MEMORY:,} bytes at most to unpack"
    elif cause.startswith("ModuleNotFoundError"):
        advice = 'run `pip install scipy`, or `pip install ".[mat]"` in a checkout of labs-rs'
    raise ValueError(f"the MATLAB workspace cannot be read ({cause}); {advice}")


class _PlainPickler(pickle.Pickler):
    """Leaves out what only SciPy has a type for: MATLAB's objects, and sparse matrices."""

    def reducer_override(self, value: object) -> Any:
        return (str, ()) if type(value).__module__.startswith("scipy.") else NotImplemented


if __name__ == "__main__":
    from scipy.io import loadmat  # type: ignore[import-untyped]

    with suppress(ImportError, ValueError):  # Windows has no such limits; or one is lower already.
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MAX_MEMORY, MAX_MEMORY))
    loaded = loadmat(io.BytesIO(sys.stdin.buffer.read()), simplify_cells=True)
    _PlainPickler(sys.stdout.buffer, 5).dump({k: v for k, v in loaded.items() if k[:2] != "__"})
