"""Bytes to text, as instruments and spreadsheets save it."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

# What a degree sign looks like in the code pages that are not Windows-1252.
_DEGREES = (
    (rb"\x81\x8e|\x81\x8b[CF]", "cp932"),
    (rb"[ (\[,;\t\"]\xa1\xe6", "gbk"),
    (rb"\xf8[CF]\b", "cp850"),
    (rb"\xa1[CF]\b", "mac-roman"),
)
_HEAD_BYTES = 65536


def decode_text(data: bytes) -> tuple[str, str]:
    """The text and its encoding: by byte-order mark, else UTF-16, strict UTF-8 or Windows-1252.

    Statistical detectors garble the short headers of logger files, so none is used.
    """
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace"), encoding
    head = data[:2000]
    for zeros, others, encoding in (
        (head[1::2], head[::2], "utf-16-le"),
        (head[::2], head[1::2], "utf-16-be"),
    ):
        if zeros.count(0) > 0.7 * len(zeros) and 0 not in others:
            return data.decode(encoding, errors="replace"), encoding
    try:
        return data.decode("utf-8"), "utf-8"
    except UnicodeDecodeError:
        return _decode_legacy(data)


def _decode_legacy(data: bytes) -> tuple[str, str]:
    head = data[:_HEAD_BYTES]
    if re.search(rb"\xc2[\xb0\xb2\xb5]", head):  # UTF-8, but for a stray byte
        return data.decode("utf-8", errors="replace"), "utf-8"
    encoding = next((name for degree, name in _DEGREES if re.search(degree, head)), "cp1252")
    return data.decode(encoding, errors="replace"), encoding
