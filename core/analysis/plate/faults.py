"""Readings that come from a failing sensor rather than from the wall."""

import numpy as np
from numpy.typing import NDArray

from thermou.core.analysis.series import HOUR
from thermou.core.findings import Finding
from thermou.core.physics.constants import Floats

_LEAP = 15.0  # K
_LONGEST_GLITCH = 1.9 * HOUR
_LEAST_FROZEN = 6 * HOUR
_LIVELY = 0.7
"""The share of rows at which a channel must otherwise change. A coarse or controlled one rests by itself."""


def drop_faults(seconds: Floats, flux: Floats, inside: Floats, outside: Floats) -> list[Finding]:
    """Makes faulty readings NaN. A temperature at rest may be a controlled one, so it is only reported."""
    findings = []
    for name, temperature in (("inside", inside), ("outside", outside)):
        if (glitches := _glitches(seconds, temperature)).size:
            message = (
                f"The {name} temperature leaps to {temperature[glitches[0]]:g} °C and back, as a sensor does "
                f"when it resets or loses contact. Readings left out: {glitches.size}."
            )
            findings.append(Finding("sensor-glitch", message))
            temperature[glitches] = np.nan
        if frozen := _frozen(seconds, temperature):
            message = (
                f"The {name} temperature {_stays(seconds, temperature, frozen[0], '°C')}, though it moves "
                "at other times. Unless it was held there, the sensor failed: choose a period without it."
            )
            findings.append(Finding("frozen-temperature", message))
    for rows in _frozen(seconds, flux):
        difference = (inside - outside)[rows]
        if np.fmax.reduce(difference) - np.fmin.reduce(difference) > 1:
            message = (
                f"The heat flux {_stays(seconds, flux, rows, 'W/m²')} while the temperatures move, so it "
                "was left out there. Check the plate's wiring."
            )
            findings.append(Finding("frozen-flux", message))
            flux[rows] = np.nan
    return findings


def _runs(values: Floats) -> tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.intp]]:
    """The rows that have a value, and where among them each run of equal values starts and stops."""
    rows = np.flatnonzero(np.isfinite(values))
    changes = np.flatnonzero(np.diff(values[rows])) + 1
    return rows, np.r_[0, changes], np.r_[changes, rows.size]


def _glitches(seconds: Floats, temperature: Floats) -> NDArray[np.intp]:
    rows, starts, stops = _runs(temperature)
    before, first, after = rows[starts[1:-1] - 1], rows[starts[1:-1]], rows[stops[1:-1]]
    away, back = temperature[first] - temperature[before], temperature[after] - temperature[first]
    brief = seconds[after] - seconds[before] <= _LONGEST_GLITCH
    leaps = brief & (np.abs(away) > _LEAP) & (np.abs(away + back) < _LEAP / 3)
    # Between two glitches the sound readings leap too; they are the ones nearer to the usual value.
    usual = np.median(temperature[rows])
    leaps &= np.abs(temperature[first] - usual) > np.abs(temperature[before] - usual)
    return np.asarray(rows[np.repeat(np.r_[False, leaps, False][: starts.size], stops - starts)])


def _frozen(seconds: Floats, values: Floats) -> list[NDArray[np.intp]]:
    rows, starts, stops = _runs(values)
    counts = stops - starts
    long = (counts >= 12) & (seconds[rows[stops - 1]] - seconds[rows[starts]] >= _LEAST_FROZEN)
    if (~long).sum() < max(_LIVELY * counts[~long].sum(), 12):
        return []
    return [rows[start:stop] for start, stop in zip(starts[long], stops[long], strict=True)]


def _stays(seconds: Floats, values: Floats, rows: NDArray[np.intp], unit: str) -> str:
    first, last = (seconds[rows[[0, -1]]] - seconds[0]) / HOUR
    return f"stays at {values[rows[0]]:g} {unit} from hour {first:.0f} to hour {last:.0f}"
