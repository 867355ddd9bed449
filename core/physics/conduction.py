"""Heat flux into the inner face of a wall whose temperatures change. Times are seconds."""

from dataclasses import dataclass

import numpy as np

from thermou.core.physics.constants import Floats

_SLAB_TERMS = 30


def increments(temperature: Floats) -> Floats:
    """T[j] − T[j−1], with 0 for the first sample."""
    return np.diff(temperature, prepend=temperature[0])


def fading_sum(values: Floats, factor: Floats) -> Floats:
    """y[j] = factor·y[j−1] + values[j] along the last axis, with one factor for each row.

    Doubling the reach in each pass serves many factors at once; scipy's lfilter takes one, and is slow
    to import.
    """
    factor = factor[..., None]
    total = values + np.zeros_like(factor)
    reach = 1
    while reach < total.shape[-1] and factor.max() > 1e-12:
        total[..., reach:] += factor * total[..., :-reach]
        factor, reach = np.where(factor > 1e-12, factor * factor, 0.0), 2 * reach
    return total


def lag(rises: Floats, time_constants: Floats, step: float) -> Floats:
    """How far a first-order system lags behind a temperature with these increments, from rest.

    H[j] = f·H[j−1] + (1 − f)(τ/dt)·rise[j] with f = exp(−dt/τ): exact if it is linear between samples.
    """
    gain = -np.expm1(-step / time_constants) * time_constants / step
    return fading_sum(gain[..., None] * rises, np.exp(-step / time_constants))


def slab_drive(inside: Floats, outside: Floats, time_constant: float, step: float) -> Floats:
    """q/U of a homogeneous slab with τ = d²/(π²a), in K (Gendelis and Jakovics, Eqs. 6 to 8)."""
    order = np.arange(1.0, _SLAB_TERMS + 1)
    rises = increments(inside) - (-1.0) ** order[:, None] * increments(outside)
    beyond = _SLAB_TERMS + 0.5  # faster terms have no memory, so their sums have closed forms
    remainder = time_constant / step * increments(inside / beyond + outside / (2 * beyond**2))
    modes: Floats = lag(rises, time_constant / order**2, step).sum(axis=0)
    return np.asarray(inside - outside + 2 * (modes + remainder))


@dataclass(frozen=True)
class Modes:
    """q = U(Ti − Te) + Σ (inside·lag[Ti] + outside·lag[Te]), the slowest mode first."""

    u: Floats
    time_constants: Floats
    inside: Floats
    outside: Floats


def chain_modes(resistances: Floats, capacities: Floats) -> Modes:
    """The modes of n masses between n + 1 resistances. Leading axes hold several chains."""
    g, root = 1 / resistances, np.sqrt(capacities)
    index = np.arange(capacities.shape[-1])
    matrix = np.zeros((*capacities.shape, index.size))
    matrix[..., index, index] = (g[..., :-1] + g[..., 1:]) / capacities
    matrix[..., index[1:], index[:-1]] = -g[..., 1:-1] / (root[..., 1:] * root[..., :-1])
    rates, vectors = np.linalg.eigh(matrix)
    first = g[..., :1] * vectors[..., 0, :] / root[..., :1]
    last = g[..., -1:] * vectors[..., -1, :] / root[..., -1:]
    return Modes(1 / resistances.sum(axis=-1), 1 / rates, first * first / rates, first * last / rates)
