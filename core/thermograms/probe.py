"""Cheap looks into a file, for telling formats apart."""

from functools import cached_property

from thermou.core.files import Source, read_whole
from thermou.core.thermograms.formats import jpeg
from thermou.core.thermograms.formats.contents import MAX_STILL_BYTES


class Probe:
    """A `Source` that reads the whole file once at most, however many formats look into it."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.name, self.size = source.name, source.size
        self.head = source.read(0, 4096)

    @cached_property
    def data(self) -> bytes:
        return read_whole(self.source, MAX_STILL_BYTES)

    def read(self, offset: int, length: int) -> bytes:
        return self.data if offset == 0 and length == self.size else self.source.read(offset, length)

    def starts(self, *magics: bytes) -> bool:
        return self.head.startswith(magics)

    def has_segment(self, app: int, text: bytes, offset: int = 0) -> bool:
        """Whether this is a JPEG with `text` at `offset` of an APPn segment."""
        return self.starts(jpeg.MAGIC) and any(
            marker == 0xE0 + app and body[offset : offset + len(text)] == text
            for marker, body in jpeg.segments(self.data)
        )
