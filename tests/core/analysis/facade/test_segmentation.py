import numpy as np
import pytest

from thermou.core.analysis.facade.plane import enclosed_area
from thermou.core.analysis.facade.segmentation import Segmenter
from thermou.core.thermograms.shapes import Polygon, pixels_of


def noisy(level=0.0):
    return np.random.default_rng(2).normal(level, 0.04, (120, 160))


def mask(points):
    return pixels_of(Polygon(points), 160, 120).frame_mask((120, 160))


def test_a_click_takes_the_wall_without_its_windows_or_a_like_wall_elsewhere():
    frame, wall = noisy(), np.zeros((120, 160), dtype=bool)
    wall[20:100, 10:110] = True
    wall[40:60, 30:50] = wall[40:70, 70:90] = False
    frame[wall] += 3
    frame[20:100, 130:150] += 3
    segmenter = Segmenter(frame)
    points = segmenter.like_area((15.5, 25.5), segmenter.tolerance)
    assert (mask(points) != wall).sum() < 0.02 * wall.sum()
    assert enclosed_area(np.array(points)) == pytest.approx(7000, rel=0.02)
    assert len(points) < 30


def test_sky_and_the_margin_select_nothing():
    frame = noisy()
    frame[:30] = np.nan
    segmenter = Segmenter(frame)
    assert segmenter.like_area((50, 10), 1) is None
    assert segmenter.like_area((-3, 50), 1) is None
    assert not mask(segmenter.like_area((50, 50), 1))[:30].any()


def test_warm_and_cold_patches_are_found_on_a_sloping_wall():
    frame = noisy() + np.linspace(0, 1, 160)
    frame[30:50, 40:60] += 2
    frame[80:90, 110:125] -= 1
    warm, cold = Segmenter(frame).anomalies()
    assert (warm.contrast, cold.contrast) == pytest.approx((2, -1), abs=0.1)
    assert mask(warm.outline)[30:50, 40:60].mean() > 0.9


def test_plain_surfaces_give_no_proposals():
    block = noisy()
    block[20:100, 30:130] += 4
    for frame in (noisy(), block, np.full((120, 160), np.nan), np.zeros((1, 500)), np.zeros((2, 2))):
        assert Segmenter(frame).anomalies() == []
