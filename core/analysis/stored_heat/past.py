"""The air, sky, wind and sun before a picture: as logged, and as they may have been where nothing was.

Each temperature is a Gaussian process, made of daily habits and of weather, that is held to all that is known.
So a short log, a gap and no log at all are one case. Ages and clock times are hours.
"""

from dataclasses import dataclass
from datetime import datetime
from functools import cache, lru_cache

import numpy as np

from thermou.core.analysis.stored_heat.history import Heating, History, Trace, seconds_of
from thermou.core.physics import sun
from thermou.core.physics.constants import Floats

AGES = np.concatenate(
    (
        np.arange(0, 1, 1 / 6),
        np.arange(1, 4, 0.5),
        np.arange(4, 26),
        np.arange(26, 73, 2),
        np.arange(85, 230, 24),
    )
)
_FINE = np.concatenate((np.arange(0, 73, 1 / 12), np.arange(73.5, 241)))
_CELL = np.searchsorted(np.append((AGES[1:-7] + AGES[:-8]) / 2 - 1e-6, AGES[-7:] - 12.01), _FINE)
_CELL_SIZE = np.bincount(_CELL)
_APART = np.abs(AGES - AGES[:, None])
_WITHIN_DAYS = AGES < 73
"""Older values are means of whole days."""
_DAY = np.arange(0, 24, 0.25)
_EXAMPLES = 120
_LEFT_BY_TYPING = 1 / 3
"""Of the doubt about hours without a log: a habit and two extremes do not say how the day went."""


@dataclass(frozen=True, eq=False)
class Course:
    """Values at `AGES`."""

    mean: Floats
    covariance: Floats


@lru_cache(maxsize=256)
def logged(trace: Trace | None, time: datetime | None) -> Floats:
    """The mean about each of `AGES`; NaN where most of that stretch was not logged. Do not change it."""
    if trace is None or time is None:
        return np.full(AGES.size, np.nan)
    return _cell_means(trace.at(seconds_of(time) - 3600 * _FINE))


@lru_cache(maxsize=256)
def doubt(history: History, time: datetime | None) -> float:
    """How freely the last two days may have been unusual: 0 if they were logged, 1 if little is known of them.

    The least known of the airs and of a log of the sun decides. Recent hours count most.
    """
    logs = [
        (log, _LEFT_BY_TYPING if typed else 1.0)
        for log, typed in ((history.indoor, history.heating), (history.outdoor, history.outdoor_range))
    ]
    if sun_log := history.sun_on_wall or history.sun_horizontal:
        logs.append((sun_log, 1.0))
    weights = _CELL_SIZE * np.exp(-AGES / 24) * (AGES < 42)
    # A third of the hours can hold all the sun that matters.
    return max(
        most * min(3 * float(np.average(np.isnan(logged(log, time)), weights=weights)), 1)
        for log, most in logs
    )


def _cell_means(fine: Floats) -> Floats:
    known = np.isfinite(fine)
    count, total = np.bincount(_CELL, known), np.bincount(_CELL, np.where(known, fine, 0))
    return np.where(count >= 0.55 * _CELL_SIZE, total / np.maximum(count, 1), np.nan)


def _hour(time: datetime) -> float:
    return time.hour + time.minute / 60


def _wandering(size: float, hours: float) -> Floats:
    return size**2 * np.exp(-_APART / hours)


def _since_now(size: float, hours: float) -> Floats:
    """The covariance of how much a wandering quantity differed from its present value."""
    free = _wandering(size, hours)
    return np.asarray(free - free[0] - free[:, :1] + free[0, 0])


def _daily(size: float) -> Floats:
    """Any shape that comes back each day, and changes slowly."""
    repeating = np.exp(-2 * (np.sin(np.pi * _APART / 24) / 0.7) ** 2 - _APART / 150)
    return np.asarray(size**2 * repeating * np.outer(_WITHIN_DAYS, _WITHIN_DAYS))


@cache
def _chances() -> Floats:
    return (0.5 + np.sqrt([2, 3, 5, 7, 11, 13, 17, 19])[:, None, None] * np.arange(_EXAMPLES)[:, None]) % 1


@cache
def _heating_days(heating: Heating | None) -> Floats:
    """Examples of a room's day, in K above the temperature that its people ask for."""
    if heating is None:
        return np.vstack([_heating_days(each)[: _EXAMPLES // 3] for each in ("constant", "setback", "timed")])
    depth, up, down, leave, back, cooling, warming, _ = _chances()
    if heating == "constant":
        return np.asarray(0.5 * depth * np.cos((_DAY - 13 - 7 * up) * np.pi / 12))
    on = (5 + 2.5 * up <= _DAY) & (21.5 + 2 * down > _DAY)
    if heating == "timed":
        on &= (8 + 1.5 * leave > _DAY) | (15.5 + 2.5 * back <= _DAY)
    kept = np.exp(-0.25 / np.where(on, 0.4 * 5**warming, 1.5 * 5**cooling))
    days, level = np.zeros(on.shape), np.ones(_EXAMPLES)
    for step in [*range(_DAY.size)] * 2:
        days[:, step] = level = on[:, step] + (level - on[:, step]) * kept[:, step]
    deepest = 7.0 if heating == "timed" else 6.0
    return np.asarray(
        (days - days.max(axis=1)[:, None]) / np.ptp(days, axis=1)[:, None] * (1 + (deepest - 1) * depth)
    )


@cache
def _outdoor_days() -> Floats:
    """Examples of the outdoor air's day, with a range of 1 K."""
    _, dawn, peak, *_ = _chances()
    since, rise = (_DAY - 5.5 - 2 * dawn) % 24, 8 + 1.5 * peak - 2 * dawn
    night = (since - rise) / (24 - rise)
    falling = (np.exp(-2.6 * np.abs(night) ** 1.4) - np.exp(-2.6)) / (1 - np.exp(-2.6))
    days = np.where(since < rise, np.abs(np.sin(np.pi / 2 * since / rise)) ** 1.5, falling)
    return np.asarray(days - days.mean(axis=1, keepdims=True))


def _from_examples(days: Floats, hour: float | None) -> Course:
    """A picture without a time is taken to be from the evening, the night or the morning."""
    clock = 18 + 16 * _chances()[-1] if hour is None else np.full((_EXAMPLES, 1), hour)
    steps = np.rint((clock - AGES) * 4).astype(int) % _DAY.size
    examples = np.where(_WITHIN_DAYS, np.take_along_axis(days, steps, axis=1), days.mean(axis=1)[:, None])
    return Course(examples.mean(axis=0), np.cov(examples.T))


def _held(usual: Course, rows: Floats, values: Floats, errors: Floats) -> Course:
    """The course, given that `rows @ course` is `values`, whose errors have this covariance."""
    shared = rows @ usual.covariance
    follows = np.linalg.solve(shared @ rows.T + 1e-6 * np.eye(len(rows)), shared).T
    return Course(
        usual.mean + follows @ (values - rows @ usual.mean),
        usual.covariance - follows @ shared + follows @ errors @ follows.T,
    )


def _air(usual: Course, log: Floats, now: float, unlike: float) -> Course:
    """`unlike` is how far, in K, the logger's place wanders from the air at the wall."""
    errors = _since_now(unlike, 6)
    if np.isfinite(log[0]):
        # A logger that disagrees with the thermometer may always do so, or only just now.
        offset, earlier = now - log[0], -np.expm1(-AGES / 2)
        lasting = 0.5 + 0.35 * min(abs(offset) / 2, 1)
        log = log + offset * (1 - (1 - lasting) * earlier)
        errors = errors + (0.35 * offset) ** 2 * np.outer(earlier, earlier)
    else:
        errors = errors + (3 * unlike) ** 2 * np.outer(AGES > 0, AGES > 0)
    values = np.append(now, log[1:])
    known = np.isfinite(values)
    return _held(usual, np.eye(AGES.size)[known], values[known], errors[np.ix_(known, known)])


_ANY_LEVEL = 1e4  # K²
_WIDE_SWING = 11.0  # K in a day
_COMFORT, _COMFORT_SPREAD = 20.5, 1.5  # °C and K


@lru_cache(maxsize=64)
def _usual_indoor(heating: Heating | None, hour: float | None) -> Course:
    habit = _from_examples(_heating_days(heating), hour)
    stray = 0.6 if heating == "constant" else 1.0
    rest = stray**2 * (_wandering(1.0, 60) + _wandering(0.35, 3) + _daily(0.35))
    return Course(_COMFORT + habit.mean, habit.covariance + rest)


@lru_cache(maxsize=256)
def indoor_air(history: History, time: datetime | None, now: float) -> Course:
    usual = _usual_indoor(history.heating, time and _hour(time))
    # A room at 16 °C before dawn was probably turned down far. Of one far from any comfort, that tells nothing.
    unusual = max(abs(now - usual.mean[0]) - 2.5 * usual.covariance[0, 0] ** 0.5, 0)
    level = _ANY_LEVEL if history.heating == "constant" else (_COMFORT_SPREAD + 2 * unusual) ** 2
    return _air(Course(usual.mean, usual.covariance + level), logged(history.indoor, time), now, 0.12)


@lru_cache(maxsize=64)
def _usual_outdoor(span: float | None, hour: float | None) -> Course:
    chance = _chances()[0]
    ranges = 2 * 9**chance if span is None else span * (0.45 + 0.55 * chance)
    day = _from_examples(_outdoor_days() * ranges, hour)
    lively = 1.3 if span is None else float(np.clip(span / 8, 0.4, 1.6))
    rest = lively**2 * (_wandering(3.2, 40) + _daily(0.6)) + _wandering(2.5, 150)
    return Course(day.mean, day.covariance + rest + _ANY_LEVEL)


@lru_cache(maxsize=256)
def daily_swing(history: History, time: datetime | None) -> float | None:
    """The range of the outdoor air on the last day, K. Where a log lacks that day, its other days stand in."""
    day = logged(history.outdoor, time)[AGES <= 24]
    if history.outdoor_range or np.isfinite(day).all():
        return float(np.ptp(history.outdoor_range or day))
    if history.outdoor is None or time is None:
        return None
    days = history.outdoor.at(seconds_of(time) - 3600 * np.arange(7 * 24.0)).reshape(7, 24)
    ranges = [np.nanmax(each) - np.nanmin(each) for each in days if np.isfinite(each).sum() >= 18]
    return float(np.mean(ranges)) if ranges else None


@lru_cache(maxsize=256)
def outdoor_air(history: History, time: datetime | None, now: float) -> Course:
    hour, log = time and _hour(time), logged(history.outdoor, time)
    if history.outdoor_range is None:
        # Other days may show that the climate is livelier than most, but never that a missing day was calm.
        swing = daily_swing(history, time) or 0.0
        return _air(_usual_outdoor(round(swing) if swing > _WIDE_SWING else None, hour), log, now, 0.3)
    low, high = min(history.outdoor_range[0], now), max(history.outdoor_range[1], now)
    course = _air(_usual_outdoor(high - low, hour), log, now, 0.3)
    # The mean of a day lies a little below the middle of its extremes.
    day = _CELL_SIZE * (AGES <= 24) / _CELL_SIZE[AGES <= 24].sum()
    shared = course.covariance @ day
    follows = shared / (day @ shared + (0.2 + 0.08 * (high - low)) ** 2)
    return Course(
        course.mean + follows * (low + 0.45 * (high - low) - day @ course.mean),
        course.covariance - np.outer(follows, shared),
    )


USUAL_SKY = -4.0
"""K by which a wall's surroundings, half of them sky, are colder than the air over a winter."""
_SKY = _wandering(2.0, 9) + _wandering(1.7, 100)
SKY_MEMORY = _SKY[0] / _SKY[0, 0]
"""How much of the present sky's departure from the usual held at each age."""
SKY_COVARIANCE = _SKY - np.outer(SKY_MEMORY, _SKY[0])
ROOM_COVARIANCE = _since_now(0.3, 5)
"""Of the room's surfaces beyond what its air explains: a radiator, lamps, sun on the floor."""


def mean_wind(history: History, time: datetime | None, hours: float) -> float | None:
    """m/s over about so many hours; None unless most of them were logged."""
    log, weights = logged(history.wind, time), _CELL_SIZE * np.exp(-AGES / hours)
    known = np.isfinite(log)
    if weights[known].sum() < 0.5 * weights.sum():
        return None
    return max(float(np.average(log[known], weights=weights[known])), 0.0)


@dataclass(frozen=True, eq=False)
class Sunshine:
    """On the wall at `AGES`, W/m². The last two are zero where there is a log."""

    logged: Floats
    """(age, case). The cases are four directions, or four hours for a picture without a time."""
    daylight: Floats
    """From the sky and the ground on an average day."""
    beam: Floats
    """Under a clear sky."""
    error: float
    """Of `logged`, as a share of it."""


@lru_cache(maxsize=256)
def sunshine(history: History, time: datetime | None) -> Sunshine:
    latitude = 48.0 if history.latitude is None else history.latitude
    tilt = sun.declination(time.timetuple().tm_yday) if time else -15.0
    if history.latitude is None:
        tilt = -abs(tilt)  # a survey is made in the cold half of the year, whichever the hemisphere
    untimed = [10.0, 15.0, 19.0, 22.0] if history.sunny else [20.0, 23.0, 3.0, 6.5]
    hours = [_hour(time)] * 4 if time else untimed
    directions = [0.0, 90.0, 180.0, 270.0] if history.direction is None else [history.direction] * 4
    on_wall = logged(history.sun_on_wall, time)
    horizontal, noon = np.full(_FINE.size, np.nan), 12.3
    if history.sun_horizontal and time:
        horizontal = np.maximum(history.sun_horizontal.at(seconds_of(time) - 3600 * _FINE), 0)
        noon = _noon(horizontal, hours[0]) or noon
    paths = {hour: sun.sun_path(hour - noon + 12 - _FINE, latitude, tilt) for hour in set(hours)}
    cases = []
    for hour, direction in zip(hours, directions, strict=True):
        path, log = paths[hour], on_wall
        if history.sun_horizontal:
            log = np.where(np.isfinite(log), log, _cell_means(sun.on_wall(horizontal, path, direction)))
        daylight = _cell_means(130 * np.maximum(path.up, 0) ** 0.8)
        beam = _cell_means(sun.clear_beam(path) * path.facing(direction))
        cases.append([np.maximum(np.nan_to_num(log), 0), daylight * np.isnan(log), beam * np.isnan(log)])
    known, daylight, beam = np.transpose(cases, (1, 2, 0))
    return Sunshine(known, daylight, beam, 0.14 if np.isfinite(on_wall).any() else 0.3)


def _noon(horizontal: Floats, hour: float) -> float | None:
    """The clock time about which the logged daylight is centred. It stands in for longitude and time zone."""
    days = horizontal[_FINE < 72].reshape(3, -1)
    whole = days[np.isfinite(days).all(axis=1)].sum(axis=0) ** 0.3
    if not whole.any():
        return None
    return float(np.angle(whole @ np.exp(2j * np.pi * (hour - _FINE[: whole.size]) / 24)) * 12 / np.pi % 24)
