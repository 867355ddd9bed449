"""Once the window shows: imports in the background what it will need, then builds the slowest widgets."""

import importlib
import time
from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QCoreApplication

from thermou.app.gui.main_window import MainWindow
from thermou.app.gui.workers import Worker
from thermou.core.findings import Progress

MODULES = (
    "thermou.app.gui.current",
    "thermou.app.gui.survey.workspace",
    "thermou.app.gui.survey.timeline",
    "thermou.app.gui.survey.picture.beside",
    "thermou.app.gui.survey.facade.panel",
    "thermou.app.gui.survey.facade.mould_page",
    "thermou.app.gui.survey.wall_panel",
    "thermou.app.gui.survey.wall_plot",
    "thermou.core.editing.proposals",
    "thermou.app.gui.sensitivity.workspace",
    "thermou.app.gui.crosscheck.workspace",
    "thermou.app.gui.report.workspace",
)
"""The likeliest first. They bring pyqtgraph and OpenCV; scipy, pandas and matplotlib only workers need."""
_BREATH = 0.15  # s


def preload(window: MainWindow) -> Worker:
    """No module may make a QObject while it is imported: that would belong to the wrong thread."""
    application = QCoreApplication.instance()
    assert application is not None
    worker = Worker(application)  # not the window's, whose work ends whenever a survey is opened
    for name in MODULES:
        worker.run(partial(_load, name), lambda _: None)
    builders: tuple[Callable[[], object], ...] = (
        partial(window.workspace, "survey"),
        partial(_draw_a_plot, application),
        lambda: window.workspace("survey").build_facade(),
        partial(window.workspace, "sensitivity"),
        partial(window.workspace, "report"),
        *(partial(_build_page, window, name) for name in ("logs", "plate", "hmeter", "conditions")),
    )
    _build_in_turn(worker, builders)
    application.aboutToQuit.connect(worker.stop)
    return worker


def _build_page(window: MainWindow, name: str) -> None:
    """Building a page's plots and painting them, both at one click, would hold the window too long."""
    window.workspace("crosscheck").page(name)


def _load(name: str, progress: Progress) -> None:
    importlib.import_module(name)


def _build_in_turn(worker: Worker, builders: Sequence[Callable[[], object]]) -> None:
    """With a breath before each, in which the window answers."""

    def build(_: None) -> None:
        builders[0]()
        _build_in_turn(worker, builders[1:])

    if builders:
        worker.run(lambda _: time.sleep(_BREATH), build)


def _draw_a_plot(application: QCoreApplication) -> None:
    """The first one takes several times as long as the next."""
    from thermou.app.gui.widgets.plot import Plot, Stock

    (plot := Plot()).grab()
    plot.deleteLater()
    Stock(application)
