import numpy as np
import pytest

from support.facades import HEIGHT, PLANE, WIDTH, outline, to_pixels
from thermou.core.analysis.facade.plane import BeyondHorizon, clipped, enclosed_area, plane_map
from thermou.core.findings import InputError

WALL = plane_map(PLANE.corners, WIDTH, HEIGHT)


def test_points_and_areas_anywhere_on_the_wall():
    assert WALL.to_wall(to_pixels((1, 2), (11, -1))) == pytest.approx(np.array([(1, 2), (11, -1)]))
    assert WALL.area(outline(6.5, 1, 1.2, 1.5).points) == pytest.approx(1.8)


def test_a_far_pixel_is_larger_by_the_cube_of_its_depth():
    near, far = WALL.pixel_areas(*np.array(to_pixels((0, 2), (8, 2))).T)
    reach = 4 * np.sin(np.radians(50))
    assert far / near == pytest.approx(((10 + reach) / (10 - reach)) ** 3)


@pytest.mark.parametrize(
    ("corners", "size", "words"),
    [
        (((0, 0), (50, 0), (0, 40), (50, 40)), (4, 3), "crossed"),
        (((0, 0), (50, 0), (15, 12), (0, 40)), (4, 3), "inwards"),
        (((0, 0), (20, 0), (50, 0), (0, 40)), (4, 3), "one line"),
        (((0, 0), (10, 10), (20, 20), (30, 30)), (4, 3), "one line"),
        (((5, 5),) * 4, (4, 3), "coincide"),
        (((0, 0), (50, 0), (50, 40), (0, 40)), (0, 3), "above zero"),
        (((0, 0), (1e30, 0), (1e30, 40), (0, 40)), (4, 3), "far outside"),
    ],
)
def test_impossible_rectangles_are_refused(corners, size, words):
    with pytest.raises(InputError, match=words):
        plane_map(corners, *size)


def test_nothing_beyond_the_horizon_has_an_area():
    road = plane_map(((40, 50), (60, 50), (80, 90), (20, 90)), 2, 5)  # its sides meet at y = 30
    with pytest.raises(BeyondHorizon):
        road.area([(45, 25), (55, 25), (55, 60), (45, 60)])


def test_an_area_far_from_a_small_rectangle_is_less_certain():
    small = plane_map(outline(0, 0, 1, 1).points, 1, 1)
    assert small.corner_error(outline(6, 3, 1, 1).points) > 10 * WALL.corner_error(outline(6, 3, 1, 1).points)


def test_crossed_and_clipped_outlines():
    assert enclosed_area(np.array([(0, 0), (4, 4), (4, 0), (0, 4.0)])) == pytest.approx(8, rel=1e-3)
    assert enclosed_area(clipped([(-5, -5), (15, -5), (-5, 15)], 20, 20)) == pytest.approx(50)
