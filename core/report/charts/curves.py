"""Line charts as plain data in display units, which the screen and print both draw. No matplotlib."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from thermou.core import units
from thermou.core.analysis.correlation_curves import Comparison
from thermou.core.analysis.planner import DIFFERENCES, Plan
from thermou.core.physics.constants import Floats
from thermou.core.physics.methods import METHODS
from thermou.core.physics.outdoor import ISO_6946_OUTSIDE
from thermou.core.units import UnitSystem

CHOSEN, AGREEING = 0, 2
"""Places in the series of colours: blue and green."""
TARGET_WORDS = {False: "camera alone", True: "foil and air target"}


@dataclass(frozen=True, eq=False)
class Curve:
    name: str
    y: Floats
    """NaN where it has no value."""
    colour: int | None = None
    """A place in the series of colours; None for one of the grey crowd."""
    line: Literal["thin", "dashed", "bold"] = "thin"


@dataclass(frozen=True)
class Mark:
    value: float
    label: str


@dataclass(frozen=True, eq=False, kw_only=True)
class Curves:
    x_label: str
    y_label: str
    x: Floats
    curves: tuple[Curve, ...]
    y_range: tuple[float, float]
    level: Mark | None = None
    """A horizontal line."""
    place: Mark | None = None
    """A vertical line."""


def comparison_curves(comparison: Comparison, system: UnitSystem, agreeing: Collection[str] = ()) -> Curves:
    outside, h_unit = comparison.side == "outdoor", units.COEFFICIENT.unit(system)
    x_unit = (units.SPEED if outside else units.DIFFERENCE).unit(system)
    h, here = comparison.curves * h_unit.factor, comparison.here
    curves = (
        Curve(each.id, y, CHOSEN, "bold")
        if each.id == comparison.chosen
        else Curve(each.id, y, AGREEING if each.id in agreeing else None)
        for each, y in zip(comparison.correlations, h, strict=True)
    )
    iso = f"ISO 6946: {h_unit.number(ISO_6946_OUTSIDE, 0 if system == 'si' else 1)}, radiation included"
    return Curves(
        x_label=f"{'Wind at the wall' if outside else 'ΔT between room air and surface'}, {x_unit.symbol}",
        y_label=f"h, {h_unit.symbol}",
        x=comparison.along * x_unit.factor,
        curves=tuple(curves),
        y_range=(min(float(h.min()), 0.0), 1.03 * float(h.max())),
        level=Mark(h_unit.from_si(ISO_6946_OUTSIDE), iso) if outside else None,
        place=None if here is None else Mark(x_unit.from_si(here), f"This reading: {x_unit.text(here)}"),
    )


def plan_curves(plans: Sequence[Plan], accuracy: float, system: UnitSystem) -> Curves:
    kelvin = units.DIFFERENCE.unit(system)
    curves = (
        Curve(
            f"{METHODS[each.method].name}, {TARGET_WORDS[each.targets]}",
            np.array(each.reaches),
            list(METHODS).index(each.method),
            "bold" if each.targets else "dashed",
        )
        for each in plans
    )
    best = [np.nanmin(each.reaches) for each in plans if each.limited_by]
    return Curves(
        x_label=f"Indoor minus outdoor air, {kelvin.symbol}",
        y_label="95 % interval, ± % of U",
        x=np.array(DIFFERENCES) * kelvin.factor,
        curves=tuple(curves),
        y_range=(0.0, max(150.0, 2.0 * accuracy, 2.0 * float(min(best, default=0)))),
        level=Mark(accuracy, f"Wanted: ±{accuracy:g} %"),
    )
