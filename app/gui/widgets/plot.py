"""A pyqtgraph plot in the window's theme."""

from typing import Any

from PySide6.QtWidgets import QApplication  # isort: skip - pyqtgraph takes the Qt that is already imported

import pyqtgraph as pg

from thermou.app.gui import theme


class Plot(pg.PlotWidget):
    """Axis labels are HTML: escape a user's text. Put units in the label, as pyqtgraph would prefix them."""

    def __init__(self, **axis_items: Any) -> None:
        super().__init__(axisItems=axis_items or None, enableMenu=False)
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
