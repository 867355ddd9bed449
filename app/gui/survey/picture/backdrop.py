"""The picture under a canvas's overlays, and the notice above them."""

import math
from functools import lru_cache

from PySide6.QtCore import QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QImage, QPainter, QPixmap, QRegion, QTransform

from thermou.app.gui.survey.picture.false_colour import FalseColour
from thermou.app.gui.survey.picture.framing import Framing
from thermou.core.evaluation.images.levels import Excerpt

BACKDROP = "#14161a"


class Backdrop:
    """The scaled picture is kept from its second showing on, as in a drag. One of a changing series is not."""

    def __init__(self) -> None:
        self._kept: QPixmap | None = None
        self._of: object = None

    def paint(self, painter: QPainter, picture: QImage | FalseColour, framing: Framing) -> None:
        ratio = painter.device().devicePixelRatioF()
        key = picture.cacheKey() if isinstance(picture, QImage) else picture, framing, ratio
        if key != self._of:
            self._of, self._kept = key, None
            _paint_on_ground(painter, picture, framing)
            return
        if self._kept is None:
            self._kept = QPixmap(QSize(*framing.widget) * ratio)
            self._kept.setDevicePixelRatio(ratio)
            with QPainter(self._kept) as keeper:
                _paint_on_ground(keeper, picture, framing)
        painter.drawPixmap(0, 0, self._kept)


def _paint_on_ground(painter: QPainter, picture: QImage | FalseColour, framing: Framing) -> None:
    for part in _ground(framing, is_covered=isinstance(picture, FalseColour)):
        painter.fillRect(part, QColor(BACKDROP))
    paint_picture(painter, picture, framing)


@lru_cache(maxsize=4)
def _ground(framing: Framing, is_covered: bool) -> tuple[QRect, ...]:
    whole = QRegion(0, 0, *framing.widget)
    bare = whole - framing.room.toRect().adjusted(2, 2, -2, -2) if is_covered else whole
    return tuple(bare)  # type: ignore[arg-type]  # the stub hides that it holds rectangles


def paint_picture(painter: QPainter, picture: QImage | FalseColour, framing: Framing) -> None:
    ratio = painter.device().devicePixelRatioF()
    painter.save()
    if isinstance(picture, QImage):
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, framing.is_smooth)
        painter.setTransform(framing.transform, combine=True)
        if picture.width() > 2 * (shown := framing.frame[0] * framing.magnification * ratio):
            # The painter would skip pixels, and with them a plan's thin lines.
            picture = picture.scaledToWidth(math.ceil(shown), Qt.TransformationMode.SmoothTransformation)
        painter.drawImage(QRectF(0, 0, *framing.frame), picture)
    else:
        excerpt, placing = _on_device(framing, ratio)
        painter.setTransform(placing, combine=True)
        painter.drawImage(QPointF(), picture.image(excerpt))
    painter.restore()


@lru_cache(maxsize=4)
def _on_device(framing: Framing, ratio: float) -> tuple[Excerpt, QTransform]:
    """What is in view, with one pixel for each of the device's, and the way from those pixels to the widget."""
    seen = framing.in_view
    exact = (framing.transform * QTransform.fromScale(ratio, ratio)).mapRect(QRectF(seen))
    left, top = round(exact.left()), round(exact.top())
    across, down = max(round(exact.right()) - left, 1), max(round(exact.bottom()) - top, 1)
    width, height = (down, across) if framing.rotation % 180 else (across, down)
    placing = QTransform.fromScale(1 / ratio, 1 / ratio).translate(left + across / 2, top + down / 2)
    placing.rotate(framing.rotation).translate(-width / 2, -height / 2)
    rows, columns = range(seen.top(), seen.bottom() + 1), range(seen.left(), seen.right() + 1)
    return Excerpt(rows, columns, height, width, framing.is_smooth), placing


def clear_layer(size: QSize, ratio: float) -> QImage:
    layer = QImage(size * ratio, QImage.Format.Format_ARGB32_Premultiplied)
    layer.setDevicePixelRatio(ratio)
    layer.fill(Qt.GlobalColor.transparent)
    return layer


@lru_cache(maxsize=4)
def notice_plate(text: str, font: str, width: int, ratio: float) -> QImage:
    """Kept as a picture: breaking its lines would slow each step of a gesture."""
    (lettering := QFont()).fromString(font)
    flags = int(Qt.AlignmentFlag.AlignHCenter) | Qt.TextFlag.TextWordWrap.value
    box = QFontMetrics(lettering).boundingRect(0, 0, width, 0, flags, text)
    plate = clear_layer(box.size() + QSize(16, 6), ratio)
    with QPainter(plate) as painter:
        painter.translate(8 - box.left(), 3)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(0, 0, 0, 185))
        painter.drawRoundedRect(box.adjusted(-8, -3, 8, 3), 4, 4)
        painter.setFont(lettering)
        painter.setPen(QColor("white"))
        painter.drawText(QRect(0, 0, width, box.height()), flags, text)
    return plate
