"""A company's logo, from whatever picture file it comes in."""

import io
import warnings

from thermou.core.files import Source, read_whole
from thermou.core.findings import InputError
from thermou.core.report.content import Picture

LARGEST_FILE = 20_000_000
_MOST_PIXELS = 50_000_000
_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")
SUFFIXES = (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".webp")


def read_logo(source: Source) -> Picture:
    """As an upright PNG of moderate size, which every writer takes."""
    from PIL import Image, ImageOps

    if source.size > LARGEST_FILE:
        raise InputError(f"{source.name}: a logo may have up to {LARGEST_FILE // 10**6} MB. Save it smaller.")
    data, png = read_whole(source, LARGEST_FILE), io.BytesIO()
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(data), formats=_FORMATS) as file:
            if file.width * file.height > _MOST_PIXELS:
                raise Image.DecompressionBombError
            upright = ImageOps.exif_transpose(file)
            if upright.mode.startswith("I;16"):
                upright = upright.point(lambda level: level / 256)
            logo = upright.convert("RGBA")
    except Image.DecompressionBombError as error:
        raise InputError(f"{source.name}: a logo may have up to 50 megapixels. Save it smaller.") from error
    except (OSError, ValueError, SyntaxError) as error:
        raise InputError(
            f"{source.name}: the file is no picture, or is damaged. Choose a PNG or JPEG logo."
        ) from error
    logo.thumbnail((900, 900))
    logo.save(png, "PNG")
    return Picture(png.getvalue(), logo.width / logo.height)
