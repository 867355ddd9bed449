"""What is to be said of a wall model's result: of its readings, its history and its walls."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np

from thermou.core import units
from thermou.core.analysis.stored_heat.history import Trace, seconds_of
from thermou.core.analysis.stored_heat.surface import RARE, Expectation, share_colder
from thermou.core.analysis.stored_heat.walls import Build
from thermou.core.analysis.uvalue.conditions import convection_findings, reading_findings
from thermou.core.analysis.uvalue.measurement import Measurement, doubtful_reflected, nearer_side
from thermou.core.analysis.wallmodel.weighing import Scales, Weighed
from thermou.core.findings import Finding
from thermou.core.messages import Message, listed
from thermou.core.physics.constants import Floats
from thermou.core.physics.convection import Side

_NARROWED_TO, _NARROWED_FROM_ABOVE = 2 / 3, 0.55
"""Of the range before the picture, in the logarithm of U. A wider result is mostly that range."""
INSULATED_BELOW = 1.0  # W/(m²·K)

Bound = tuple[Literal["below", "above"], float]

_MODELLED = (
    *("sun", "sun-before", "wind-before", "swing-before", "unsteady-before", "small-difference-before"),
    *("short-history", "wrong-side"),
)
"""Findings that trouble a steady formula, and that the model allows for or says in its own way."""
_BEFORE = np.arange(0, 48, 0.25)  # h
_DISAGREES = 3.0  # K between a reading and its history
_MOST_WIND = 5.0  # m/s at the wall, to which `films.usual_outside` holds
_SUNSHINE = 120.0  # W/m²; less is the light of a dull sky


def of_readings(measurements: Sequence[Measurement]) -> Iterator[Finding]:
    """One of each kind, however many frames have it."""
    found: dict[tuple[str, str], Finding] = {}
    coldest = max(measurements, key=lambda m: m.difference)
    for m in measurements:
        chosen = convection_findings(m.correlation, m.h, m.wind or 0.0) if m.choice.convection else ()
        for finding in (*reading_findings(m), *chosen, *_of_surroundings(m)):
            # A sequence may run through a mild afternoon, and is no worse for it than its best frame.
            if finding.code not in _MODELLED and (finding.code != "small-difference" or m is coldest):
                found.setdefault((finding.code, finding.allows), finding)
    return iter(found.values())


def _of_surroundings(m: Measurement) -> Iterator[Finding]:
    if m.reflected is None:
        message = (
            Message("The room's radiant temperature was not measured. The interval allows for that.")
            if m.side == "indoor"
            else Message("The sky's radiant temperature was not measured. The interval allows for that.")
        )
        yield Finding(f"reflected-unknown-{m.side}", message, "note")
    if m.side == "outdoor" and m.wind is None:
        yield Finding(
            "wind-unknown", Message("The wind was not measured. The interval allows for that."), "note"
        )
    elif m.side == "outdoor" and m.wind is not None and m.wind > _MOST_WIND:
        message = Message(
            "The wind at the wall is {wind}. The wall model holds up to {most}.",
            wind=units.SPEED.of(m.wind),
            most=units.SPEED.of(_MOST_WIND),
            advice=Message(
                "Check that this is the wind at the wall and not a station's, or wait for calmer air."
            ),
        )
        yield Finding("wind-beyond-model", message)


def of_history(measurements: Sequence[Measurement]) -> Iterator[Finding]:
    found: dict[str, Finding] = {}
    for m in measurements:
        for finding in (*_of_history(m), *_of_wind(m), *_of_sun(m)):
            found.setdefault(finding.code, finding)
    return iter(found.values())


def _of_history(m: Measurement) -> Iterator[Finding]:
    history = m.history
    airs = {Message("indoor air"): history.indoor, Message("outdoor air"): history.outdoor}
    advice = Message("Log both air temperatures for two days before the picture.")
    if (span := history.outdoor_range) and not span[0] - _DISAGREES <= m.outdoor <= span[1] + _DISAGREES:
        message = Message(
            "The outdoor air of the last 24 hours is given as {low} to {high}, but the reading gives {given}.",
            low=units.TEMPERATURE.of(span[0]),
            high=units.TEMPERATURE.of(span[1]),
            given=units.TEMPERATURE.of(m.outdoor),
            advice=Message(
                "Check their signs and units, and that they are from the day before this picture."
            ),
            settings=["outdoor_range"],
        )
        yield Finding("range-disagrees", message)
    if m.time is None:
        message = Message(
            "The picture has no time, so its hour is not known and no log can be used. The interval is wider for it."
        )
        yield Finding("time-unknown", message, "note")
        return
    typed = history.heating, history.outdoor_range
    if unknown := [name for (name, log), said in zip(airs.items(), typed, strict=True) if not (log or said)]:
        message = Message(
            "Nothing is known of the days before for the {airs}. The interval is wider for it.",
            airs=listed(unknown),
            advice=Message(
                "Give a log, or the heating habit and yesterday's lowest and highest temperature."
            ),
            settings=["log", "heating", "outdoor_range"],
        )
        yield Finding("no-history", message, "note")
    traces = {**airs, Message("sun"): history.sun_on_wall or history.sun_horizontal}
    faults = {name: _fault(trace, seconds_of(m.time)) for name, trace in traces.items() if trace}
    for code in ("history-misses", "history-short", "history-gaps"):
        if names := [name for name, fault in faults.items() if fault and fault[0] == code]:
            hours = max(fault[1] for fault in faults.values() if fault and fault[0] == code)
            yield _log_finding(code, listed(names), hours, m, advice)
    for (name, trace), now in zip(airs.items(), (m.indoor, m.outdoor), strict=True):
        logged = float(trace.at(np.array([seconds_of(m.time)]))[0]) if trace else math.nan
        if abs(logged - now) > _DISAGREES:
            message = Message(
                "At the time of the picture the log gives {logged} for the {air}, but the reading gives {given}.",
                logged=units.TEMPERATURE.of(logged),
                air=name,
                given=units.TEMPERATURE.of(now),
                advice=Message("Check the clocks, and that the log is from this place."),
            )
            yield Finding("history-disagrees", message)


def _logged(trace: Trace | None, m: Measurement, hours: float) -> Floats:
    """The values of so many hours before the picture. Empty unless most of them were logged."""
    if trace is None or m.time is None:
        return np.empty(0)
    values = trace.at(seconds_of(m.time) - 3600 * _BEFORE[hours >= _BEFORE])
    known = values[np.isfinite(values)]
    return known if known.size >= 0.6 * values.size else np.empty(0)


def _of_wind(m: Measurement) -> Iterator[Finding]:
    winds = _logged(m.history.wind, m, 0.5)
    if m.side == "indoor" or m.wind is None or not winds.size:
        return
    logged = float(winds.mean())
    # A gust or a lull may double or halve the wind.
    if max(logged, m.wind) > 2 * min(logged, m.wind) + 1:
        message = Message(
            "At the time of the picture the log gives {logged} for the wind at the wall, but the reading gives "
            "{given}.",
            logged=units.SPEED.of(logged),
            given=units.SPEED.of(m.wind),
            advice=Message("Check the wind that was entered, and that the log is from this place."),
        )
        yield Finding("wind-disagrees", message)


def _of_sun(m: Measurement) -> Iterator[Finding]:
    history = m.history
    sun = _logged(history.sun_on_wall or history.sun_horizontal, m, 24)
    if history.sunny and sun.size and sun.max() < _SUNSHINE:
        message = Message(
            "The wall is said to have had sun, but the log shows none in the 24 h before. The log was used.",
            advice=Message("Check that the log is from this wall."),
            settings=["sun"],
        )
        yield Finding("sun-disagrees", message)
    elif history.sunny or any(each.code in ("sun", "sun-before") for each in m.departures):
        message = Message("The wall had sun before the picture. The wall model allows for that.")
        yield Finding("sun-allowed-for", message, "note")


def _fault(trace: Trace, now: float) -> tuple[str, float] | None:
    """A finding's code, and the hours of the last 48 that the trace lacks."""
    known = np.isfinite(trace.at(now - 3600 * _BEFORE))
    lacking = float((~known).sum() / 4)
    if not known[:4].any():
        return "history-misses", lacking
    if np.count_nonzero(~known[: np.flatnonzero(known)[-1]]) > 4:
        return "history-gaps", lacking
    return ("history-short", lacking) if lacking > 6 else None


def _log_finding(code: str, logs: str, hours: float, m: Measurement, advice: Message) -> Finding:
    if code == "history-misses":
        message = Message(
            "The log of the {logs} does not cover the picture of {time}. The interval is wider for it.",
            logs=logs,
            time=m.time,
            advice=Message("Check the clocks of camera and logger, and that this is the right log."),
        )
        return Finding(code, message)
    if code == "history-short":
        message = Message(
            "The log of the {logs} is short: it covers {hours:.0f} of the 48 h before the picture. The interval "
            "is wider for it.",
            logs=logs,
            hours=48 - hours,
            advice=advice,
        )
    else:
        message = Message(
            "The log of the {logs} has gaps: {hours:.0f} of the 48 h before the picture are missing. The "
            "interval is wider for it.",
            logs=logs,
            hours=hours,
        )
    return Finding(code, message, "note")


def of_fit(scales: Scales, given: Sequence[Measurement], build: Build) -> Iterator[Finding]:
    """`given` are the measurements as they came, with any doubtful setting of the camera."""
    for picture, expected, row in zip(scales.pictures, scales.expected, scales.covariance, strict=True):
        m = picture.measurement
        if not explains(m.surface, m.side, expected, row[-1]):
            too_warm = m.surface > np.median(expected.surface)
            unset = any(doubtful_reflected(each) for each in given if each.side == m.side)
            yield Finding(
                "no-wall-explains", _unexplained(m, bool(too_warm), build, unset), allows="inconclusive"
            )
            return
    count = len(scales.pictures)
    if (
        count > 1
        and np.partition(scales.misfit(scales.readings), 3)[3] > count + 3 * math.sqrt(2 * count) + 3
    ):
        message = Message(
            "No one wall explains all the readings together. They may be of different constructions, or the "
            "conditions of one picture may be wrong.",
            advice=Message("Look at each picture's own result, and leave out the one that differs."),
        )
        yield Finding("readings-disagree", message, allows="inconclusive")


def explains(surface: float, side: Side, expected: Expectation, variance: Floats) -> bool:
    """Few walls are both very well insulated and light, yet they are built: so that end is given more room."""
    colder = share_colder(surface, expected, variance)
    losing_more = colder if side == "indoor" else 1 - colder
    return RARE < losing_more < 1 - RARE / 10


def _unexplained(m: Measurement, too_warm: bool, build: Build, unset: bool) -> Message:
    inside, advice = m.side == "indoor", Message("Check the air temperatures, and the time of the picture.")
    settings = []
    if m.side != nearer_side(m.surface, m.indoor, m.outdoor) and build != "glazing":
        settings = ["side", "glazing"]
        cause = Message("The picture may have been taken from the other side of the wall.")
        advice = Message(
            "Check whether the picture was taken inside or outside, and the air temperatures. If this is a window, "
            "mark it as glazing."
        )
    elif too_warm != inside:
        cause = (
            Message(
                "It is too cold. The indoor temperature may not be that of this picture, or the surface is damp, "
                "in a draught, or single glazing."
            )
            if inside
            else Message(
                "It is too warm. The outdoor temperature may not be that of this picture, or the sun or escaping "
                "air has warmed the surface, or it is single glazing."
            )
        )
        if build != "glazing":
            advice = Message("Check the air temperatures. If this is a window, mark it as glazing.")
    else:
        cause = (
            Message(
                "It is too warm. A radiator, a pipe or the sun may warm it, or the indoor or the reflected "
                "temperature is too low."
            )
            if inside
            else Message(
                "It is too cold. The surface may be wet, or shiny and mirror the sky, or the outdoor or the "
                "reflected temperature is too high."
            )
        )
        if unset:
            advice = Message("Measure the reflected temperature on crumpled foil.")
    return Message(
        "No wall explains a surface at {surface} with {indoor} inside and {outdoor} outside. {cause}",
        surface=units.TEMPERATURE.of(m.surface),
        indoor=units.TEMPERATURE.of(m.indoor),
        outdoor=units.TEMPERATURE.of(m.outdoor),
        cause=cause,
        settings=settings,
        advice=advice,
    )


def narrowed(interval: tuple[float, float], before: Weighed) -> bool:
    """Whether the readings gave the value. Where the low end is only that of the walls, more is asked."""
    low, high = interval
    most = _NARROWED_TO if low > 1.2 * before.interval[0] else _NARROWED_FROM_ABOVE
    return math.log(high / low) <= most * before.width


def of_result(after: Weighed, before: Weighed) -> Iterator[Finding]:
    if not narrowed(after.interval, before):
        message = Message(
            "The readings say too little of U: it lies within {after}, where {before} was known without them.",
            before=units.U_VALUE.between(*before.interval),
            after=units.U_VALUE.between(*after.interval),
        )
        yield Finding("weak-reading", message, allows="inconclusive")


def of_construction(after: Weighed, said: Build, set_aside: bool) -> Iterator[Finding]:
    """`set_aside`: no wall of the construction that was given explains the readings, but others do."""
    advice = Message("Check the construction, for example with a borescope.")
    if after.share_above(INSULATED_BELOW) > 0.8 and (said == "light" or _said_insulated(said)):
        message = (
            Message(
                "The wall is given as a light frame or panel, but it loses heat like a bare wall. It may be "
                "masonry, or its insulation may be missing, wet or bypassed by air.",
                advice=advice,
            )
            if said == "light"
            else Message(
                "The wall is given as insulated, but it loses heat like a bare one. Its insulation may be "
                "missing, wet or bypassed by air.",
                advice=advice,
            )
        )
        yield Finding("insulation-missing", message, allows="usable")
    if set_aside:
        message = Message(
            "No wall of the given construction explains the readings, so U was worked out without it.",
            advice=Message("Check the construction, and the air temperatures."),
            settings=["construction"],
        )
        yield Finding("construction-set-aside", message)


def _said_insulated(build: Build) -> bool:
    if isinstance(build, tuple):
        return sum(each.thickness / each.conductivity for each in build if each.conductivity) > 1.5
    return build in ("outside-insulated", "inside-insulated")


def bound_of(after: Weighed, before: Weighed) -> Bound | None:
    """What can still be said where the readings give no value, if they moved one end of the range well."""
    low, high = after.interval
    if high < before.interval[1] / 2:
        return "below", math.ceil(high * 10) / 10
    return ("above", math.floor(low * 10) / 10) if low > max(before.interval[0] * 2, 0.3) else None


def bound_in_words(bound: Bound, build: Build) -> Message:
    u, is_wall = units.U_VALUE.of(bound[1], 1), build != "glazing"
    if bound[0] == "below":
        insulated = is_wall and bound[1] <= INSULATED_BELOW
        return Message("Below {u}: this wall is insulated.", u=u) if insulated else Message("Below {u}.", u=u)
    bare = is_wall and bound[1] >= 0.6
    return (
        Message("Above {u}: this wall has little or no insulation.", u=u)
        if bare
        else Message("Above {u}.", u=u)
    )
