"""Region outlines, handles and names, legible on every palette."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF, QTransform

from thermou.core.survey.model.image import Region
from thermou.core.thermograms.shapes import Box, Line, Point, Shape, Spot, corners, outline

SELECTED = "#3fe0ff"
_HALO = QColor(0, 0, 0, 170)
_LONGEST_NAME = 130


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
        QPen(_HALO, 3),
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
    painter.setPen(QPen(_HALO, 1))
    for number, point in enumerate(points):
        painter.setBrush(QColor("white" if number == active else SELECTED))
        radius = 5.5 if number == active else 3.5
        painter.drawEllipse(transform.map(QPointF(*point)), radius, radius)


def paint_regions(
    painter: QPainter, regions: Sequence[Region], selected: Region | None, transform: QTransform
) -> None:
    font = painter.font()
    font.setPointSizeF(font.pointSizeF() * 0.9)
    painter.setFont(font)
    ordered = sorted(regions, key=lambda region: region is not selected)
    boxes = [
        paint_shape(painter, r.shape, transform, SELECTED if r is selected else "white", r.role != "surface")
        for r in ordered
    ]
    taken: list[QRectF] = []
    for region, box in zip(ordered, boxes, strict=True):
        _paint_name(painter, region.name, box, taken, SELECTED if region is selected else "white")
    if selected is not None and not isinstance(selected.shape, Spot):
        paint_handles(painter, corners(selected.shape), transform)


def _paint_name(painter: QPainter, name: str, box: QRectF, taken: list[QRectF], colour: str) -> None:
    """Above the shape, else below or beside it; left out where it would cover another name."""
    metrics = painter.fontMetrics()
    text = metrics.elidedText(name, Qt.TextElideMode.ElideRight, _LONGEST_NAME)
    width, height = metrics.horizontalAdvance(text) + 8, metrics.height() + 1
    left, middle = box.center().x() - width / 2, box.center().y() - height / 2
    places = ((left, box.top() - height - 4), (left, box.bottom() + 4), (box.right() + 4, middle))
    for x, y in places:
        plate = QRectF(round(x), round(y), width, height)
        if text and plate.top() >= 0 and not any(plate.intersects(other) for other in taken):
            taken.append(plate)
            painter.fillRect(plate, _HALO)
            painter.setPen(QColor(colour))
            painter.drawText(plate, Qt.AlignmentFlag.AlignCenter, text)
            return
