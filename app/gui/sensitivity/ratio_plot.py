"""One ratio for every correlation and wind: a row for each correlation."""

import math
from collections.abc import Collection
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPainterPath
from PySide6.QtWidgets import QGraphicsPathItem, QGraphicsRectItem

import pyqtgraph as pg  # isort: skip - pyqtgraph takes the Qt that is already imported

from thermou.app.gui import theme
from thermou.app.gui.sensitivity.pointing import PointingPlot
from thermou.core.physics.constants import Floats
from thermou.core.physics.outdoor import WIND_CORRELATIONS
from thermou.core.report.charts.scales import wind_colours

IDS = [correlation.id for correlation in WIND_CORRELATIONS]
Point = tuple[int, int]
"""A correlation's row and a wind's column."""
_FAR = 1e4
_KEYS = {Qt.Key.Key_Up: (-1, 0), Qt.Key.Key_Down: (1, 0), Qt.Key.Key_Left: (0, -1), Qt.Key.Key_Right: (0, 1)}


class _NameAxis(pg.AxisItem):
    """Names in two staggered columns: 57 rows on a small screen are closer than a line of text is high."""

    def __init__(self) -> None:
        super().__init__("left")
        self.chosen: str | None = None
        self.agreeing: Collection[str] = ()
        self.pointed: int | None = None

    def boundingRect(self) -> QRectF:
        return QRectF(0, -8, self.size().width(), self.size().height() + 16)

    def paint(self, painter: QPainter, *_: Any) -> None:
        c, width, pitch = theme.colours(), self.size().width(), self.size().height() / len(IDS)
        plain, bold = (theme.scaled_font(self.getViewWidget(), 0.9, heavy) for heavy in (False, True))
        shade = theme.faded(c.muted, 0.13)
        for row, id in enumerate(IDS):
            left, middle = (row % 2) * width / 2, (row + 0.5) * pitch
            if row % 2 == 0:  # leads the eye from the outer column to its row
                painter.fillRect(QRectF(width / 2, row * pitch, width / 2, pitch), shade)
            stressed = id == self.chosen or row == self.pointed
            painter.setFont(bold if stressed else plain)
            painter.setPen(QColor(c.accent if stressed else c.good if id in self.agreeing else c.text))
            painter.drawText(
                QRectF(left, middle - 10, width / 2 - 3, 20),
                Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip,
                f"✓{id}" if id in self.agreeing else id,
            )


class RatioPlot(PointingPlot):
    def __init__(self, title: str) -> None:
        names = _NameAxis()
        super().__init__(title, left=names)
        self.names = names
        self.values: Floats = np.empty((len(IDS), 0))
        self.point: Point | None = None
        names.setWidth(2 * self.fontMetrics().horizontalAdvance("✓C57") + 8)
        self.set_labels(bottom=title)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.view.invertY()
        stripes = QPainterPath()
        for row in range(0, len(IDS), 2):
            stripes.addRect(-_FAR, row - 0.5, 2 * _FAR, 1)
        self._stripes, self._chosen, self._pointed = QGraphicsPathItem(stripes), _band(), _band()
        self._one = pg.InfiniteLine(1)
        self._ring = pg.ScatterPlotItem(size=12, brush=None)
        self._ring.setZValue(2)
        self.dots: list[pg.ScatterPlotItem] = []
        for item in (self._stripes, self._chosen, self._pointed, self._one, self._ring):
            self.view.addItem(item, ignoreBounds=True)
        self._colour()
        theme.changed.connect(self._colour)

    def show_ratios(self, values: Floats, chosen: str | None, agreeing: Collection[str]) -> None:
        if (chosen, agreeing) != (self.names.chosen, self.names.agreeing):
            self.names.chosen, self.names.agreeing = chosen, agreeing
            _place(self._chosen, IDS.index(chosen) if chosen in IDS else None)
            self.names.update()
        if np.array_equal(values, self.values):
            return
        if values.shape != self.values.shape:
            self.show_point(None)
            self._make_dots(values.shape[1])
        self.values = values
        for dots, column in zip(self.dots, values.T, strict=True):
            dots.setData(x=column, y=np.arange(len(IDS)))
        high = max(math.ceil(float(values.max()) * 2) / 2, 1.5)  # in halves, so that the axis rests
        low = min(math.floor(float(values.min()) * 4) / 4, 0.0)
        self.show_ranges((low - 0.02 * high, 1.02 * high), (-0.5, len(IDS) - 0.5))

    def show_point(self, point: Point | None) -> None:
        if point == self.point:
            return
        self.point, self.names.pointed = point, point[0] if point else None
        _place(self._pointed, self.names.pointed)
        self._ring.setData(x=[self.values[point]] if point else [], y=[point[0]] if point else [])
        self.names.update()

    def thing_at(self, at: QPointF) -> Point | None:
        row = round(at.y())
        if not (0 <= row < len(IDS) and self.values.size):
            return None
        (left, _), pixel = self.view.viewRange()[0], self.view.viewPixelSize()[0]
        if at.x() < left:  # on a name, which is two rows high
            inner = int((left - at.x()) / pixel < self.names.size().width() / 2)
            row = min(max(2 * round((at.y() - inner) / 2) + inner, inner), len(IDS) - 1 - inner)
        distances = np.abs(self.values[row] - at.x())
        return row, int(np.flatnonzero(distances == distances.min())[-1])  # the last is drawn on top

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _KEYS and self.values.size:
            start = IDS.index(self.names.chosen) if self.names.chosen in IDS else 0
            moved = np.add(self.point, _KEYS[key]) if self.point else (start, 0)
            self.pointed.emit(tuple(np.clip(moved, 0, np.subtract(self.values.shape, 1)).tolist()))
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space) and self.point:
            self.picked.emit(self.point)
        else:
            event.ignore()

    def _make_dots(self, count: int) -> None:
        for dots in self.dots:
            self.view.removeItem(dots)
        self.dots = [pg.ScatterPlotItem(size=7, pen=None, brush=colour) for colour in wind_colours(count)]
        for dots in self.dots:
            dots.setZValue(1)
            self.view.addItem(dots, ignoreBounds=True)

    def _colour(self) -> None:
        c = theme.colours()
        for item, colour, opacity in (
            (self._stripes, c.muted, 0.13),
            (self._chosen, c.accent, 0.35),
            (self._pointed, c.accent, 0.18),
        ):
            item.setPen(Qt.PenStyle.NoPen)
            item.setBrush(theme.faded(colour, opacity))
        self._one.setPen(pg.mkPen(c.text, style=Qt.PenStyle.DashLine))
        self._ring.setPen(pg.mkPen(c.text, width=1.5))


def _band() -> QGraphicsRectItem:
    band = QGraphicsRectItem(-_FAR, -0.5, 2 * _FAR, 1)
    band.hide()
    return band


def _place(band: QGraphicsRectItem, row: int | None) -> None:
    band.setVisible(row is not None)
    band.setY(row or 0)
