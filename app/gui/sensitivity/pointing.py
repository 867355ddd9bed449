"""A fixed plot that tells where the pointer is, and what it clicks."""

from typing import Any

from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QSizePolicy

from thermou.app.gui.widgets.plot import Plot


class FixedPlot(Plot):
    """Its page sets its range: it neither pans nor zooms."""

    def __init__(self, name: str, **axis_items: Any) -> None:
        super().__init__(**axis_items)
        self.setAccessibleName(name)
        self.view = self.getViewBox()
        self.view.setMouseEnabled(False, False)
        self.view.disableAutoRange()
        self.getPlotItem().setContentsMargins(4, 8, 14, 2)
        self.getAxis("bottom").setStyle(hideOverlappingLabels=False)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumSize(160, 120)
        self._ranges: object = None

    def show_ranges(self, x: tuple[float, float], y: tuple[float, float]) -> None:
        if (x, y) != self._ranges:
            self._ranges = x, y
            self.view.setRange(xRange=x, yRange=y, padding=0)
            self.view.prepareForPaint()  # left to the paint itself, this would cause a second one


class PointingPlot(FixedPlot):
    pointed = Signal(object)
    """What `thing_at` gives under the pointer, or None."""
    picked = Signal(object)
    pointing_cursor = Qt.CursorShape.PointingHandCursor

    def thing_at(self, at: QPointF) -> Any:
        """What is at this place, in the plot's own coordinates."""
        raise NotImplementedError

    def _under(self, event: QMouseEvent) -> Any:
        return self.thing_at(self.view.mapSceneToView(self.mapToScene(event.position().toPoint())))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        found = self._under(event)
        self.viewport().setCursor(Qt.CursorShape.ArrowCursor if found is None else self.pointing_cursor)
        self.pointed.emit(found)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (found := self._under(event)) is not None:
            self.picked.emit(found)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """pyqtgraph's scene never saw the press."""

    def leaveEvent(self, event: QEvent) -> None:
        self.pointed.emit(None)
