"""The readings of one construction, gathered into the few pictures that the model weighs."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from thermou.core.analysis.stored_heat.history import NO_HISTORY, History, Trace, seconds_of
from thermou.core.analysis.stored_heat.surface import Scene
from thermou.core.analysis.uvalue.measurement import Measurement, MethodChoice, Uncertainties
from thermou.core.analysis.uvalue.propagation import reflected_with_errors, temperatures_with_errors
from thermou.core.analysis.uvalue.scene import ANY_WIND, believed, scene_of
from thermou.core.analysis.uvalue.sources import instrument_uncertainties
from thermou.core.caching import cached_property
from thermou.core.physics.convection import Side

MOST_PICTURES = 12
"""Beyond this, pictures share so many of their errors that another adds nothing."""
_SAME_MOMENT = 1.0  # h
_APART = 2.4  # h; the model does not know a wall well enough to read the shape of a closer sequence
_SAME_NIGHT = 6.0  # h


@dataclass(frozen=True)
class Reading:
    """One region of one picture. Its measurement carries the time, the history, and any chosen h."""

    measurement: Measurement
    picture: str = ""
    """Readings with the same id are regions of one picture. Empty: a picture of its own."""
    thermometers: str = ""
    """Readings with the same id share their thermometers' errors."""
    weight: float = 1.0
    """Among the regions of its picture, such as its area."""


def any_method(side: Side) -> MethodChoice:
    """For a reading that only the wall model takes: it needs no wind, height or h."""
    return MethodChoice("indoor") if side == "indoor" else MethodChoice("balance", ANY_WIND)


@dataclass(frozen=True)
class Picture:
    measurement: Measurement
    """With the mean surface temperature of its regions or frames."""
    scene: Scene
    thermometers: str = ""

    @classmethod
    def of(cls, m: Measurement, thermometers: str = "") -> "Picture":
        return cls(m, scene_of(m, instrument_uncertainties(m)), thermometers)

    @cached_property
    def sizes(self) -> dict[str, float]:
        return instrument_uncertainties(self.measurement)

    @cached_property
    def misreadings(self) -> dict[str, dict[str, float]]:
        """For each instrument's error at one standard uncertainty: how far each temperature is off, K."""
        sizes = tuple(each for each in self.sizes.items() if each[0] not in ("wind", "h", "storage"))
        # Without what plays no part, the trials of next steps share the work.
        read = replace(self.measurement, history=NO_HISTORY, time=None, uncertainties=Uncertainties())
        return _misreadings(read, sizes)

    @property
    def hours(self) -> float:
        """Since 1970; NaN without a time."""
        return seconds_of(self.scene.time) / 3600 if self.scene.time else math.nan


def pictures_of(readings: Sequence[Reading]) -> tuple[Picture, ...]:
    by_picture: dict[object, list[Reading]] = defaultdict(list)
    for number, reading in enumerate(readings):
        m = believed(reading.measurement)
        key = (reading.picture, m.side, m.time) if reading.picture else number
        by_picture[key].append(replace(reading, measurement=m))
    whole = [_mean(regions) for regions in by_picture.values()]
    sides = [[each for each in whole if each.measurement.side == side] for side in ("indoor", "outdoor")]
    inside, outside = ([_mean(frames) for frames in _moments(side)] for side in sides)
    kept = [
        *_thinned(inside, max(MOST_PICTURES - len(outside), MOST_PICTURES // 2)),
        *_thinned(outside, max(MOST_PICTURES - len(inside), MOST_PICTURES // 2)),
    ]
    pictures = []
    for each in kept:
        m = replace(each.measurement, history=_with_airs(each.measurement.history, whole))
        pictures.append(Picture.of(m, each.thermometers))
    return tuple(_with_other_side(each, pictures) for each in pictures)


def _mean(readings: list[Reading]) -> Reading:
    """The one in the middle, with the mean temperatures of all."""
    middle = readings[len(readings) // 2]
    if len(readings) == 1:
        return middle
    weights = [max(each.weight, 1e-9) for each in readings]
    means: dict[str, float] = {}
    for name in ("surface", "indoor", "outdoor", "reflected", "wind"):
        values = [getattr(each.measurement, name) for each in readings]
        if None not in values and len(set(values)) > 1:
            means[name] = float(np.average(values, weights=weights))
    m = middle.measurement
    reference = m.reference
    if reference and m.operative is not None:
        reference = replace(reference, temperature=means.get("reflected", m.radiant))
    return Reading(replace(m, reference=reference, **means), middle.picture, middle.thermometers)  # type: ignore[arg-type]


def _moments(pictures: list[Reading]) -> list[list[Reading]]:
    """Pictures taken within an hour in the same way are one moment. So are those without a time.

    Frames between two moments count only by their air temperatures.
    """

    def hours(reading: Reading) -> float:
        return seconds_of(reading.measurement.time) / 3600 if reading.measurement.time else -1e9

    moments: list[list[Reading]] = []
    latest: dict[object, list[Reading]] = {}
    for each in sorted(pictures, key=hours, reverse=True):
        m = each.measurement
        way = (m.history, m.choice, m.reference and m.reference.kind, m.reflected is None, m.emissivity)
        before = hours(latest[way][0]) - hours(each) if way in latest else math.inf
        if before >= _APART:
            latest[way] = [each]
            moments.append(latest[way])
        elif before < _SAME_MOMENT:
            latest[way].append(each)
    return moments[::-1]


def _thinned(pictures: list[Reading], most: int) -> list[Reading]:
    if len(pictures) <= most:
        return pictures
    return [pictures[round(place)] for place in np.linspace(0, len(pictures) - 1, most)]


def _with_airs(history: History, readings: list[Reading]) -> History:
    """Without a log, the air temperatures of earlier pictures are the history of later ones."""
    timed = [each.measurement for each in readings if each.measurement.time]
    times = [m.time.replace(tzinfo=None) for m in timed if m.time]
    if len(set(times)) < 2:
        return history
    return replace(
        history,
        indoor=history.indoor or Trace.of(np.array(times), [m.indoor for m in timed]),
        outdoor=history.outdoor or Trace.of(np.array(times), [m.outdoor for m in timed]),
    )


def _with_other_side(picture: Picture, pictures: list[Picture]) -> Picture:
    """A picture of the other face, taken that night, tells what that face was exposed to."""
    others = [
        each
        for each in pictures
        if each.scene.side != picture.scene.side and abs(each.hours - picture.hours) <= _SAME_NIGHT
    ]
    if not others:
        return picture
    nearest = min(others, key=lambda each: abs(each.hours - picture.hours))
    other = nearest.scene
    if other.side == "outdoor":
        scene = replace(picture.scene, sky=other.sky, sky_spread=other.sky_spread, wind=other.wind)
    elif other.room is None or abs(nearest.hours - picture.hours) > _SAME_MOMENT:
        return picture
    else:
        room = other.room - other.indoor + picture.scene.indoor
        scene = replace(picture.scene, room=room, room_spread=math.hypot(other.room_spread or 0.0, 0.3))
    return replace(picture, scene=scene)


@lru_cache(maxsize=32)
def _misreadings(m: Measurement, by_source: tuple[tuple[str, float], ...]) -> dict[str, dict[str, float]]:
    sizes, step = dict(by_source), 1e-3
    table = np.hstack((np.zeros((len(sizes), 1)), step * np.diag([*sizes.values()])))
    errors = dict(zip(sizes, table, strict=True))
    drawn = (*temperatures_with_errors(m, errors), reflected_with_errors(m, errors))
    slopes = np.nan_to_num(
        [(values[1:] - values[0]) / step for values in np.broadcast_arrays(*drawn)], nan=50
    )
    names = ("surface", "indoor", "outdoor", "reflected")
    return {
        source: dict(zip(names, row, strict=True))
        for source, row in zip(sizes, slopes.T.tolist(), strict=True)
    }
