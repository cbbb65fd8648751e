"""Builds and checks labs-rs in .venv, on a machine that has only Python and Rust.

python dev.py solve 48   build, then run any labs-rs command
python dev.py test       run the Rust and the Python tests
python dev.py lint       run rustfmt, clippy, ruff, mypy, stubtest and import-linter
python dev.py package    build a wheel from the sdist, and try it in an empty environment
"""

import json
import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent


def run(*command: str | Path, cwd: Path = ROOT) -> None:
    print("+", *command, file=sys.stderr, flush=True)
    subprocess.run(command, cwd=cwd, check=True)


def environment(folder: Path) -> Path:
    """The interpreter of a virtual environment, which is made if it is missing."""
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        venv.create(folder, with_pip=True)
    return python


def pip_install(python: Path, *what: str | Path) -> None:
    run(python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *what)


def build(extra: str) -> Path:
    """Install the checkout into .venv, in place, and return the interpreter."""
    python = environment(ROOT / ".venv")
    # The build finds maturin on the path, and cargo's cache holds as long as the interpreter does.
    os.environ["PATH"] = f"{python.parent}{os.pathsep}{os.environ['PATH']}"
    pip_install(python, "maturin>=1.9.4,<2")
    pip_install(python, "--no-build-isolation", "--editable", f".[{extra}]")
    return python


def test() -> None:
    # Each build keeps about one core busy, so the two go side by side.
    with subprocess.Popen(["cargo", "test", "--no-run", "--quiet"], cwd=ROOT):
        python = build("dev")
    run("cargo", "test")
    run(python, "-m", "pytest")


def lint() -> None:
    python = build("dev")
    run("cargo", "fmt", "--check")
    run("cargo", "clippy", "--all-targets", "--all-features", "--", "--deny", "warnings")
    run(python, "-m", "ruff", "check")
    run(python, "-m", "ruff", "format", "--check")
    run(python, "-m", "mypy")
    run(python, "-m", "mypy.stubtest", "labs_rs._core")
    run(python.parent / "lint-imports", "--no-cache")


def package() -> None:
    python = build("dev")
    # The dependencies need not be compiled again.
    os.environ.setdefault("CARGO_TARGET_DIR", str(ROOT / "target"))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run(python, "-m", "maturin", "build", "--release", "--sdist", "--out", folder)
        fresh = environment(folder / "environment")
        pip_install(fresh, *folder.glob("*.whl"))
        command = [str(fresh.parent / "labs-rs"), "solve", "30", "--json"]
        result = json.loads(subprocess.check_output(command, cwd=folder))
    if (result["energy"], result["proven"]) != (59, True):
        sys.exit(f"the wheel gave a wrong result: {result}")
    print("the wheel solves N = 30")


def main() -> None:
    tasks = {"test": test, "lint": lint, "package": package}
    words = sys.argv[1:]
    if not words:
        sys.exit(__doc__)
    try:
        if words[0] in tasks:
            tasks[words[0]]()
        else:
            run(build("plot"), "-m", "labs_rs", *words, cwd=Path.cwd())
    except subprocess.CalledProcessError as error:
        sys.exit(error.returncode)


if __name__ == "__main__":
    main()
