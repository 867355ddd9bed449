"""Which next step would narrow the interval most.

Each step is tried on the readings that a wall of the present U would give, and the intervals are compared.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import lru_cache
from typing import Literal

import numpy as np
from msgspec.structs import replace as replace_fields

from thermou.core import limits, units
from thermou.core.analysis.stored_heat import past
from thermou.core.analysis.stored_heat.history import History, Trace
from thermou.core.analysis.stored_heat.walls import FEW, MANY, Build
from thermou.core.analysis.uvalue.measurement import Measurement, MethodChoice, Reference
from thermou.core.analysis.wallmodel.readings import Picture
from thermou.core.analysis.wallmodel.weighing import Scales, Weighed
from thermou.core.messages import Message
from thermou.core.physics.correlations import FixedH

Kind = Literal["history", "other-side", "target", "log", "hour", "h"]

_WORTHWHILE = 0.93
_DAILY_SWING = 8.0  # K, of the outdoor air
_MOST_PICTURES = 2
"""Of each side; the steps' worth hardly depends on more."""


@dataclass(frozen=True)
class Step:
    kind: Kind
    action: Message
    narrows_to: float
    """The interval's expected width over its present one, in the logarithm of U."""
    interval: tuple[float, float]
    """Expected, if U stays where it is."""

    @property
    def comes_first(self) -> bool:
        """It needs no second visit, and helps clearly."""
        return self.kind == "history" and self.narrows_to < 0.9

    @property
    def message(self) -> Message:
        return Message(
            "{action} That would narrow the interval to about {interval}.",
            action=self.action,
            interval=units.U_VALUE.between(*self.interval),
        )


def next_steps(pictures: Sequence[Picture], build: Build, now: Weighed) -> Iterator[Step]:
    """Those that help, in the order to try. The first may be there before the others are tried."""
    steps = list(_typing(pictures, build, now))
    if steps and steps[0].comes_first:
        yield steps.pop()
    yield from sorted((*steps, *_on_site(pictures, build, now)), key=lambda step: step.narrows_to)


def _on_site(pictures: Sequence[Picture], build: Build, now: Weighed) -> Iterable[Step]:
    sides = ([each for each in pictures if each.scene.side == side] for side in ("indoor", "outdoor"))
    # Without their own surface temperatures, the regions of a picture share all the work.
    blank = tuple(_blank(each) for side in sides for each in side[-_MOST_PICTURES:])
    present, *others = _trials(blank, build)
    u, (low, high) = now.likeliest, now.interval
    width = _width(present[2], u)
    best: dict[Kind, Step] = {}
    for kind, action, scales in others:
        share = _width(scales, u) / width
        if share < (best[kind].narrows_to if kind in best else _WORTHWHILE):
            best[kind] = Step(kind, action, share, (u * (low / u) ** share, u * (high / u) ** share))
    return best.values()


def _typing(pictures: Sequence[Picture], build: Build, now: Weighed) -> Iterator[Step]:
    """It needs no new picture, so it is tried on the readings themselves."""
    if not any(past.doubt(each.scene.history, each.scene.time) > 0.9 for each in pictures):
        return
    scales = Scales([_changed(each, with_typed_history(each.measurement)) for each in pictures], build, MANY)
    typed = scales.weigh(scales.readings)
    if (share := typed.width / now.width) < _WORTHWHILE:
        action = Message(
            "Give the heating habit, and the lowest and highest outdoor temperature of the day before."
        )
        yield Step("history", action, share, typed.interval)


def _width(scales: Scales, u: float) -> float:
    """The spread of the logarithm of U, which is steadier than the interval among few walls."""
    logarithm = np.log(scales.walls.u)
    weights = scales.weigh(scales.typical(u)).weights
    return math.sqrt(weights @ (logarithm - weights @ logarithm) ** 2)


def _blank(picture: Picture) -> Picture:
    m = picture.measurement
    return replace(picture, measurement=replace(m, surface=m.air, departures=()))


@lru_cache(maxsize=8)
def _trials(pictures: tuple[Picture, ...], build: Build) -> list[tuple[Kind, Message, Scales]]:
    """The present pictures first."""
    changes = [("target", Message(""), list(pictures)), *_changes(pictures)]
    return [(kind, action, Scales(changed, build, FEW // 2)) for kind, action, changed in changes]


def _changes(pictures: tuple[Picture, ...]) -> Iterator[tuple[Kind, Message, list[Picture]]]:
    last = pictures[-1].measurement
    sides = {each.scene.side for each in pictures}
    if len(sides) == 1:
        action = (
            Message("Add a picture of the same wall from outside, with foil and an air target in it.")
            if last.side == "indoor"
            else Message(
                "Add a picture of the same wall from inside, with an operative-temperature target in it."
            )
        )
        yield "other-side", action, [*pictures, Picture.of(_with_targets(_from_other_side(last)))]
    if any(_with_targets(each.measurement) != each.measurement for each in pictures):
        action = (
            Message("Put crumpled foil and an air target in the picture.")
            if sides == {"outdoor"}
            else Message("Put an operative-temperature target against the wall, in the picture.")
            if sides == {"indoor"}
            else Message("Use an operative-temperature target inside, and foil and an air target outside.")
        )
        yield "target", action, [_changed(each, _with_targets(each.measurement)) for each in pictures]
    if last.time and any(_unlogged(each.measurement) for each in pictures):
        action = Message(
            "Log the indoor and outdoor air, and if you can the sun, for two days before the picture."
        )
        yield "log", action, [_changed(each, with_logs(each.measurement)) for each in pictures]
    if not any(isinstance(each.measurement.choice.convection, FixedH) for each in pictures):
        measured = [_changed(each, _with_known_h(each.measurement)) for each in pictures]
        yield "h", Message("Measure h with an h-meter, or calibrate it against a heat-flux plate."), measured
    if last.time and len(pictures) == 1:
        hours = {
            5: Message("Take the picture before dawn, before the heating comes on."),
            21: Message("Take the picture late in the evening, before the heating is turned down."),
        }
        for hour, action in hours.items():
            earlier = (last.time.hour + last.time.minute / 60 - hour) % 24
            if 2 < earlier < 22 and (hour == 5 or last.side == "indoor"):
                yield "hour", action, [Picture.of(_earlier(last, earlier))]


def _changed(picture: Picture, m: Measurement) -> Picture:
    scene, old = Picture.of(m).scene, picture.scene
    if m.side == "indoor":
        scene = replace(scene, sky=old.sky, sky_spread=old.sky_spread, wind=old.wind)
    return Picture(m, scene, picture.thermometers)


def _from_other_side(m: Measurement) -> Measurement:
    inside = m.side == "outdoor"
    return replace(
        m,
        surface=m.indoor if inside else m.outdoor,
        choice=MethodChoice("indoor" if inside else "balance"),
        wind=None if inside else 0.6,
        reflected=None,
        reference=None,
        emissivity=0.9,
    )


def _with_targets(m: Measurement) -> Measurement:
    if m.side == "indoor":
        if m.operative is not None:
            return m
        operative = m.indoor + 0.7 * (m.radiant - m.indoor)
        target = Reference("operative", operative, 0.95)
        spots = replace_fields(m.uncertainties, reflected=None)
        return replace(m, reflected=operative, reflected_origin="foil", reference=target, uncertainties=spots)
    if m.reflected is not None and m.reference is not None:
        return m
    reflected = m.outdoor + Picture.of(m).scene.sky
    return replace(
        m,
        reflected=reflected,
        reflected_origin="foil",
        reference=m.reference or Reference("air", m.outdoor, 0.95),
    )


def _unlogged(m: Measurement) -> bool:
    traces = m.history.indoor, m.history.outdoor, m.history.sun_on_wall or m.history.sun_horizontal
    return any(np.isnan(past.logged(trace, m.time)[past.AGES < 36]).any() for trace in traces)


def with_typed_history(m: Measurement) -> Measurement:
    """Where none was typed, the most usual."""
    heating, span = m.history.heating, m.history.outdoor_range
    span = span or (m.outdoor, min(m.outdoor + _DAILY_SWING, limits.OUTDOOR.high))
    return replace(m, history=replace(m.history, heating=heating or "setback", outdoor_range=span))


def with_logs(m: Measurement) -> Measurement:
    """Logs that show what was expected."""
    assert m.time is not None
    ages = past.AGES[past.AGES <= 48]
    times = np.datetime64(m.time.replace(tzinfo=None), "s") - (ages * 3600).astype("timedelta64[s]")
    shine = past.sunshine(m.history, m.time)
    indoor, outdoor, sun = (
        Trace.of(times, values[: ages.size])
        for values in (
            past.indoor_air(m.history, m.time, m.indoor).mean,
            past.outdoor_air(m.history, m.time, m.outdoor).mean,
            (shine.logged + shine.daylight + 0.35 * shine.beam).mean(axis=1),
        )
    )
    history: History = replace(m.history, indoor=indoor, outdoor=outdoor, sun_on_wall=sun)
    return replace(m, history=history)


def _with_known_h(m: Measurement) -> Measurement:
    return replace(m, uncertainties=replace_fields(m.uncertainties, h=0.12))


def _earlier(m: Measurement, hours: float) -> Measurement:
    assert m.time is not None
    indoor, outdoor = (
        float(np.interp(hours, past.AGES, course(m.history, m.time, now).mean))
        for course, now in ((past.indoor_air, m.indoor), (past.outdoor_air, m.outdoor))
    )
    outdoor = min(outdoor, indoor - 1)
    change = indoor - m.indoor if m.side == "indoor" else outdoor - m.outdoor
    return replace(
        m,
        time=m.time - timedelta(hours=hours),
        indoor=indoor,
        outdoor=outdoor,
        surface=m.surface + change,
        reflected=None if m.reflected is None else m.reflected + change,
        reference=m.reference and replace(m.reference, temperature=m.reference.temperature + change),
    )
