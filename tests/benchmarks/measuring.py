"""What benchmarks share. Each compares two things in one run, so that the machine cancels out."""

import statistics
import time
from dataclasses import dataclass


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
