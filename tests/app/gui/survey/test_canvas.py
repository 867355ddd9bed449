"""What the canvas shows of a map, against Qt's own scaling of the whole picture, and against arithmetic."""

import numpy as np
import pytest
from msgspec.structs import replace
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from support.surveys import wall_image, wall_jpeg, wall_survey
from support.using import pixels
from thermou.app.gui.survey.picture.backdrop import Backdrop
from thermou.app.gui.survey.picture.false_colour import FalseColour
from thermou.app.gui.survey.picture.framing import Framing
from thermou.core.evaluation.images import maps
from thermou.core.evaluation.images.evaluator import Evaluator
from thermou.core.survey.model.image import Region
from thermou.core.survey.model.walls import WallSettings
from thermou.core.survey.store.store import SurveyStore
from thermou.core.thermograms import palettes
from thermou.core.thermograms.shapes import Ellipse

WIDGET = 301, 220
SCALE = 0.0, 10.0


def coloured(temperatures, regions=(), scale=SCALE):
    store = SurveyStore()
    image = wall_image(store, wall_jpeg(temperatures, temperatures.shape), regions=regions)
    evaluator = Evaluator(store.source)
    result = evaluator.image(wall_survey(store, images=(image,)), image)
    return FalseColour(maps.temperature_map(evaluator.thermogram(image), result), scale, "grey")


def shown(picture, framing, ratio=1.0):
    screen = QImage(QSize(*framing.widget) * ratio, QImage.Format.Format_RGB32)
    screen.setDevicePixelRatio(ratio)
    screen.fill("magenta")
    with QPainter(screen) as painter:
        Backdrop().paint(painter, picture, framing)
    return pixels(screen)


def whole(size):
    return Framing(size[::-1], WIDGET, 0, 1.0, (size[1] / 2, size[0] / 2))


@pytest.mark.parametrize("ratio", [1.0, 1.25, 2.0])
@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_a_map_lies_where_the_whole_picture_would(qapp, rotation, ratio):
    rows, columns = np.mgrid[:120, :160]
    shiny = Region(name="Shiny", shape=Ellipse(20, 15, 70, 40), emissivity=0.5)
    picture = coloured(2 + rows / 30 + columns / 60, (shiny,))
    for zoom, centre in ((1, (80, 60)), (2.3, (31.3, 50.8)), (9, (88, 40)), (3, (160, 0))):
        framing = Framing((160, 120), WIDGET, rotation, zoom, centre)
        ours, qts = (shown(each, framing, ratio) for each in (picture, picture.image()))
        assert not (ours == (255, 0, 255)).all(axis=2).any()
        # They may differ along the edges of the frame and of the region.
        assert np.mean(np.abs(ours - qts).max(axis=2) > 3) < 0.03


def test_a_pixel_without_a_value_gets_no_cold_rim(qapp):
    temperatures = np.full((60, 80), 8.0)
    temperatures[20:30, 20:40], temperatures[59, 79] = -70, 1
    picture = coloured(temperatures)
    assert np.isnan(picture.pixels.at(25, 25))
    table = palettes.colour_table("grey")
    wall = table[round(0.8 * (palettes.SHADES - 1))]
    expected = {tuple(each) for each in (wall, *table[palettes.NO_VALUE :])}
    assert set(map(tuple, shown(picture, whole((60, 80)))[20:160, 20:200].reshape(-1, 3))) == expected


@pytest.mark.parametrize("column", range(600, 606))
def test_a_thin_warm_line_shows_on_a_small_canvas(qapp, column):
    temperatures = np.full((960, 1280), 1.0)
    temperatures[:, column] = 9
    across = shown(coloured(temperatures), whole((960, 1280)))[100, 20:280, 0]
    # The line fills 1 of 4.5 pixels, so it adds 8 K / 4.5 in all.
    assert (across - across.min()).sum() / 255 * 10 == pytest.approx(8 / 4.5, rel=0.1)


@pytest.mark.parametrize(("isotherm", "shows"), [((8.8, 9.2), True), ((4, 6), False)])
def test_an_isotherm_shows_just_where_a_pixel_lies_in_its_band(window, settle, isotherm, shows):
    temperatures = np.full((240, 320), 2.0)
    temperatures[100, 100] = 9
    store = SurveyStore(recoverable=True)
    image = wall_image(store, wall_jpeg(temperatures, (240, 320)), regions=())
    window.document.load(store, wall_survey(store, images=(image,)))
    window.document.update_display("Isotherm", palette="grey", isotherm=isotherm)
    settle(window)
    red, green, _ = pixels(window.workspace("survey").viewer.canvas.grab().toImage()).T
    assert (green > red + 60).any() == shows


def test_the_map_follows_the_wind_on_the_screen(window, settle):
    store = SurveyStore(recoverable=True)
    survey = wall_survey(store, walls=WallSettings(headline="formula"))
    window.document.load(store, replace(survey, display=replace(survey.display, u_scale=(0, 3))))
    space = window.workspace("survey")
    space.viewer.show_layer("u")
    settle(window)
    canvas = space.viewer.canvas
    place = canvas.mapTo(window, canvas.to_screen((70, 10))).toPoint()

    def on_screen():
        return window.screen().grabWindow(window.winId()).toImage().pixelColor(place)

    before = on_screen()
    for _ in range(5):
        QTest.keyClick(space.conditions.fields["wind"], Qt.Key.Key_Up)
    QApplication.processEvents()
    assert before != on_screen() == space.viewer.rendering.picture.pixelColor(70, 10)
