"""The h at which a thermographic reading gives the U that a plate measured on the same wall."""

import math
from dataclasses import dataclass, replace

from thermou.core import units
from thermou.core.analysis.uvalue import conditions
from thermou.core.analysis.uvalue.measurement import Measurement, MethodChoice
from thermou.core.analysis.uvalue.propagation import contributions
from thermou.core.analysis.uvalue.sources import SOURCES
from thermou.core.findings import Finding, InputError
from thermou.core.physics.buildup import OUTSIDE_RESISTANCE
from thermou.core.physics.convection import Correlation, Side
from thermou.core.physics.correlations import CORRELATIONS, FixedH
from thermou.core.physics.radiation import radiative_coefficient
from thermou.core.units import UnitSystem

_LEAST_CONTRAST = 0.3  # K between surface and air
_WITH_RADIATION = ("dallo", "measured-h")
"""The methods whose h stands for convection and radiation together."""
_OF_THE_OLD_H = ("zero-h", "negative-h", "correlation-range", "implausible-u")


@dataclass(frozen=True)
class Calibration:
    """h is in W/(m²·K), and means what it does in `method`."""

    method: str
    side: Side
    h: float
    standard_uncertainty: float
    budget: dict[str, float]
    """Shares of the variance, largest first: "plate", "films" and the reading's error sources."""
    agreeing: tuple[str, ...]
    """The correlations whose h lies in the interval, nearest first."""
    tried: int
    """How many correlations could be tried."""
    findings: tuple[Finding, ...]

    @property
    def interval(self) -> tuple[float, float]:
        return max(self.h - 1.96 * self.standard_uncertainty, 0.0), self.h + 1.96 * self.standard_uncertainty

    @property
    def statement(self) -> str:
        if not self.agreeing:
            return f"None of the {self.tried} correlations that apply gives this h."
        named = ", ".join(self.agreeing[:8]) + (" and others" if len(self.agreeing) > 8 else "")
        count = f"Of {self.tried} correlations, {len(self.agreeing)} agree{'s' * (len(self.agreeing) == 1)}"
        if len(self.agreeing) > self.tried / 2:
            return f"{count}, so the plate hardly tells them apart."
        return f"{count}: {named}."


def calibrate(
    m: Measurement,
    u: float,
    standard_uncertainty: float,
    standard_films: bool = False,
    system: UnitSystem = "si",
) -> Calibration:
    """Raises InputError, with the likely cause, where no believable h gives the plate's `u`.

    `standard_films` says that `u` was made from a conductance and the standard surface resistances.
    """
    _require_contrast(m, system)
    without = _with_h(m, 0.0).u
    slope = _with_h(m, 1.0).u - without  # every method is linear in h
    h = (u - without) / slope
    _require_plausible(m, h, system)
    effects = contributions(_with_h(m, h))
    # The thermometer behind the wall scales every region's flux alike, so its error cancels.
    del effects["h"], effects["indoor" if m.side == "outdoor" else "outdoor"]
    films = film_effect(m, u) if standard_films else 0.0
    effects |= {"plate": standard_uncertainty, "films": films * u}
    total = math.hypot(*effects.values())
    budget = {
        name: (effects[name] / total) ** 2
        for name in sorted(effects, key=lambda n: -abs(effects[n]))
        if effects[name]
    }
    spread = total / abs(slope)
    if not spread <= h:
        unit = units.COEFFICIENT.unit(system)
        raise InputError(
            f"The reading does not pin h down: {unit.number(h, 1)} ± {unit.text(1.96 * spread, 1)}. {_remedy(budget)}"
        )
    candidates = {each.id: _h_of(each, m) for each in CORRELATIONS.values() if _applies(each, m)}
    agreeing = sorted(
        (id for id, value in candidates.items() if value > 0 and abs(value - h) <= 1.96 * spread),
        key=lambda id: abs(candidates[id] - h),
    )
    broken = [f for f in conditions.broken_conditions(m, system) if f.code not in _OF_THE_OLD_H]
    findings = (*broken, *_doubts(spread / h, budget, films))
    return Calibration(m.method.id, m.side, h, spread, budget, tuple(agreeing), len(candidates), findings)


def film_effect(m: Measurement, u: float) -> float:
    """The share by which the night's own outer surface resistance moves a U that assumes the standard one."""
    if m.side != "outdoor" or not 0 < u < 0.5 / OUTSIDE_RESISTANCE:
        return 0.0
    return (m.indoor - m.surface) / m.difference / (1 - u * OUTSIDE_RESISTANCE) - 1


def _with_h(m: Measurement, h: float) -> Measurement:
    return replace(
        m, choice=MethodChoice(m.method.id, FixedH(h, 0.0), m.side if m.method.side is None else None)
    )


def _applies(correlation: Correlation, m: Measurement) -> bool:
    given = {"wind": m.wind if m.side == "outdoor" else None, "height": m.height}
    known = all(value is not None for name, value in given.items() if name in correlation.needs)
    return correlation.side == m.side and known


def _h_of(correlation: Correlation, m: Measurement) -> float:
    h = float(correlation.h(m.airflow(m.surface, m.air, m.wind or 0.0)))
    return h + _radiative(m) if m.method.side is None else h


def _radiative(m: Measurement) -> float:
    return float(radiative_coefficient(m.used_emissivity, m.surface, m.radiant))


def _require_contrast(m: Measurement, system: UnitSystem) -> None:
    kelvin = units.DIFFERENCE.unit(system)
    if m.difference < conditions.HOPELESS_DIFFERENCE:
        raise InputError(
            "The inside is not enough warmer than the outside to calibrate h. Survey on a colder night."
        )
    contrast = m.outward * (m.surface - m.air)
    if contrast <= -_LEAST_CONTRAST:
        cause = (
            "colder than the air: it radiates to a cold sky, the air has warmed faster than the wall, "
            "or the camera reads low"
            if m.side == "outdoor"
            else "warmer than the room: a radiator or sun warms it, or the camera reads high"
        )
        raise InputError(f"No h can be calibrated, as the surface reads {kelvin.text(-contrast, 1)} {cause}.")
    if contrast < _LEAST_CONTRAST:
        raise InputError(
            f"The surface is within {kelvin.text(_LEAST_CONTRAST, 1)} of the air, so h has almost no effect on U. "
            "Calibrate on a wall that loses more heat."
        )


def _require_plausible(m: Measurement, h: float, system: UnitSystem) -> None:
    outside, unit = m.side == "outdoor", units.COEFFICIENT.unit(system)
    radiative = _radiative(m) if m.method.id in _WITH_RADIATION else 0.0
    most = radiative + (15 if not outside else 60 if m.wind is None else 15 + 10 * m.wind)
    needs = f"The plate's U would need h = {unit.text(h, 1)}"
    if h <= 0.75 * radiative:
        why = "which is negative" if h < 0 else "less than radiation alone gives"
        cause = (
            "Sun or stored heat may have warmed the surface, or the camera reads high"
            if outside
            else "The wall may still be cold from a setback or a draught, or the camera reads low"
        )
        raise InputError(f"{needs}, {why}. {cause}. Check also that the plate sat on this construction.")
    if h > most:
        cause = (
            "A cold sky, a wet surface or a wall still cold from before may have cooled it, or the camera reads low"
            if outside
            else "A radiator, sun or stored heat may have warmed the surface, or the camera reads high"
        )
        raise InputError(
            f"{needs}, far more than air gives {'in this wind' if outside else 'in a room'}. {cause}. "
            "Check also that the plate sat on this construction."
        )


def _remedy(budget: dict[str, float]) -> str:
    largest = next(iter(budget))
    if largest in SOURCES:
        return SOURCES[largest].remedy
    if largest == "films":
        return "Analyse the plate with air temperatures."
    return "The plate's own uncertainty weighs most."


def _doubts(relative: float, budget: dict[str, float], films: float) -> list[Finding]:
    findings = []
    if abs(films) > 0.05:
        message = (
            "The plate's U assumes the standard outer surface resistance; with this night's it would be "
            f"{abs(films) * 100:.0f} % {'lower' if films < 0 else 'higher'}. The uncertainty allows for that. "
            "To calibrate, analyse the plate with air temperatures."
        )
        findings.append(Finding("standard-films", message))
    if relative > SOURCES["h"].default:
        message = (
            f"This h is known to ±{196 * relative:.0f} %, no better than a correlation's, so it corrects the "
            f"values but does not narrow their intervals. {_remedy(budget)}"
        )
        findings.append(Finding("loose-calibration", message, "note"))
    return findings
