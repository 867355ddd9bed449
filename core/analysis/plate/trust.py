"""How far to trust a plate's result: its interval, what is doubtful, and the verdict."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from thermou.core.analysis.plate.fits import Fit
from thermou.core.analysis.plate.record import Series
from thermou.core.analysis.series import HOUR
from thermou.core.findings import Finding, Verdict

# Calibration, contact, the plate's disturbance and variation in time, then air unlike the radiant
# temperature. Their 14 % in quadrature is taken as a 95 % half-width.
_PLATE = math.hypot(0.05, 0.05, 0.03, 0.10) / 1.96
_AIR = 0.05 / 1.96
_THERMOMETERS = 0.2  # K, of their difference
_FIT_DOUBT = 2.0  # three masses are not the wall, so the fit's own spread is too small
_UNSEEN_HEAT = 3e5  # J/m², that a heavy wall may store or give up unnoticed
_POOR_FIT = 0.15
_THINNEST_AIR_FILM = 0.07  # m²·K/W; a room's is about 0.13


@dataclass(frozen=True)
class Range:
    low: float
    high: float
    standard: float


def uncertainty(
    value: float, rows: Series, surfaces: bool, reference: Fit | None, sunny: Fit | None
) -> Range:
    """Of U or the conductance, whichever `value` is. `reference` is the `rc` fit, if the record allows one.

    The other methods cannot see their own bias, so their interval is widened to hold that of `rc`.
    It also holds the `sunny` fit, if the record shows sun.
    """
    thermometers = _THERMOMETERS / max(abs(rows.mean(rows.difference)), 0.1)
    instruments = math.hypot(_PLATE, 0 if surfaces else _AIR, thermometers)
    if reference is None:
        stored = _UNSEEN_HEAT / max(float(rows.weight.sum()), 8 * HOUR)
        wander = math.hypot(stored, float(rows.flux[rows.used].std()) / 2)
        standard = math.hypot(value * instruments, wander / max(abs(rows.mean(rows.difference)), 0.1))
        return Range(value - 1.96 * standard, value + 1.96 * standard, standard)
    spread = min(math.hypot(instruments, _FIT_DOUBT * reference.spread), 2.0)
    factor, own = math.exp(1.96 * spread), math.exp(1.96 * min(instruments, 2.0))
    ends = (reference.value / factor, reference.value * factor, value / own, value * own)
    standard = math.hypot(reference.value * spread, value - reference.value)
    if sunny is None:
        return Range(min(ends), max(ends), standard)
    return Range(
        min(ends), max(*ends, sunny.value * factor), math.hypot(standard, sunny.value - reference.value)
    )


def relative_misfit(grid: Series, fit: Fit) -> float:
    """The RMS of the residual's hourly means, as a share of the RMS flux."""
    hours = ((grid.seconds - grid.seconds[0]) // HOUR).astype(np.intp)[fit.fitted]
    flux, counts = grid.flux[fit.fitted], np.bincount(hours)
    hourly = np.bincount(hours, flux - fit.modelled[fit.fitted])[counts > 0] / counts[counts > 0]
    return math.sqrt(np.mean(hourly**2) / max(float(np.mean(flux**2)), 1e-12))


def fit_findings(
    method: str, fit: Fit, misfit: float, reference: Fit | None, sunny: Fit | None
) -> list[Finding]:
    findings = []
    if sunny and reference:
        message = (
            "The flux dips each day as if the sun warmed the wall, which air thermometers miss. In shade U "
            f"may be about {sunny.value / reference.value - 1:.0%} higher. "
            "Use surface temperatures, or shade the wall."
        )
        findings.append(Finding("sun-suspected", message))
    if method != "average" and misfit > _POOR_FIT:
        suits = "The slab model suits solid masonry only. " if method == "slab" else ""
        message = (
            f"The model misses the measured flux by {misfit:.0%}. {suits}"
            "Look for sun, a heater or a loose plate in the residual, and exclude those hours."
        )
        findings.append(Finding("poor-fit", message))
    if reference is not None and abs(gap := fit.value / reference.value - 1) > 0.1:
        message = (
            f"The {method} method is {abs(gap):.0%} {'above' if gap > 0 else 'below'} the rc model, which "
            "allows for heat stored in a layered wall. The interval holds both; prefer rc."
        )
        findings.append(Finding("methods-disagree", message))
    return findings


SURFACES_SUSPECTED = Finding(
    "surfaces-suspected",
    "The flux follows the inside temperature as closely as if that were the wall's own, not the air's. If the "
    "sensors were on the wall, this U is too high; the interval holds both cases. Mark them as surface "
    "temperatures (--surfaces).",
)


def look_like_surfaces(reference: Fit | None) -> bool:
    """Whether the fit leaves no room for a film of air between the inside thermometer and the wall."""
    return reference is not None and (reference.most_inner_resistance or math.inf) < _THINNEST_AIR_FILM


def judge(
    u: float, interval: tuple[float, float], rows: Series, objections: Sequence[str]
) -> tuple[Verdict, str]:
    """The verdict and its reason. `objections` are reasons against `usable`, the weightiest first."""
    difference = abs(rows.mean(rows.difference))
    if difference < 3:
        return "inconclusive", (
            f"The mean temperature difference is only {difference:.1f} K; 3 K is the least that gives a "
            "result. Measure again when it is 10 K or more."
        )
    if u <= 0:
        return "inconclusive", "U is not positive: stored heat or sun outweighs the flow. Record for longer."
    if not 0.03 <= u <= 10:
        return "inconclusive", "No building element has such a U. Check the flux's unit and the sensitivity."
    width = max(u - interval[0], interval[1] - u) / u
    remedy = "Measure with a larger temperature difference" if difference < 5 else "Record for more days"
    if interval[0] <= 0 or interval[1] > 4 * interval[0]:
        return "inconclusive", f"The record does not pin U down: stored heat may outweigh the flow. {remedy}."
    if objections:
        return "indicative", objections[0]
    if width > 0.3:
        return "indicative", f"The interval reaches {width:.0%} from U, more than 30 %. {remedy}."
    return "usable", "The interval is within 30 % of U, and the record meets the method's conditions."
