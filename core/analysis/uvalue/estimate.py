"""A U-value with how far to trust it."""

import math
from dataclasses import dataclass
from functools import lru_cache

from thermou.core.analysis.uvalue import conditions
from thermou.core.analysis.uvalue.measurement import Measurement
from thermou.core.analysis.uvalue.propagation import central_interval, contributions, monte_carlo
from thermou.core.analysis.uvalue.sources import SOURCES, doubtful_reflected
from thermou.core.findings import Finding, InputError, Verdict, distinct
from thermou.core.physics.indoor import FlowNumbers, flow_numbers
from thermou.core.units import UnitSystem

USABLE_WITHIN = 0.30
"""Of U. A heat-flux plate reaches 14 to 28 %."""


@dataclass(frozen=True, kw_only=True)
class UValue:
    """U and h in W/(m²·K), the surface in °C."""

    u: float
    surface: float
    h: float
    method: str
    correlation: str
    standard_uncertainty: float
    """To first order."""
    interval: tuple[float, float]
    """95 %, by Monte Carlo."""
    budget: dict[str, float]
    """Each source's share of the first-order variance, largest first."""
    verdict: Verdict
    reason: str
    next_step: str | None
    findings: tuple[Finding, ...]
    flow: FlowNumbers | None = None


@lru_cache(maxsize=2048)
def estimate(m: Measurement, system: UnitSystem = "si") -> UValue:
    """`system` only chooses the units in which findings are worded."""
    variances = {name: effect**2 for name, effect in contributions(m).items()}
    total, interval = sum(variances.values()), central_interval(monte_carlo(m))
    if not all(map(math.isfinite, (total, *interval))):
        raise InputError(
            "With this emissivity and reflected temperature the reading says nothing of the surface. Check both."
        )
    ranked = sorted(variances, key=variances.__getitem__, reverse=True)
    budget = {name: variances[name] / total if total else 0.0 for name in ranked}
    broken = tuple(conditions.broken_conditions(m, system))
    verdict, reason = judge(m.u, interval, m.difference, broken)
    if total:
        largest = SOURCES[ranked[0]].label
        reason += f" Largest error: {largest[0].lower()}{largest[1:]} ({budget[ranked[0]] * 100:.0f} %)."
    natural = m.correlation.natural
    return UValue(
        u=m.u,
        surface=m.surface,
        h=m.h,
        method=m.method.id,
        correlation=m.correlation.id,
        standard_uncertainty=math.sqrt(total),
        interval=interval,
        budget=budget,
        verdict=verdict,
        reason=reason,
        next_step=None if verdict == "usable" else _next_step(m, interval, ranked[0], broken),
        findings=distinct((*conditions.remarks(m, system), *broken)),
        flow=flow_numbers(m.airflow(m.surface, m.air, m.wind or 0.0), natural) if natural else None,
    )


def _reach(u: float, interval: tuple[float, float]) -> float:
    return max(u - interval[0], interval[1] - u) / u if u > 0 else math.inf


def judge(
    u: float, interval: tuple[float, float], difference: float, broken: tuple[Finding, ...] = ()
) -> tuple[Verdict, str]:
    """The verdict on a thermographic U, and the reason for it."""
    if difference < conditions.HOPELESS_DIFFERENCE - 1e-9:
        return "inconclusive", "The inside is not enough warmer than the outside."
    if u < 0:
        return "inconclusive", "A negative U is impossible: the method's assumptions do not hold here."
    if u == 0 or interval[0] <= 0:
        return "inconclusive", "The interval includes zero."
    if u > conditions.LARGEST_REAL_U:
        return "inconclusive", "No building element has so high a U."
    reach = _reach(u, interval)
    if reach > USABLE_WITHIN:
        percent = math.ceil(reach * 100)
        return (
            "indicative",
            f"The interval reaches {percent} % from U; usable needs {USABLE_WITHIN * 100:.0f} %.",
        )
    if broken:
        return "indicative", "The interval is narrow, but a survey condition is broken."
    return (
        "usable",
        f"The interval is within ±{math.ceil(reach * 100)} % of U, and no known condition is broken.",
    )


def _next_step(
    m: Measurement, interval: tuple[float, float], largest: str, broken: tuple[Finding, ...]
) -> str:
    decisive = (
        "reversed-difference",
        "wrong-side",
        "implausible-u",
        "reflected-unlikely",
        "zero-h",
        "negative-h",
    )
    narrow = _reach(m.u, interval) <= USABLE_WITHIN
    for finding in broken:
        if narrow or finding.code in decisive or m.difference < conditions.HOPELESS_DIFFERENCE:
            return finding.message.rpartition(". ")[2]
    if doubtful_reflected(m) and abs(m.radiant - m.air) > 5:
        return SOURCES["reflected"].remedy
    if largest == "sky" and m.method.uses_radiant:
        return SOURCES["reflected"].remedy
    if largest == "sky" and m.reflected is not None and m.reflected_origin != "file":
        return "Use the heat balance method, which allows for the reflected temperature that you measured."
    if largest == "reflected" and m.reflected_origin == "foil":
        return "Survey at a larger temperature difference, or cross-check with a heat-flux plate."
    if largest == "surface" and m.reference is not None:
        return "Enter the air temperature from a thermometer as well."
    return SOURCES[largest].remedy
