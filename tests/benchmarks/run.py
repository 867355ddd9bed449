"""Runs the benchmarks named, or all of them, each in its own process, and prints a Markdown table."""

import importlib
import os
import subprocess
import sys
import tempfile
from pathlib import Path

FOLDER = Path(__file__).resolve().parent


def run_one(name):
    sys.path.insert(0, str(FOLDER.parent))
    with tempfile.TemporaryDirectory() as folder:
        os.environ["THERMOU_HOME"] = str(Path(folder) / "user")
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        for ratio in importlib.import_module(f"bench_{name}").run(Path(folder)):
            met = "yes" if ratio.value <= ratio.at_most else "NO"
            print(
                f"| {ratio.work} | {ratio.beside} | {ratio.ours:.3g} / {ratio.theirs:.3g} {ratio.unit} "
                f"| {ratio.value:.3g} | {ratio.at_most:.3g} | {met} |",
                flush=True,
            )


def run_each(names):
    print("| Work | Beside | Measured | Ratio | Goal, at most | Met |\n|---|---|---|---|---|---|", flush=True)
    return max(subprocess.call([sys.executable, __file__, name]) != 0 for name in names)


if __name__ == "__main__":
    if len(sys.argv) == 2:
        run_one(sys.argv[1])
    else:
        every = sorted(path.stem.removeprefix("bench_") for path in FOLDER.glob("bench_*.py"))
        sys.exit(run_each(sys.argv[1:] or every))
