"""Opens the window, or says why it cannot."""

from pathlib import Path

from thermou.app.gui.system_check import window_problem
from thermou.core.findings import InputError


def open_window(files: list[Path], demo: bool = False) -> None:
    if problem := window_problem():
        raise InputError(f"The window cannot open.\n{problem}")
    try:
        from thermou.app.gui.application import run
    except ImportError as error:
        raise InputError(
            f"The window cannot open, because a library does not load: {error}. Install it, or reinstall ThermoU."
        ) from error
    run(files, demo)
