"""Collecting Python's garbage, and giving memory back, where and when it does no harm."""

import ctypes
import gc
import platform
import sys
import time

from PySide6.QtCore import QObject, QTimer

from thermou.app.gui.turns import turns

_EVERY_MS = 500
_CALM = 0.01
"""Seconds of the interface thread's work between two looks, below which the user is doing nothing."""
_OVERDUE = 5
"""Times Python's own threshold."""
_ARENA_MAX, _ARENAS = -8, 2
"""glibc's setting for its number of heaps."""


def collect_garbage_on_this_thread(owner: QObject) -> None:
    """Python would otherwise collect on whichever thread allocates, and a widget freed by a worker crashes Qt.

    A full collection holds the window for several frames, so it waits for a calm moment.
    glibc would give each worker a heap of its own and keep all that was freed in it, a gigabyte in long use.
    """
    glibc = ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None
    if glibc:
        glibc.mallopt(_ARENA_MAX, _ARENAS)
    looked, modules, has_worked = time.thread_time(), len(sys.modules), False

    def collect() -> None:
        nonlocal looked, modules, has_worked
        young, middle, old = (n / most for n, most in zip(gc.get_count(), gc.get_threshold(), strict=True))
        is_calm = time.thread_time() - looked < _CALM and not turns().is_shared
        if old > (1 if is_calm else _OVERDUE):
            gc.collect(2)
        elif young > 1:
            # What imports make lives on, and would pile up for one long collection of the middle generation.
            gc.collect(1 if middle > 1 or len(sys.modules) != modules else 0)
        elif glibc and is_calm and has_worked:
            has_worked = False
            glibc.malloc_trim(0)
        has_worked |= not is_calm
        looked, modules = time.thread_time(), len(sys.modules)

    gc.disable()
    timer = QTimer(owner, interval=_EVERY_MS)
    timer.timeout.connect(collect)
    timer.start()
