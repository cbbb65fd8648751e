"""Builds and checks labs-rs in .venv, on a machine that has only Python and Rust.

python dev.py solve 48   build, then run any labs-rs command
python dev.py audit proofs/n70.json --minutes 5 --seed 1
                         build, then check one of our proofs by random samples
python dev.py test       run the Rust and the Python tests; --quick leaves out the slow ones,
                         and --release adds long searches and the tests of memory limits
python dev.py bench      measure the tables of docs/performance.md; --help lists them
python dev.py lint       run rustfmt, clippy, ruff, mypy, stubtest and import-linter
python dev.py docs       build the manual into site/; a warning or a broken link is an error
python dev.py package    build a wheel from the sdist, and try it in an empty environment

These need more, which docs/platforms.md lists:

python dev.py manylinux  build a wheel for old and new Linux into dist/, audit it and try it
python dev.py arm        run the short Rust tests on emulated ARM; or give cargo test's arguments
python dev.py cross      run clippy for ARM Linux, macOS and Windows
python dev.py oldest     run the Python tests with the lowest version of each dependency
python dev.py slurm      run the manual's job array and dask-jobqueue on a Slurm cluster of one node
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import venv
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from subprocess import PIPE, STDOUT

ROOT = Path(__file__).resolve().parent

ARM_LINUX = "aarch64-unknown-linux-gnu"
OTHER_TARGETS = (ARM_LINUX, "aarch64-apple-darwin", "x86_64-pc-windows-msvc")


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


def name_the_commit() -> None:
    """Tell builds their commit. One from an sdist cannot ask git, and one from the checkout would
    compile the bindings again each time that it asked."""
    if "LABS_RS_COMMIT" not in os.environ and (ROOT / ".git").exists() and shutil.which("git"):
        describe = ["git", "describe", "--always", "--dirty", "--abbrev=12", "--exclude=*"]
        commit = subprocess.run(describe, cwd=ROOT, capture_output=True, text=True, check=False)
        os.environ["LABS_RS_COMMIT"] = commit.stdout.strip()


def build(extra: str, folder: Path = ROOT / ".venv") -> Path:
    """Install the checkout into an environment, in place, and return the interpreter."""
    python = environment(folder)
    name_the_commit()
    # The build finds maturin on the path, and cargo's cache holds as long as the interpreter does.
    os.environ["PATH"] = f"{python.parent}{os.pathsep}{os.environ['PATH']}"
    pip_install(python, "maturin>=1.9.4,<2")
    pip_install(python, "--no-build-isolation", "--editable", f".[{extra}]")
    # As pip does for a wheel. Many tests start the command, which would else compile it each time.
    run(python, "-m", "compileall", "-q", "python")
    return python


def test(*options: str) -> None:
    # For each option, the arguments of cargo and of pytest. pyproject.toml has the default marks.
    selections: dict[tuple[str, ...], tuple[list[str], list[str]]] = {
        (): ([], []),
        ("--quick",): (
            ["--tests", "--", "--skip", "slow_"],
            ["-m", "not (slow or release or slurm)"],
        ),
        ("--release",): (["--", "--include-ignored"], ["-m", "not slurm"]),
    }
    if options not in selections:
        sys.exit(f"dev.py test takes only --quick or --release, not {' '.join(options)}")
    rust_tests, marks = selections[options]
    rust = ["cargo", "test", "--quiet", *rust_tests]
    # Many tests wait for a process or a cluster, so two workers are quicker even on one core.
    python = ["-m", "pytest", "--quiet", "--numprocesses=2", "--dist=loadfile", *marks]
    with ThreadPoolExecutor() as pool:
        # The Rust tests run beside the others. Their report waits, so that the two do not mix.
        core = pool.submit(subprocess.run, rust, cwd=ROOT, stdout=PIPE, stderr=STDOUT, text=True)
        try:
            run(build("dev"), *python)
        finally:
            print(f"+ {' '.join(rust)}\n{core.result().stdout}", flush=True)
    core.result().check_returncode()


def audit(*arguments: str) -> None:
    python = build("plot")
    os.environ["PYTHONPATH"] = str(ROOT / "tools")
    run(python, "-m", "audit", *arguments, cwd=Path.cwd())


def bench(*arguments: str) -> None:
    python = build("dask")
    folders = ROOT / "benches", ROOT / "tools", os.environ.get("PYTHONPATH", "")
    os.environ["PYTHONPATH"] = os.pathsep.join(map(str, folders))
    run(python, "-m", "figures", *arguments)


def clippy(*options: str) -> None:
    run("cargo", "clippy", "--all-targets", "--all-features", *options, "--", "--deny", "warnings")


def lint() -> None:
    python = build("dev,docs")
    run("cargo", "fmt", "--check")
    clippy()
    run(python, "-m", "ruff", "check")
    run(python, "-m", "ruff", "format", "--check")
    run(python, "-m", "mypy")
    run(python, "-m", "mypy.stubtest", "labs_rs._core")
    run(python.parent / "lint-imports", "--no-cache")


def docs() -> None:
    python = build("docs")
    site = ROOT / "site"
    # Sphinx warns only of the pages that it reads, and skips those that it has read before.
    shutil.rmtree(site, ignore_errors=True)
    run(python, "-m", "sphinx", "--quiet", "--fail-on-warning", "--conf-dir", "docs", ROOT, site)
    print(f"The manual begins at {site / 'index.html'}")


def package() -> None:
    python = build("dev")
    # The dependencies need not be compiled again.
    os.environ.setdefault("CARGO_TARGET_DIR", str(ROOT / "target"))
    with tempfile.TemporaryDirectory() as folder:
        run(python, "-m", "maturin", "build", "--release", "--sdist", "--out", folder)
        try_wheel(*Path(folder).glob("*.whl"))


def try_wheel(wheel: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        fresh = environment(Path(folder))
        pip_install(fresh, wheel)
        program = str(fresh.parent / "labs-rs")
        solve = [program, "solve", "48", "--json", "--checkpoint", "48.json"]
        has_device = bool(subprocess.check_output([program, "devices"]))
        options = ["--device", "0"] if has_device else []
        result = json.loads(subprocess.check_output([*solve, *options], cwd=folder))
        (origin,) = json.loads(Path(folder, "48.json").read_bytes())["origins"]
    if (result["energy"], result["proven"], "device" in origin) != (140, True, has_device):
        sys.exit(f"the wheel gave a wrong result: {result}")
    if origin["commit"] != (os.environ.get("LABS_RS_COMMIT") or None):
        sys.exit(f"the wheel's checkpoint names another build: {origin}")
    print(f"{wheel.name} proves N = 48: {origin}")


def manylinux() -> None:
    python = build("dev")
    pip_install(python, "maturin[zig]", "auditwheel")
    os.environ["CARGO_TARGET_DIR"] = str(ROOT / "target" / "manylinux")
    with tempfile.TemporaryDirectory() as folder:
        # Zig links against glibc 2.17, whichever version this machine has.
        linking = "--zig", "--compatibility", "manylinux2014"
        run(python, "-m", "maturin", "build", "--release", *linking, "--out", folder)
        (wheel,) = Path(folder).glob("*.whl")
        run(python, "-m", "auditwheel", "show", wheel)
        try_wheel(wheel)
        (ROOT / "dist").mkdir(exist_ok=True)
        shutil.copy(wheel, ROOT / "dist")


def arm(*arguments: str) -> None:
    linker, emulator = "aarch64-linux-gnu-gcc", "qemu-aarch64"
    if not (shutil.which(linker) and shutil.which(emulator)):
        sys.exit("run: apt-get install qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross")
    prefix = f"CARGO_TARGET_{ARM_LINUX.upper().replace('-', '_')}"
    os.environ[f"{prefix}_LINKER"] = linker
    os.environ[f"{prefix}_RUNNER"] = f"{emulator} -L /usr/aarch64-linux-gnu"
    short = [("--lib", "--", "simd::", "measures::", "spectrum::"), ("--test", "back_ends")]
    for selection in [arguments] if arguments else short:
        run("cargo", "test", "--target", ARM_LINUX, *selection)


def cross() -> None:
    for target in OTHER_TARGETS:
        clippy("--target", target)


def oldest() -> None:
    project = (ROOT / "pyproject.toml").read_text("utf-8")
    lowest = set(re.findall(r'"([\w-]+)(?:\[\w+\])?>=([\d.]+)', project))
    os.environ["CARGO_TARGET_DIR"] = str(ROOT / "target" / "oldest")
    with tempfile.TemporaryDirectory() as name:
        constraints = Path(name) / "constraints.txt"
        constraints.write_text("".join(f"{what}=={version}\n" for what, version in lowest))
        os.environ["PIP_CONSTRAINT"] = str(constraints)
        run(build("dev", Path(name) / "environment"), "-m", "pytest")


def slurm() -> None:
    python = build("dev")
    pip_install(python, "dask-jobqueue", "cryptography")
    run(python, "-m", "pytest", "-m", "slurm", "tests/slurm")


def main() -> None:
    tasks: list[Callable[[], None]] = [lint, docs, package, manylinux, cross, oldest, slurm]
    tasks_with_options: list[Callable[..., None]] = [test, audit, bench, arm]
    by_name = {task.__name__: task for task in tasks + tasks_with_options}
    words = sys.argv[1:]
    if not words:
        sys.exit(__doc__)
    if words[0] in ("-h", "--help"):
        print(__doc__)
        return
    try:
        if task := by_name.get(words[0]):
            task(*words[1:] if task in tasks_with_options else [])
        else:
            run(build("plot"), "-m", "labs_rs", *words, cwd=Path.cwd())
    except subprocess.CalledProcessError as error:
        sys.exit(error.returncode)


if __name__ == "__main__":
    main()
