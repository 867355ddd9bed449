"""Region outlines, handles and labels, legible on every palette."""

from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPainter, QPen, QPolygonF, QTransform

from thermou.app.gui.survey.picture.backdrop import clear_layer
from thermou.app.gui.survey.picture.canvas import Canvas
from thermou.app.gui.survey.picture.framing import Framing
from thermou.app.gui.survey.picture.marks import Mark
from thermou.app.gui.survey.picture.plates import HALO, SOLID, Plates, paint_annotation, text_box
from thermou.core.survey.model.marks import Annotation
from thermou.core.thermograms.shapes import Box, Line, Point, Shape, Spot, corners, outline

SELECTED = "#3fe0ff"


def on_screen(points: Sequence[Point], transform: QTransform) -> QPolygonF:
    return transform.map(QPolygonF([QPointF(*point) for point in points]))


def paint_shape(
    painter: QPainter, shape: Shape, transform: QTransform, colour: str, dashed: bool = False
) -> QRectF:
    """Returns the rectangle that it covers."""
    polygon = on_screen(outline(shape), transform)
    box = polygon.boundingRect()
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, not isinstance(shape, Box | Spot))
    for pen in (
        QPen(HALO, 3),
        QPen(QColor(colour), 1, Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine),
    ):
        painter.setPen(pen)
        if isinstance(shape, Line):
            painter.drawPolyline(polygon)
        else:
            painter.drawPolygon(polygon)
        if isinstance(shape, Spot):
            for arm in (QPointF(1, 0), QPointF(-1, 0), QPointF(0, 1), QPointF(0, -1)):
                painter.drawLine(
                    box.center() + arm * (box.width() / 2), box.center() + arm * (box.width() / 2 + 7)
                )
    return box.adjusted(-7, -7, 7, 7) if isinstance(shape, Spot) else box


def paint_handles(
    painter: QPainter, points: Sequence[Point], transform: QTransform, active: int | None = None
) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(HALO, 1))
    for number, point in enumerate(points):
        painter.setBrush(QColor("white" if number == active else SELECTED))
        radius = 5.5 if number == active else 3.5
        painter.drawEllipse(transform.map(QPointF(*point)), radius, radius)


def paint_marks(
    painter: QPainter,
    canvas: Canvas,
    marks: Sequence[Mark],
    annotations: Sequence[Annotation] = (),
    selected: str | None = None,
) -> None:
    """`selected` is the id of a region or of an annotation."""
    framing, font = canvas.framing, painter.font()
    transform, room = framing.transform, framing.room
    selected = selected if canvas.shows_selection else None
    moving = [mark for mark in marks if mark.id == selected] if canvas.is_dragging else []
    still = tuple(mark for mark in marks if mark.id != selected) if moving else tuple(marks)
    taken = [text_box(each, transform, font, room) for each in annotations]
    tips = (transform.map(QPointF(*each.tip)) for each in annotations if each.tip)
    taken += [QRectF(tip.x() - 8, tip.y() - 8, 16, 16) for tip in tips]
    if still:
        rects = tuple((box.x(), box.y(), box.width(), box.height()) for box in taken)
        ratio = painter.device().devicePixelRatioF()
        layer, taken = _layer(still, selected, framing, ratio, font.toString(), rects)
        painter.drawImage(0, 0, layer)
    for mark in moving:
        painter.setFont(_smaller(font))
        _paint_selected(painter, mark, transform, Plates(painter, room, taken))
    painter.setFont(font)
    for each in annotations:
        paint_annotation(painter, each, transform, room, SELECTED if each.id == selected else "white")


@lru_cache(maxsize=3)
def _layer(
    marks: tuple[Mark, ...],
    selected: str | None,
    framing: Framing,
    ratio: float,
    font: str,
    rects: tuple[tuple[float, float, float, float], ...],
) -> tuple[QImage, list[QRectF]]:
    """Kept as a picture: these stay as they are while the colours change or another region is dragged.

    `rects` are the places that are taken. Those that are taken afterwards come back.
    """
    layer = clear_layer(QSize(*framing.widget), ratio)
    with QPainter(layer) as painter:
        (lettering := QFont()).fromString(font)
        painter.setFont(_smaller(lettering))
        plates = Plates(painter, framing.room, [QRectF(*each) for each in rects])
        _paint(painter, [mark for mark in marks if mark.id != selected], framing.transform, plates, "white")
        for mark in (mark for mark in marks if mark.id == selected):
            _paint_selected(painter, mark, framing.transform, plates)
    return layer, plates.taken


def _smaller(font: QFont) -> QFont:
    (small := QFont(font)).setPointSizeF(font.pointSizeF() * 0.9)
    return small


def _paint_selected(painter: QPainter, mark: Mark, transform: QTransform, plates: Plates) -> None:
    _paint(painter, (mark,), transform, plates, SELECTED)
    if not isinstance(mark.shape, Spot):
        paint_handles(painter, corners(mark.shape), transform)


def _paint(
    painter: QPainter, marks: Sequence[Mark], transform: QTransform, plates: Plates, colour: str
) -> None:
    """Outlines first, then temperatures at their points, then names in the room that is left."""
    is_selected = colour == SELECTED
    ground = SOLID if is_selected else HALO
    boxes = [paint_shape(painter, mark.shape, transform, colour, mark.dashed) for mark in marks]
    plates.taken += [box for mark, box in zip(marks, boxes, strict=True) if isinstance(mark.shape, Spot)]
    points = [
        (plates.extreme(transform.map(QPointF(*point)), hottest=number == 0), text)
        for mark in marks
        for number, (point, text) in enumerate(mark.extremes)
    ]
    for box, text in points:
        plates.beside(box, text, colour, ground, needed=True)
    for mark, box in sorted(zip(marks, boxes, strict=True), key=lambda pair: not pair[0].is_reading):
        ink, behind = (SOLID.name(), QColor(mark.ground)) if mark.ground else (colour, ground)
        plates.beside(box, mark.label, ink, behind, needed=is_selected or mark.is_reading)
