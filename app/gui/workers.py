"""Work off the interface thread. Results come back on it, and stale ones are dropped."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from thermou.core.findings import Cancelled, InputError, Progress

T = TypeVar("T")


@dataclass(eq=False)
class _Request:
    work: Callable[[Progress], Any]
    done: Callable[[Any], object]
    refused: Callable[[InputError], object] | None
    label: str
    cancelled: threading.Event = field(default_factory=threading.Event)


class Worker(QObject):
    """Runs requests one after another on its own thread. The work must not touch widgets."""

    progressed = Signal(str, int, int)
    """Label, steps done and steps in all; 0 of 0 at the start."""
    idle = Signal()
    _ended = Signal(object, object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread = ThreadPoolExecutor(max_workers=1)
        self._requests: list[_Request] = []
        self._last: list[Future[None]] = []
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return bool(self._requests)

    def run(
        self,
        work: Callable[[Progress], T],
        done: Callable[[T], object],
        refused: Callable[[InputError], object] | None = None,
        label: str = "",
    ) -> None:
        """Queue work. Without `refused`, an InputError shows in the window's banner."""
        request = _Request(work, done, refused, label)
        self._requests.append(request)
        self._last = [self._thread.submit(self._execute, request)]

    def run_latest(
        self,
        work: Callable[[Progress], T],
        done: Callable[[T], object],
        refused: Callable[[InputError], object] | None = None,
        label: str = "",
    ) -> None:
        """Like `run`, but all earlier requests are cancelled."""
        self.cancel()
        self.run(work, done, refused, label)

    def cancel(self) -> None:
        """The work stops at its next call of `progress`, and its result is never delivered."""
        for request in self._requests:
            request.cancelled.set()

    def stop(self) -> None:
        """Cancel, and wait until the thread is free."""
        self.cancel()
        wait(self._last)

    def _execute(self, request: _Request) -> None:
        shown = 0.0

        def progress(done: int, total: int) -> None:
            nonlocal shown
            if request.cancelled.is_set():
                raise Cancelled
            if time.monotonic() - shown > 0.05:
                shown = time.monotonic()
                self.progressed.emit(request.label, done, total)

        result, failure = None, None
        try:
            progress(0, 0)
            result = request.work(progress)
        except Exception as error:
            failure = error
        with suppress(RuntimeError):  # the worker's owner was deleted meanwhile
            self._ended.emit(request, result, failure)

    def _deliver(self, request: _Request, result: object, failure: Exception | None) -> None:
        self._requests.remove(request)
        try:
            if request.cancelled.is_set():
                return
            if failure is None:
                request.done(result)
            elif isinstance(failure, InputError) and request.refused:
                request.refused(failure)
            else:
                raise failure
        finally:
            if not self._requests:
                self.idle.emit()
