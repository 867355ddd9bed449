"""What is remembered between runs, as small JSON files in the user's data folder."""

import os
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

import msgspec
import platformdirs

from thermou.core.files import replacing
from thermou.core.findings import InputError

T = TypeVar("T")


def user_folder() -> Path:
    """The system's place for application data, unless THERMOU_HOME names another."""
    return Path(os.environ.get("THERMOU_HOME") or platformdirs.user_data_dir("ThermoU", appauthor=False))


def recall(name: str, kind: type[T], default: T) -> T:
    """A remembered value, or `default` if there is none or its file is damaged."""
    try:
        return msgspec.json.decode((user_folder() / f"{name}.json").read_bytes(), type=kind)
    except (OSError, ValueError, msgspec.MsgspecError):
        return default


def remember(name: str, value: object) -> None:
    """Best effort: a full or read-only folder must not stop the work at hand."""
    with suppress(OSError, InputError):
        user_folder().mkdir(parents=True, exist_ok=True)
        with replacing(user_folder() / f"{name}.json") as draft:
            draft.write_bytes(msgspec.json.encode(value))
