"""The few EXIF facts that a thermogram needs. General EXIF libraries take longer to load than a batch to read."""

import struct
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from thermou.core.thermograms.formats import jpeg
from thermou.core.thermograms.formats.binary import Buffer, label, place, unpack
from thermou.core.thermograms.formats.contents import Refusal

_MAKE, _MODEL, _ORIENTATION, _CHANGED, _DETAILS, _GPS, _TAKEN = 271, 272, 274, 306, 34665, 34853, 36867
_VALUE_BYTES = {2: 1, 3: 2, 4: 4, 5: 8, 13: 4}
_ROTATIONS = {3: 180, 6: 90, 8: 270}


@dataclass(frozen=True)
class Exif:
    make: str | None = None
    model: str | None = None
    time: datetime | None = None
    position: tuple[float, float] | None = None
    rotation: int = 0


def of_jpeg(data: Buffer) -> Exif:
    for marker, body in jpeg.segments(data):
        if marker == jpeg.APP1 and body[:6] == b"Exif\0\0":
            return of_tiff(body[6:])
    return Exif()


def of_tiff(data: Buffer) -> Exif:
    """Damaged tags are left out: they never cost the temperatures."""
    order = "<" if data[:2] == b"II" else ">"
    main = _directory(data, order, data[4:8])
    details = _directory(data, order, main.get(_DETAILS, b""))
    orientation = main.get(_ORIENTATION, b"")
    return Exif(
        make=label(main.get(_MAKE, b"")),
        model=label(main.get(_MODEL, b"")),
        time=_time(details.get(_TAKEN, b"")) or _time(main.get(_CHANGED, b"")),
        position=_position(_directory(data, order, main.get(_GPS, b"")), order),
        rotation=_ROTATIONS.get(int.from_bytes(orientation, "little" if order == "<" else "big"), 0),
    )


def _directory(data: Buffer, order: str, pointer: Buffer) -> dict[int, bytes]:
    """The first bytes of each tag's value."""
    tags = {}
    with suppress(Refusal):
        (start,) = unpack(order + "I", pointer)
        (count,) = unpack(order + "H", data, start)
        for at in range(start + 2, min(start + 2 + 12 * count, len(data) - 11), 12):
            tag, kind, values, offset = struct.unpack_from(order + "HHII", data, at)
            length = min(values * _VALUE_BYTES.get(kind, 0), 64)
            offset = at + 8 if length <= 4 else offset
            tags[tag] = bytes(data[offset : offset + length])
    return tags


def _time(text: bytes) -> datetime | None:
    try:
        return datetime.fromisoformat(text[:19].decode().replace(":", "-", 2)).replace(tzinfo=None)
    except ValueError:
        return None


def _position(tags: dict[int, bytes], order: str) -> tuple[float, float] | None:
    def degrees(tag: int) -> float:
        fractions = struct.iter_unpack(order + "II", tags[tag])
        return float(sum(above / below / 60**n for n, (above, below) in enumerate(fractions) if below))

    if any(len(tags.get(tag, b"")) != 24 for tag in (2, 4)):
        return None
    return place(degrees(2), degrees(4), label(tags.get(1, b"")) or "", label(tags.get(3, b"")) or "")
