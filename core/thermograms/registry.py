"""Every camera format: how it is recognised by content, which module reads it, and what it was checked against."""

from collections.abc import Callable
from dataclasses import dataclass

from thermou.core.thermograms.probe import Probe


@dataclass(frozen=True)
class Format:
    name: str
    module: str
    """In `formats`; imported when a file needs it."""
    suffixes: tuple[str, ...]
    matches: Callable[[Probe], bool]


FORMATS = (
    Format("FLIR JPEG", "flir_jpeg", (".jpg", ".jpeg"), lambda file: file.has_segment(1, b"FLIR\0")),
    Format(
        "FLIR FFF, SEQ, CSQ", "flir_sequence", (".fff", ".seq", ".csq"), lambda file: file.starts(b"FFF\0")
    ),
)
"""The first that matches reads the file."""
