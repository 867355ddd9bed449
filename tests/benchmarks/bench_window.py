"""Starting the window, and dragging or typing in it, beside bare PySide6 and pyqtgraph."""

import itertools
import subprocess
import sys

from measuring import Ratio, median_seconds
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from support.cameras import scene
from support.surveys import wall_image, wall_jpeg, wall_survey
from thermou.app.gui.application import collect_garbage_on_this_thread, create_application
from thermou.app.gui.main_window import MainWindow
from thermou.core.survey.model.image import Region
from thermou.core.survey.store.store import SurveyStore
from thermou.core.thermograms.shapes import Box, Ellipse

BARE = """
import os
from PySide6.QtWidgets import QApplication, QMainWindow
import pyqtgraph as pg
application, window = QApplication([]), QMainWindow()
window.setCentralWidget(pg.PlotWidget())
window.resize(1366, 768)
window.show()
application.processEvents()
window.grab()
os._exit(0)
"""
OURS = """
import os
from PySide6.QtWidgets import QApplication
from thermou.app.cli.main import main
def paint_and_leave(application):
    application.processEvents()
    next(window for window in application.topLevelWidgets() if window.isVisible()).grab()
    os._exit(0)
QApplication.exec = paint_and_leave
main()
"""


def start():
    ours, bare = (
        lambda code=code: subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)
        for code in (OURS, BARE)
    )
    return Ratio(
        "Start to first painted window",
        "a bare PySide6 + pyqtgraph window",
        *median_seconds(ours, bare),
        "s",
        1.6,
    )


def gestures():
    import pyqtgraph as pg

    application, window, store = create_application(), MainWindow(), SurveyStore(recoverable=True)
    temperatures = scene(768, 1024) / 10
    shapes = (
        (Ellipse if n % 2 else Box)(40 + 195 * (n % 5), 40 + 180 * (n // 5), 140, 120) for n in range(20)
    )
    regions = tuple(Region(name=f"Region {n}", shape=shape) for n, shape in enumerate(shapes))
    window.document.load(
        store,
        wall_survey(
            store, images=(wall_image(store, wall_jpeg(temperatures, (768, 1024)), regions=regions),)
        ),
    )
    collect_garbage_on_this_thread(window)
    window.resize(1366, 768)
    window.show()
    space = window.workspace("survey")
    space.viewer.show_layer("u")
    canvas, wind = space.viewer.canvas, space.conditions.fields["wind"]
    while not window.document.settled:
        application.processEvents()

    view, item, frame = (
        pg.GraphicsLayoutWidget(),
        pg.ImageItem(axisOrder="row-major"),
        temperatures.astype("float32"),
    )
    view.addViewBox(lockAspect=True).addItem(item)
    item.setLookupTable(pg.colormap.get("inferno").getLookupTable(nPts=256))
    view.resize(canvas.size())
    view.show()

    def painted(step):
        def run():
            step()
            for _ in range(2):  # layouts first, then the paint that they ask for
                application.processEvents()

        return run

    bare = painted(lambda: item.setImage(frame, levels=(0, 4)))
    grip = canvas.to_screen((110, 100)).toPoint()
    offsets = (QPoint(5 + n, 5 + n // 2) for n in itertools.count())
    QTest.mousePress(canvas, Qt.MouseButton.LeftButton, pos=grip)
    dragging = median_seconds(painted(lambda: QTest.mouseMove(canvas, grip + next(offsets))), bare, 60)
    QTest.mouseRelease(canvas, Qt.MouseButton.LeftButton, pos=grip)
    typing = median_seconds(painted(lambda: QTest.keyClick(wind, Qt.Key.Key_Up)), bare, 60)
    assert window.document.region.shape != regions[0].shape
    assert window.document.survey.conditions.wind > 6
    window.document.close()
    beside = "a bare pyqtgraph repaint of that frame"
    return [
        Ratio("Drag a region; 1024 × 768, 20 regions, U map", beside, *dragging, "s", 3),
        Ratio("Change the wind; the same", beside, *typing, "s", 3),
    ]


def run(folder):
    return [start(), *gestures()]
