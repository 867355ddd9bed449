"""Whether two U-values of one wall agree, and how much that says."""

import math
from dataclasses import dataclass
from typing import Literal

from thermou.core.findings import Verdict

WIDE = 0.30
"""An interval's half-width over U, beyond which it is wide."""
BLIND = 0.50
"""A test that lets a difference of this share of U pass tells little, whichever interval is to blame."""
SIGNIFICANT_GAP = 0.20
"""Between a measured and a design value."""

Kind = Literal["camera", "plate", "design"]
Status = Literal["agree", "agree-weakly", "disagree", "inconclusive", "not-independent"]
STATUS_LABELS: dict[Status, str] = {
    "agree": "agrees",
    "agree-weakly": "agrees, means little",
    "disagree": "disagrees",
    "inconclusive": "no check",
    "not-independent": "not independent",
}


@dataclass(frozen=True)
class Entry:
    kind: Kind
    id: str
    """Of the thermographic method, the plate or the design."""
    label: str
    u: float
    interval: tuple[float, float]
    verdict: Verdict | None = None
    """None for a design value, which is no measurement."""
    calibrated_by: str | None = None
    """The id of the plate that gave this value its h."""

    @property
    def half_width(self) -> float:
        return (self.interval[1] - self.interval[0]) / 2


@dataclass(frozen=True)
class Agreement:
    entry: Entry
    reference: Entry
    difference: float
    """Entry less reference, W/(m²·K)."""
    relative: float | None
    """As a share of the reference; None unless that is positive."""
    tolerance: float
    """The largest difference that still agrees: the two half-widths in quadrature."""
    status: Status

    @property
    def statement(self) -> str:
        one, other = _NOUNS[self.entry.kind].capitalize(), _NOUNS[self.reference.kind]
        if self.status == "not-independent":
            return f"{one}'s h was calibrated by this plate, so their agreement is no independent check."
        if self.status == "inconclusive":
            weak = self.entry if self.entry.verdict == "inconclusive" else self.reference
            return f"{one} cannot be checked against {other}: {_NOUNS[weak.kind]}'s result is inconclusive."
        share = abs(self.relative or 0)
        gap = (
            f"{share * 100:.0f} % {'higher' if self.difference > 0 else 'lower'}"
            if share >= 0.005
            else "the same"
        )
        if self.status == "disagree":
            return f"{one} disagrees with {other}: it is {gap}, more than their intervals allow."
        if self.status == "agree-weakly":
            return (
                f"{one} agrees with {other} ({gap}), but that means little: the intervals are so wide that a "
                f"difference of {self.tolerance / self.reference.u * 100:.0f} % would pass."
            )
        if self.reference.kind == "design" and share > SIGNIFICANT_GAP:
            return (
                f"{one} agrees with {other} within their intervals, yet it is {gap}, which is worth a look."
            )
        return f"{one} agrees with {other} ({gap})."


_NOUNS: dict[Kind, str] = {"camera": "the camera", "plate": "the plate", "design": "the design value"}


def compare(entry: Entry, reference: Entry) -> Agreement:
    """They agree when |U1 − U2| ≤ √(W1² + W2²), W being the 95 % half-widths."""
    difference, tolerance = entry.u - reference.u, math.hypot(entry.half_width, reference.half_width)
    relative = difference / reference.u if reference.u > 0 else None
    return Agreement(entry, reference, difference, relative, tolerance, _status(entry, reference, tolerance))


def _status(entry: Entry, reference: Entry, tolerance: float) -> Status:
    if reference.kind == "plate" and entry.calibrated_by == reference.id:
        return "not-independent"
    if "inconclusive" in (entry.verdict, reference.verdict) or reference.u <= 0:
        return "inconclusive"
    if abs(entry.u - reference.u) > tolerance:
        return "disagree"
    both_wide = all(each.half_width > WIDE * each.u for each in (entry, reference))
    return "agree-weakly" if both_wide or tolerance > BLIND * reference.u else "agree"
