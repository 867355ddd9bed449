"""What benchmarks share. Each compares two things in one run, so that the machine cancels out."""

import os
import statistics
import time
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

FRAME = 1 / 60  # s


@dataclass(frozen=True)
class Ratio:
    work: str
    beside: str
    ours: float
    theirs: float
    unit: str
    at_most: float
    """The goal for ours / theirs."""

    @property
    def value(self):
        return self.ours / self.theirs


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def median_seconds(ours, theirs, repeats=9):
    """Median times of two functions, run in turn after one warm-up, so that drift hits both alike."""
    pairs = [(seconds(ours), seconds(theirs)) for _ in range(repeats + 1)][1:]
    return tuple(statistics.median(times) for times in zip(*pairs, strict=True))


def installed_environment(folder):
    """For a process that keeps its compiled modules, as an installed program does."""
    kept = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    tests = str(Path(__file__).resolve().parents[1])
    paths = os.pathsep.join(filter(None, (kept.get("PYTHONPATH"), tests)))
    return {"PYTHONPYCACHEPREFIX": str(folder / "compiled")} | kept | {"PYTHONPATH": paths}


def longest_pause(ended, start=lambda: None, clock=time.perf_counter):
    """Runs the event loop from `start` until `ended()`. Returns the longest time for which it did not answer."""
    from PySide6.QtCore import QEventLoop, Qt, QTimer

    loop, pulse = QEventLoop(), QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    beats, calm = [clock()], 0

    def beat():
        nonlocal calm
        beats.append(clock())
        if loop.isRunning() and len(beats) % 5 == 0:  # asking is work too
            calm = calm + 1 if ended() else 0
        if calm == 2:  # a repaint may ask for more work
            loop.quit()

    pulse.timeout.connect(beat)
    pulse.start()
    start()
    loop.exec()
    pulse.stop()
    return max(after - before for before, after in pairwise(beats))


def settle(document):
    return longest_pause(lambda: document.settled)
