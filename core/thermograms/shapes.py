"""Region outlines and their pixels.

Coordinates start at the sensor image's top-left corner, so pixel (0, 0) has its centre at (0.5, 0.5).
A pixel belongs to a shape when its centre does.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeVar

import msgspec
import numpy as np
from numpy.typing import NDArray

from thermou.core.thermograms.thermogram import Mask

Point = tuple[float, float]
Scalar = TypeVar("Scalar", bound=np.generic)


class _Shape(msgspec.Struct, frozen=True, tag=str.lower, tag_field="kind"):
    pass


class Spot(_Shape, frozen=True):
    """The 3 × 3 pixels around a point: the least from which a camera reads a temperature."""

    x: float
    y: float


class Line(_Shape, frozen=True):
    start: Point
    end: Point


class Box(_Shape, frozen=True):
    x: float
    y: float
    width: float
    height: float


class Ellipse(_Shape, frozen=True):
    """Given by the box around it."""

    x: float
    y: float
    width: float
    height: float


class Polygon(_Shape, frozen=True):
    points: tuple[Point, ...]


Shape = Spot | Line | Box | Ellipse | Polygon


def corners(shape: Shape) -> tuple[Point, ...]:
    """The points by which a shape is held and reshaped."""
    if isinstance(shape, Spot):
        return ((shape.x, shape.y),)
    if isinstance(shape, Line):
        return shape.start, shape.end
    if isinstance(shape, Polygon):
        return shape.points
    right, bottom = shape.x + shape.width, shape.y + shape.height
    return (shape.x, shape.y), (right, shape.y), (right, bottom), (shape.x, bottom)


def bounds(shape: Shape) -> Box:
    xs, ys = zip(*corners(shape), strict=True)
    return Box(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys))


def outline(shape: Shape) -> tuple[Point, ...]:
    """The shape as a polygon, for drawing; an open pair of points for a line."""
    if isinstance(shape, Spot):
        return corners(Box(math.floor(shape.x) - 1, math.floor(shape.y) - 1, 3, 3))
    if isinstance(shape, Ellipse):
        a, b = shape.width / 2, shape.height / 2
        angles = (math.tau * step / 64 for step in range(64))
        return tuple((shape.x + a + a * math.cos(t), shape.y + b + b * math.sin(t)) for t in angles)
    return corners(shape)


def through(kind: type[Shape], points: tuple[Point, ...]) -> Shape:
    """A shape of one kind through these points; a box or an ellipse takes the box around them."""
    if kind is Spot:
        return Spot(*points[0])
    if kind is Line:
        return Line(points[0], points[-1])
    if kind is Polygon:
        return Polygon(points)
    box = bounds(Polygon(points))
    return box if kind is Box else Ellipse(box.x, box.y, box.width, box.height)


def transformed(shape: Shape, shift: Point = (0, 0), scale: Point = (1, 1)) -> Shape:
    points = tuple((x * scale[0] + shift[0], y * scale[1] + shift[1]) for x, y in corners(shape))
    return through(type(shape), points)


@dataclass(frozen=True, eq=False)
class Pixels:
    """A shape's pixels in one frame: a window of it, and which pixels of the window belong."""

    window: tuple[slice, slice]
    mask: Mask

    def of(self, frame: NDArray[Scalar]) -> NDArray[Scalar]:
        return frame[self.window][self.mask]

    def holds(self, column: int, row: int) -> bool:
        rows, columns = self.window
        inside = rows.start <= row < rows.stop and columns.start <= column < columns.stop
        return bool(inside and self.mask[row - rows.start, column - columns.start])

    def frame_mask(self, size: tuple[int, ...]) -> Mask:
        whole = np.zeros(size, dtype=bool)
        whole[self.window] = self.mask
        return whole


def _centres_within(start: float, length: float, limit: int) -> slice:
    first, last = (min(max(math.ceil(edge - 0.5), 0), limit) for edge in (start, start + length))
    return slice(first, max(first, last))


@lru_cache(maxsize=128)
def pixels_of(shape: Shape, width: int, height: int) -> Pixels:
    if isinstance(shape, Line):
        return _line_pixels(shape, width, height)
    box = bounds(Polygon(outline(shape)) if isinstance(shape, Spot) else shape)
    rows, columns = _centres_within(box.y, box.height, height), _centres_within(box.x, box.width, width)
    y, x = np.arange(rows.start, rows.stop) + 0.5, np.arange(columns.start, columns.stop) + 0.5
    mask = np.ones((y.size, x.size), dtype=bool)
    if mask.size and isinstance(shape, Ellipse):
        across, down = 2 * (x - box.x) / box.width - 1, 2 * (y - box.y) / box.height - 1
        mask = np.add.outer(down**2, across**2) <= 1
    elif mask.size and isinstance(shape, Polygon):
        mask = _polygon_mask(shape.points, x, y)
    return Pixels((rows, columns), mask)


def _polygon_mask(points: tuple[Point, ...], x: NDArray[Any], y: NDArray[Any]) -> Mask:
    """Even-odd rule: each edge that crosses a row flips all of the row to its right."""
    x0, y0 = np.array(points, dtype=float).T
    x1, y1 = np.roll(x0, -1), np.roll(y0, -1)
    row, edge = np.nonzero((y0 <= y[:, None]) != (y1 <= y[:, None]))
    crossing = x0[edge] + (y[row] - y0[edge]) * (x1 - x0)[edge] / (y1 - y0)[edge]
    flips = np.zeros((y.size, x.size + 1), dtype=bool)
    np.logical_xor.at(flips, (row, np.searchsorted(x, crossing)), True)
    return np.logical_xor.accumulate(flips, axis=1)[:, :-1]


def line_samples(
    line: Line, width: int, height: int
) -> tuple[NDArray[np.float64], NDArray[Any], NDArray[Any]]:
    """Distance from the start in pixels, row and column of each step of a line that lies in the frame."""
    (x0, y0), (x1, y1) = line.start, line.end
    steps = min(max(math.ceil(max(abs(x1 - x0), abs(y1 - y0))), 1), 100_000)
    along = (np.arange(steps) + 0.5) / steps
    rows, columns = np.floor(y0 + along * (y1 - y0)), np.floor(x0 + along * (x1 - x0))
    inside = (rows >= 0) & (rows < height) & (columns >= 0) & (columns < width)
    distance = along * math.hypot(x1 - x0, y1 - y0)
    return distance[inside], rows[inside].astype(np.intp), columns[inside].astype(np.intp)


def _line_pixels(line: Line, width: int, height: int) -> Pixels:
    _, rows, columns = line_samples(line, width, height)
    if not rows.size:
        return Pixels((slice(0, 0), slice(0, 0)), np.zeros((0, 0), dtype=bool))
    top, left = rows.min(), columns.min()
    mask = np.zeros((rows.max() + 1 - top, columns.max() + 1 - left), dtype=bool)
    mask[rows - top, columns - left] = True
    return Pixels((slice(top, top + mask.shape[0]), slice(left, left + mask.shape[1])), mask)


def holds_three_by_three(mask: Mask) -> bool:
    tall = mask[:-2] & mask[1:-1] & mask[2:]
    return bool((tall[:, :-2] & tall[:, 1:-1] & tall[:, 2:]).any())
