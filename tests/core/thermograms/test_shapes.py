import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.path import Path

from thermou.core.thermograms.palettes import PALETTES, SHADES, automatic_scale, colour_table, colourise
from thermou.core.thermograms.shapes import Box, Ellipse, Line, Polygon, Spot, pixels_of


def mask(shape, width=20, height=10):
    return pixels_of(shape, width, height).frame_mask((height, width))


def test_a_pixel_belongs_when_its_centre_does():
    assert np.argwhere(mask(Box(1.4, 2.6, 1.2, 1.0))).tolist() == [[3, 1], [3, 2]]
    assert (mask(Polygon(((2, 1), (7, 1), (7, 5), (2, 5)))) == mask(Box(2, 1, 5, 4))).all()
    assert mask(Spot(4.5, 4.5)).sum() == 9
    assert mask(Line((0.5, 0.5), (5.5, 5.5))).trace() == 5
    assert mask(Ellipse(0, 0, 200, 100), 200, 100).sum() == pytest.approx(np.pi * 100 * 50, rel=0.002)


@pytest.mark.parametrize(
    "shape", [Box(30, 0, 5, 5), Box(-9, -9, 5, 5), Ellipse(3, 3, 0, 0), Line((-5, 0), (-1, 3))]
)
def test_a_shape_off_the_frame_has_no_pixels(shape):
    assert not mask(shape).any()


@given(st.integers(0, 1000))
def test_polygons_agree_with_matplotlib(seed):
    points = np.random.default_rng(seed).uniform(-5, 25, (6, 2))
    centres = np.stack(np.meshgrid(np.arange(20) + 0.5, np.arange(10) + 0.5), axis=-1).reshape(-1, 2)
    assert (mask(Polygon(tuple(map(tuple, points)))).ravel() == Path(points).contains_points(centres)).all()


@pytest.mark.parametrize("palette", PALETTES)
def test_pixels_without_a_value_look_like_no_temperature(palette):
    picture = colourise(np.full((6, 6), np.nan), 0, 1, palette).reshape(-1, 3).astype(int)
    distances = np.abs(picture[:, None] - colour_table(palette)[:SHADES]).sum(axis=2)
    assert distances.min() > 30
    assert len(np.unique(picture, axis=0)) == 2


def test_the_automatic_scale_leaves_out_sky():
    values = np.concatenate([np.full(500, -55.0), np.linspace(0, 10, 1001)])
    assert automatic_scale(values, values > -20) == pytest.approx((0.1, 9.95))
