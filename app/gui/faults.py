"""An unexpected exception is logged and shown, and the user can go on and save."""

import sys
import traceback
from contextlib import suppress
from datetime import datetime
from types import TracebackType

from thermou.app.gui.document import Document
from thermou.core.findings import InputError
from thermou.core.preferences import user_folder
from thermou.core.version import VERSION

_LARGEST_LOG = 1_000_000


def report_faults_to(document: Document) -> None:
    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if isinstance(error, InputError):
            document.warn(str(error))
            return
        text, log = "".join(traceback.format_exception(error)), user_folder() / "errors.log"
        with suppress(OSError):
            log.parent.mkdir(parents=True, exist_ok=True)
            mode = "w" if log.exists() and log.stat().st_size > _LARGEST_LOG else "a"
            with log.open(mode, encoding="utf-8", errors="replace") as file:
                file.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} ThermoU {VERSION}\n{text}\n")
        document.warn(
            f"Something went wrong inside ThermoU ({kind.__name__}: {error}). What is on screen may be out of "
            f"date; your survey is intact, so save it. The details are in {log}."
        )

    sys.excepthook = report
