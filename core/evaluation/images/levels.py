"""A frame as a short table of its counts, and for each pixel a row of that table."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from thermou.core.physics.constants import Floats
from thermou.core.thermograms import palettes
from thermou.core.thermograms.shapes import Pixels
from thermou.core.thermograms.thermogram import CameraSettings, Thermogram

_MOST_LEVELS = 16_384
_FIRST_LEVEL = 2
"""Levels 0 and 1 are the two stripes of pixels without a value."""


@dataclass(frozen=True, eq=False)
class Levels:
    of_pixel: NDArray[np.uint16]
    counts: Floats
    """Of each level."""
    typical: tuple[int, int]
    """The levels between which the automatic scale runs."""


@lru_cache(maxsize=2)
def levels_of(thermogram: Thermogram) -> Levels:
    counts, valid = thermogram.counts, thermogram.in_range
    kept = counts[valid] if valid.any() else np.zeros(1)
    low, high = float(kept.min()), float(kept.max())
    step = (high - low) / _MOST_LEVELS or 1.0
    if counts.dtype.kind in "ui":
        step = math.ceil(step)
    index = (np.where(valid, counts, low) - low) / step + (_FIRST_LEVEL + 0.5)
    of_pixel = np.where(valid, index, palettes.stripes(*counts.shape)).astype(np.uint16)
    table = low + step * (
        np.arange(int((high - low) / step + 0.5) + 1 + _FIRST_LEVEL, dtype=float) - _FIRST_LEVEL
    )
    table[:_FIRST_LEVEL] = np.nan
    typical = np.clip(palettes.automatic_scale(counts, valid, least_span=0), low, high)
    first, last = (round((count - low) / step) + _FIRST_LEVEL for count in typical)
    return Levels(of_pixel, table, (first, last))


@lru_cache(maxsize=2)
def temperatures_of_levels(thermogram: Thermogram, settings: CameraSettings, offset: float) -> Floats:
    """°C. Do not change them."""
    return thermogram.convert(levels_of(thermogram).counts, settings, offset)


@dataclass(frozen=True)
class Excerpt:
    """Whole pixels of a frame, and the size that they are to fill."""

    rows: range
    columns: range
    height: int
    width: int
    is_smooth: bool

    def nearest(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The frame's row for each new row, and likewise its columns."""
        rows, columns = (
            of_frame.start + (2 * np.arange(count) + 1) * len(of_frame) // (2 * count)
            for of_frame, count in ((self.rows, self.height), (self.columns, self.width))
        )
        return rows, columns

    def of(self, pixels: Pixels) -> Pixels:
        window, mask = [], pixels.mask
        for axis, (nearest, span) in enumerate(zip(self.nearest(), pixels.window, strict=True)):
            window.append(slice(*np.searchsorted(nearest, (span.start, span.stop)).tolist()))
            mask = mask.take(nearest[window[-1]] - span.start, axis)
        return Pixels((window[0], window[1]), mask)


@lru_cache(maxsize=2)
def resized(levels: Levels, excerpt: Excerpt) -> Levels:
    """A pixel without a value is never blended with others: the blend would pass for a cold one."""
    import cv2

    def nearest() -> NDArray[np.uint16]:
        rows, columns = excerpt.nearest()
        return levels.of_pixel.take(rows, 0).take(columns, 1)

    if not excerpt.is_smooth:
        return replace(levels, of_pixel=nearest())
    rows, columns, size = excerpt.rows, excerpt.columns, (excerpt.width, excerpt.height)
    part = levels.of_pixel[rows.start : rows.stop, columns.start : columns.stop]
    # Below half the size, a linear blend would skip pixels.
    way = cv2.INTER_AREA if len(columns) > 2 * excerpt.width else cv2.INTER_LINEAR
    blended = np.asarray(cv2.resize(part, size, interpolation=way), np.uint16)
    if part.min() < _FIRST_LEVEL:
        touched = cv2.resize((part < _FIRST_LEVEL) * np.uint16(2**16 - 1), size, interpolation=way)
        np.copyto(blended, nearest(), where=touched > 0)
    return replace(levels, of_pixel=blended)
