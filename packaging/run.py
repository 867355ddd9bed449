"""Runs ThermoU from a checkout on a machine that has only Python.

    python packaging/run.py [ARGUMENTS]   the `thermou` command
    python packaging/run.py test          the tests; further arguments go to pytest
    python packaging/run.py lint          ruff, mypy and import-linter
    python packaging/run.py benchmark     the benchmarks, or those named
    python packaging/run.py bundle        the stand-alone application

What each needs is installed into .venv the first time, and again when pyproject.toml changes.
"""

import hashlib
import os
import runpy
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(PROGRAMS / "python")
CONSTRAINTS = ROOT / "packaging" / "constraints.txt"
EXTRAS = {"test": "[test]", "lint": "[lint]", "benchmark": "[test,benchmark]"}


def install(extras: str) -> None:
    recipe = b"".join((bytes(ROOT), (ROOT / "pyproject.toml").read_bytes(), CONSTRAINTS.read_bytes()))
    stamp = VENV / f"installed{extras}-{hashlib.sha256(recipe).hexdigest()[:12]}"
    if stamp.exists():
        return
    print(f"Installing into {VENV}. This needs the network, once.", file=sys.stderr, flush=True)
    if not any(PROGRAMS.glob("pip*")) and subprocess.call([sys.executable, "-m", "venv", str(VENV)]):
        sys.exit(
            "Python could not make an environment. On Debian or Ubuntu: sudo apt-get install python3-venv"
        )
    # The pins were tried with Python 3.11; a newer Python may have no wheels for them.
    pins = ["-c", str(CONSTRAINTS)] if sys.version_info[:2] == (3, 11) else []
    pip = [
        PYTHON,
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
        *pins,
        "-e",
        f".{extras}",
    ]
    if subprocess.call(pip, cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed; pip's message is above.")
    stamp.touch()


def test(arguments: list[str]) -> int:
    pytest = [PYTHON, "-m", "pytest", "-q", "-n", "auto", "--maxprocesses", "4", *arguments]
    lacking = runpy.run_path(str(ROOT / "app" / "gui" / "system_check.py"))["missing_libraries"]()
    if not lacking:
        return subprocess.call(pytest, cwd=ROOT)
    status = subprocess.call([*pytest, "-p", "no:pytest-qt", "--ignore", "tests/app/gui"], cwd=ROOT)
    print(f"The tests of the window were left out. {lacking}", file=sys.stderr)
    return status


def lint() -> int:
    checks = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy", "--strict"], ["lint-imports"])
    return max(subprocess.call([str(PROGRAMS / program), *options], cwd=ROOT) for program, *options in checks)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this script is what an older Python meets first
        sys.exit(f"ThermoU needs Python 3.11 or newer; this is {sys.version.split()[0]}.")
    task, rest = (arguments[0], arguments[1:]) if arguments else ("", [])
    if task == "bundle":
        return subprocess.call([sys.executable, str(ROOT / "packaging" / "bundle.py"), *rest])
    install(EXTRAS.get(task, ""))
    if task == "test":
        return test(rest)
    if task == "lint":
        return lint()
    if task == "benchmark":
        return subprocess.call([PYTHON, str(ROOT / "tests" / "benchmarks" / "run.py"), *rest])
    return subprocess.call([PYTHON, "-m", "thermou.app", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
