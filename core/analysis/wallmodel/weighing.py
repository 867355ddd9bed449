"""Each possible wall's weight, by how well it explains the pictures."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from thermou.core.analysis.stored_heat.surface import Expectation, expectation
from thermou.core.analysis.stored_heat.walls import Build, Walls, possible_walls
from thermou.core.analysis.wallmodel.errors import covariance, errors_of
from thermou.core.analysis.wallmodel.readings import Picture
from thermou.core.caching import cached_property
from thermou.core.physics.constants import Floats, Values

_FREEDOM = 20.0
"""Of Student's t: real errors have longer tails than the normal distribution."""
_LEAST_WALLS = 25
"""A result that rests on fewer walls would be as narrow as chance made it."""
ENDS = (0.025, 0.975)
_LOG_U = np.arange(-6, 4, 0.02)
_ALIKE = np.exp(-0.5 * (np.arange(-50, 51) * 0.02 / 0.25) ** 2)
"""On `_LOG_U`'s steps: walls within about a quarter of a U count for it."""
_SHARPNESS = 5


@dataclass(frozen=True, eq=False)
class Weighed:
    walls: Walls
    weights: Floats
    """They add up to 1."""

    @cached_property
    def _ladder(self) -> tuple[Floats, Floats]:
        weights = self.weights[self.walls.order]
        return np.cumsum(weights) - weights / 2, self.walls.u[self.walls.order]

    def quantiles(self, shares: Floats | Sequence[float]) -> Floats:
        return np.asarray(np.interp(shares, *self._ladder))

    def share_above(self, u: float) -> float:
        shares, values = self._ladder
        return 1 - float(np.interp(u, values, shares, left=0, right=1))

    @cached_property
    def median(self) -> float:
        return float(self.quantiles([0.5])[0])

    @cached_property
    def likeliest(self) -> float:
        """The U about which most of the weight lies. Unlike a peak, it never jumps as the reading changes.

        A reading is about as uncertain in W/(m²·K) at any U, so in the logarithm of U the weights trail off
        far towards well-insulated walls. That tail would pull a median away from what was read.
        """
        shares = np.diff(np.interp(np.exp(_LOG_U), *self._ladder[::-1], left=0, right=1))
        crowd = np.cumsum(np.convolve(shares, _ALIKE, "same") ** _SHARPNESS)
        return float(np.clip(np.exp(np.interp(crowd[-1] / 2, crowd, _LOG_U[1:])), *self.interval))

    @cached_property
    def interval(self) -> tuple[float, float]:
        low, high = self.quantiles(ENDS).tolist()
        return low, high

    @property
    def width(self) -> float:
        """Of the interval, in the logarithm of U."""
        return float(np.log(self.interval[1] / self.interval[0]))


@lru_cache(maxsize=8)
def unweighed(build: Build, count: int) -> Weighed:
    return Weighed(possible_walls(build, count), np.full(count, 1 / count))


class Scales:
    """Weighs the walls for these pictures, whatever surface temperatures they show."""

    def __init__(self, pictures: Sequence[Picture], build: Build, count: int) -> None:
        self.pictures, self.walls = pictures, possible_walls(build, count)
        self.expected: list[Expectation] = [expectation(each.scene, build, count) for each in pictures]
        self.errors = [errors_of(*pair) for pair in zip(pictures, self.expected, strict=True)]
        self.covariance = covariance(pictures, self.errors)
        self._root = _cholesky(self.covariance)
        rooms = [each.evidence for each in self.expected if each.evidence.any()]
        self._base = (np.mean(rooms, axis=0) if rooms else 0) - sum(np.log(row[-1]) for row in self._root)

    @property
    def readings(self) -> list[float]:
        return [each.measurement.surface for each in self.pictures]

    def typical(self, u: float) -> list[float]:
        """The readings that walls of about this U would give, on average."""
        distance = np.log(self.walls.u / u) ** 2
        alike = np.exp((distance.min() - distance) / 0.02)
        return [float(each.surface @ alike / alike.sum()) for each in self.expected]

    def misfit(self, surfaces: Sequence[Values]) -> Floats:
        """Each wall's squared distance from the readings, in standard uncertainties."""
        whitened: list[Floats] = []
        for row, expected, surface in zip(self._root, self.expected, surfaces, strict=True):
            known = sum(entry * each for entry, each in zip(row, whitened, strict=False))
            whitened.append((surface - expected.surface - known) / row[-1])
        return np.asarray(sum(each * each for each in whitened))

    def weigh(self, surfaces: Sequence[float]) -> Weighed:
        """Unknown hours count in equal shares as usual, as dull and cold, and as sunny and warm.

        Weighed by its odds alone, an unusual day would be ruled out in just the homes that had one.
        """
        cases: list[Sequence[Values]] = [surfaces]
        if any(each.if_unusual for each in self.expected):
            for changes in zip(*(each.if_unusual or (0.0, 0.0) for each in self.expected), strict=True):
                cases.append([read - change for read, change in zip(surfaces, changes, strict=True)])
        return Weighed(self.walls, np.asarray(sum(map(self._weights, cases))) / len(cases))

    def _weights(self, surfaces: Sequence[Values]) -> Floats:
        score = self._base - (_FREEDOM + len(surfaces)) / 2 * np.log1p(self.misfit(surfaces) / _FREEDOM)
        weights = np.exp(score - score.max())
        while weights.sum() ** 2 < _LEAST_WALLS * (weights @ weights):
            weights **= 0.8
        return np.asarray(weights / weights.sum())


def _cholesky(lower: list[list[Floats]]) -> list[list[Floats]]:
    """For thousands of small matrices, whole arrays of entries are far quicker than numpy's own loop."""
    root: list[list[Floats]] = []
    for entries in lower:
        row: list[Floats] = []
        for above, entry in zip(root, entries, strict=False):
            row.append((entry - sum(a * b for a, b in zip(row, above, strict=False))) / above[-1])
        left = entries[-1] - sum(each * each for each in row)
        root.append([*row, np.sqrt(np.maximum(left, 1e-3 * entries[-1]))])
    return root
