"""A pyqtgraph plot in the window's theme."""

from typing import Any

from PySide6.QtCore import QCoreApplication, QObject, Qt, QTimer  # isort: skip
from PySide6.QtWidgets import QApplication  # isort: skip - pyqtgraph takes the Qt that is already imported

import pyqtgraph as pg

from thermou.app.gui import theme
from thermou.app.gui.turns import turns

_MOST_ON_A_PAGE = 4


class Stock(QObject):
    """Axes made ahead, one at a time. pyqtgraph takes most of a frame for each, which a page of plots would add up."""

    def __init__(self, application: QCoreApplication) -> None:
        super().__init__(application, objectName="plots")
        self._items: list[pg.PlotItem] = []
        self._timer = QTimer(self, interval=25)
        self._timer.timeout.connect(self._add)
        self._timer.start()
        application.aboutToQuit.connect(self._items.clear)

    @staticmethod
    def take() -> pg.PlotItem:
        application = QCoreApplication.instance()
        stock = application and application.findChild(
            Stock, "plots", Qt.FindChildOption.FindDirectChildrenOnly
        )
        if not (stock and stock._items):
            return pg.PlotItem(enableMenu=False)
        stock._timer.start()
        return stock._items.pop()

    def _add(self) -> None:
        if turns().is_shared:  # beside workers it would take several frames
            return
        self._items.append(pg.PlotItem(enableMenu=False))
        if len(self._items) >= _MOST_ON_A_PAGE:
            self._timer.stop()


class Plot(pg.PlotWidget):
    """Axis labels are HTML: escape a user's text. Put units in the label, as pyqtgraph would prefix them."""

    def __init__(self, **axis_items: Any) -> None:
        item = Stock.take()
        if axis_items:
            item.setAxisItems(axis_items)
        super().__init__(plotItem=item)
        self.getPlotItem().hideButtons()
        self.getPlotItem().setContentsMargins(1, 7, 6, 1)  # room for the last tick's label
        for side in ("left", "bottom", "right", "top"):
            self.getAxis(side).enableAutoSIPrefix(False)
            self.getAxis(side).setStyle(tickFont=QApplication.font(), maxTickLevel=1)
        self._take_theme()
        theme.changed.connect(self._take_theme)

    def set_labels(self, bottom: str | None = None, left: str | None = None) -> None:
        for side, text in (("bottom", bottom), ("left", left)):
            if text is not None and text != self.getAxis(side).labelText:
                self.setLabel(side, text)

    def _take_theme(self) -> None:
        c = theme.colours()
        self.setBackground(c.base)
        for side in ("left", "bottom", "right", "top"):
            self.getAxis(side).setPen(c.muted)
            self.getAxis(side).setTextPen(c.text)
