"""How plane layers answer temperatures that change, for many walls at once. Times are seconds.

A wall is kept as its Laplace transfer functions at a few real rates. Surface coefficients can then be applied
afterwards by arithmetic, and the answer to any history is one matrix product with `history_weights`.
"""

from dataclasses import dataclass

import numpy as np

from thermou.core.physics.constants import Floats

_TIME_CONSTANTS = np.geomspace(180.0, 1.2e6, 14)
RATES = np.concatenate(([0.0], 1 / _TIME_CONSTANTS))
"""1/s. The first is the steady state."""


@dataclass(frozen=True, eq=False)
class Admittances:
    """W/(m²·K), as (rate, wall). The heat that enters one face is own·T(this face) − across·T(other face)."""

    inside: Floats
    outside: Floats
    across: Floats


def admittances(resistances: Floats, capacities: Floats) -> Admittances:
    """Of layers given as (layer, wall) from the inside outwards, in m²·K/W and J/(m²·K).

    The product of the layers' matrices [[cosh x, R sinh(x)/x], [x sinh(x)/R, cosh x]] with x = √(sRC), as in
    Carslaw and Jaeger (1959) and ISO 13786. It is exact for heat that flows one way through dry layers.
    """
    a, b, c, d = (np.full((RATES.size, resistances.shape[1]), start) for start in (1.0, 0.0, 0.0, 1.0))
    for resistance, capacity in zip(resistances, capacities, strict=True):
        # Nothing gets through a layer at x = 60, and the cap keeps the product finite.
        x = np.maximum(np.sqrt(RATES[:, None] * (resistance * capacity)), 1e-9)
        cosh, sinh = np.cosh(np.minimum(x, 60)), np.sinh(np.minimum(x, 60))
        series, shunt = resistance * sinh / x, x * sinh / resistance
        a, b, c, d = a * cosh + b * shunt, a * series + b * cosh, c * cosh + d * shunt, c * series + d * cosh
    return Admittances(d / b, a / b, 1 / b)


def surface_gains(
    own: Floats, other: Floats, across: Floats, near_h: Floats, far_h: Floats
) -> tuple[Floats, Floats]:
    """A face's temperature per kelvin of its own surroundings, and per kelvin of those behind the wall."""
    behind = other + far_h
    determinant = own + near_h  # in place from here: fresh arrays of this size cost more than the arithmetic
    determinant *= behind
    determinant -= across * across
    behind *= near_h
    behind /= determinant
    return behind, np.divide(far_h * across, determinant, out=determinant)


def history_weights(ages: Floats) -> Floats:
    """(rate, age): a transfer function's answer now is `gains @ weights @ values`.

    `ages` rise from 0. The values run straight between them, and were constant before the last. The function
    is matched at `RATES` by a sum of first-order lags, whose answers are known exactly.
    """
    fading = np.exp(-ages / _TIME_CONSTANTS[:, None])
    mean_fading = -np.diff(fading) * _TIME_CONSTANTS[:, None] / np.diff(ages)
    lags = -np.diff(np.pad(mean_fading, ((0, 0), (1, 1)), constant_values=((0, 0), (1, 0))))
    at_once = np.eye(1, ages.size)
    basis = 1 / (1 + np.append(0.0, _TIME_CONSTANTS)[:, None] * RATES)
    return np.asarray(np.linalg.solve(basis, np.vstack((at_once, lags))))
