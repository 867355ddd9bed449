"""Says what a file is that cannot be converted faithfully, and which export will work."""

import re

from thermou.core.thermograms.formats import exif, jpeg
from thermou.core.thermograms.formats.binary import unpack
from thermou.core.thermograms.probe import Probe

_USE_ORIGINAL = "Use the camera's radiometric original, or export the temperatures as CSV with its program."
_HIKMICRO_BLOCK = re.compile(rb"HDRI(?:(?<=\xff\xd9HDRI)|.{10}\0\0)", re.DOTALL)
"""Its tag alone turns up by chance in large photos."""


def explain(file: Probe) -> str:
    if file.starts(jpeg.MAGIC):
        return _jpeg(file)
    if _is_unit(file):
        return (
            "this UNI-T picture keeps only 256 levels, which can be several kelvin off: too coarse for a "
            "U-value. Export the temperatures as CSV or Excel with UNI-T's program, if yours offers it."
        )
    if file.starts(b"AFF\0"):
        return "this is FLIR's older AFF format, which is not read. Export a CSV grid with FLIR's program."
    if file.starts(b"\x89PNG", b"GIF8", b"RIFF") or file.head[4:8] == b"ftyp" or _is_bitmap(file):
        return f"this picture or video is not radiometric: it holds no temperatures. {_USE_ORIGINAL}"
    if file.is_text():
        return (
            "this text is not a grid of temperatures, one number a pixel. If it is a logger's table, open "
            "it as a log; otherwise export the whole image as CSV with the camera's program."
        )
    return f"this is not a thermogram in a known format, or it is cut short or damaged. {_USE_ORIGINAL}"


def _jpeg(file: Probe) -> str:
    tags = exif.of_jpeg(file.data)
    make = (tags.make or "").upper()
    if (
        make.startswith("DJI") or (file.has_segment(1, b"http") and b"drone-dji" in file.data)
    ) and jpeg.payloads(file.data, jpeg.APP3):
        return (
            "this is a DJI radiometric JPEG, whose counts only DJI's software can turn into temperatures. "
            "Convert it to a 32-bit floating-point TIFF in °C with the DJI Thermal SDK or dji-thermal-cli, "
            "and open that."
        )
    if make.startswith("HIK") or _HIKMICRO_BLOCK.search(file.data):
        return (
            "this is a HIKMICRO picture, whose calibration is not public. Export the temperature matrix as "
            "CSV with HIKMICRO Analyzer, and open that."
        )
    if make.startswith("SEEK"):
        return "this Seek Thermal picture is not read. Export the temperatures as CSV, and open that."
    if b"\xff\xd9" not in file.data[sum(len(body) + 4 for _, body in jpeg.segments(file.data)) :]:
        return "this JPEG is cut short, and holds no radiometric data. Copy it from the camera again."
    origin = f" from a {tags.camera}" if tags.camera else ""
    return (
        f"this JPEG{origin} is not radiometric: it holds colours, but no temperatures. Editors and messaging "
        f"apps strip them, and some cameras must be set to save them. {_USE_ORIGINAL}"
    )


def _is_bitmap(file: Probe) -> bool:
    return file.starts(b"BM") and not file.is_text() and file.after_bitmap() == 0


def _is_unit(file: Probe) -> bool:
    """A plane of one byte a pixel and a palette follow the picture."""
    if (extra := file.after_bitmap()) <= 0:
        return False
    width, height = unpack("<ii", file.head, 18)
    return bool(extra >= abs(width * height) + 512)
