"""Where a frame lies in a widget."""

from dataclasses import dataclass
from functools import cached_property

from PySide6.QtCore import QRect, QRectF
from PySide6.QtGui import QTransform

from thermou.core.thermograms.shapes import Point


@dataclass(frozen=True)
class Framing:
    """Sizes are width and height. Do not change what its properties return."""

    frame: tuple[int, int]
    widget: tuple[int, int]
    rotation: int
    zoom: float
    centre: Point
    """The sensor's point in the middle of the widget."""

    @cached_property
    def magnification(self) -> float:
        """Screen pixels per sensor pixel."""
        width, height = self.frame[::-1] if self.rotation % 180 else self.frame
        return self.zoom * max(min((self.widget[0] - 8) / width, (self.widget[1] - 8) / height), 1e-3)

    @property
    def is_smooth(self) -> bool:
        """Close up, the true pixels show: they are what a region is made of."""
        return self.magnification < 8

    @cached_property
    def transform(self) -> QTransform:
        """From the sensor to the widget."""
        (x, y), scale = self.centre, self.magnification
        shifted = QTransform.fromTranslate(self.widget[0] / 2, self.widget[1] / 2)
        return shifted.rotate(self.rotation).scale(scale, scale).translate(-x, -y)

    @cached_property
    def room(self) -> QRectF:
        """The part of the widget that the frame covers."""
        return self.transform.mapRect(QRectF(0, 0, *self.frame)).intersected(QRectF(0, 0, *self.widget))

    @cached_property
    def in_view(self) -> QRect:
        """The sensor's pixels that show, with those that they are blended with."""
        seen = self.transform.inverted()[0].mapRect(QRectF(0, 0, *self.widget)).toAlignedRect()
        return seen.adjusted(-1, -1, 1, 1).intersected(QRect(0, 0, *self.frame))
