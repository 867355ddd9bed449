"""A map of values that is coloured only when it is shown, and only as finely as it is shown."""

from dataclasses import dataclass

from PySide6.QtGui import QImage

from thermou.core.evaluation.images.levels import Excerpt
from thermou.core.evaluation.images.maps import PixelMap
from thermou.core.survey.model.image import Scale
from thermou.core.thermograms.palettes import colour_table


@dataclass(frozen=True, eq=False)
class FalseColour:
    """Values are scaled rather than colours. That is done once, however often the conditions change."""

    pixels: PixelMap
    scale: Scale
    palette: str
    isotherm: Scale | None = None

    def image(self, excerpt: Excerpt | None = None) -> QImage:
        """Made in Qt's own order of bytes, blue first, which spares a copy at each step of a gesture."""
        pixels = self.pixels.resized(excerpt) if excerpt else self.pixels
        picture = pixels.coloured(self.scale, colour_table(self.palette)[:, ::-1], self.isotherm)
        height, width, _ = picture.shape
        return QImage(picture.data, width, height, width * 4, QImage.Format.Format_RGB32)
