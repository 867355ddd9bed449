"""Sharing the interpreter between the interface thread and the workers.

Python lets a waiting thread in only after one whole switch interval in which the holder never let go. An
interface thread that calls Qt all the time lets go and takes hold again so often that a worker can starve; and a
worker in plain Python makes each of a repaint's hundreds of callbacks wait for the whole interval.
"""

import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import cache
from typing import Any

from PySide6.QtCore import QCoreApplication, Qt, QTimer

SWITCH_INTERVAL = 0.0002  # s; Python's own is 0.005
_LONGEST_REST = 0.012  # s
_CHECK_EVERY_MS = 5
_ROUNDS_TO_REPAINT = 3  # of the event loop: layouts, the layouts within them, and the paint


class Turns:
    """While wanted work is under way, the interface thread keeps to half of the time."""

    def __init__(self) -> None:
        sys.setswitchinterval(SWITCH_INTERVAL)
        self._work: list[tuple[Future[Any], threading.Event]] = []
        self._timer = QTimer(
            QCoreApplication.instance(), interval=_CHECK_EVERY_MS, timerType=Qt.TimerType.PreciseTimer
        )
        self._timer.timeout.connect(self._rest)
        self._since = _clocks()

    @property
    def is_shared(self) -> bool:
        return self._timer.isActive()

    def share_with(self, work: Future[Any], cancelled: threading.Event) -> None:
        self._work.append((work, cancelled))
        if not self._timer.isActive():
            self._since = _clocks()
            self._timer.start()

    def after_repaint(self, then: Callable[[], object], rounds: int = _ROUNDS_TO_REPAINT) -> None:
        """Calls `then` once the window shows what the user just did. Beside a worker, that takes twice as long."""
        if rounds:
            QTimer.singleShot(0, self._timer, lambda: self.after_repaint(then, rounds - 1))
        else:
            then()

    def _rest(self) -> None:
        self._work = [(work, stale) for work, stale in self._work if not (work.done() or stale.is_set())]
        if not self._work:
            self._timer.stop()
            return
        passed, by_all, used = (now - before for now, before in zip(_clocks(), self._since, strict=True))
        if (owed := used - (min(passed, by_all) - used)) > 0:
            wait([work for work, _ in self._work], min(owed, _LONGEST_REST))
        self._since = _clocks()


def _clocks() -> tuple[float, float, float]:
    return time.perf_counter(), time.process_time(), time.thread_time()


@cache
def turns() -> Turns:
    return Turns()
