"""How a camera's signal grows with the temperature of a black body. Temperatures are °C."""

from dataclasses import dataclass
from functools import cache
from typing import Protocol

import numpy as np

from thermou.core.physics.constants import ZERO_CELSIUS, Floats, Values


class Response(Protocol):
    """A hashable, rising curve. Both directions give NaN, silently, where there is no answer."""

    def signal(self, temperature: Values) -> Floats: ...

    def temperature(self, signal: Values) -> Floats: ...


@dataclass(frozen=True)
class PlanckResponse:
    """FLIR's calibration: S = R1 / (R2 (exp(B/T) − F)) − O."""

    r1: float
    r2: float
    b: float
    f: float
    o: float

    def signal(self, temperature: Values) -> Floats:
        kelvin = np.asarray(temperature, dtype=np.float64) + ZERO_CELSIUS
        with np.errstate(all="ignore"):
            return self.r1 / (self.r2 * (np.exp(self.b / kelvin) - self.f)) - self.o

    def temperature(self, signal: Values) -> Floats:
        net = np.asarray(signal, dtype=np.float64) + self.o
        with np.errstate(all="ignore"):
            kelvin = self.b / np.log(self.r1 / (self.r2 * net) + self.f)
        return np.where((net > 0) & (kelvin > 0) & np.isfinite(kelvin), kelvin - ZERO_CELSIUS, np.nan)


@cache
def _band_table() -> tuple[Floats, Floats]:
    kelvin = np.geomspace(60.0, 4000.0, 4000)
    nodes, weights = np.polynomial.legendre.leggauss(8)
    micrometres = 11.0 + 3.0 * nodes
    spectral = 1.191042972e8 / micrometres**5 / np.expm1(14387.76877 / (micrometres * kelvin[:, None]))
    return kelvin - ZERO_CELSIUS, 3.0 * spectral @ weights


@dataclass(frozen=True)
class BandResponse:
    """Planck radiance from 8 to 14 µm, W/(m²·sr): a stand-in where a camera's own curve is unknown."""

    def signal(self, temperature: Values) -> Floats:
        temperatures, radiances = _band_table()
        return np.asarray(np.interp(temperature, temperatures, radiances, left=np.nan, right=np.nan))

    def temperature(self, signal: Values) -> Floats:
        temperatures, radiances = _band_table()
        return np.asarray(np.interp(signal, radiances, temperatures, left=np.nan, right=np.nan))


def leaving_signal(response: Response, surface: Values, emissivity: Values, reflected: Values) -> Floats:
    """What leaves a grey surface: its own emission, and the surroundings that it reflects."""
    return emissivity * response.signal(surface) + (1 - emissivity) * response.signal(reflected)


def surface_temperature(response: Response, leaving: Values, emissivity: Values, reflected: Values) -> Floats:
    """The inverse of `leaving_signal`."""
    return response.temperature((leaving - (1 - emissivity) * response.signal(reflected)) / emissivity)


def apparent_temperature(
    response: Response, surface: Values, emissivity: Values, reflected: Values
) -> Floats:
    """The temperature of the black body that would look the same."""
    return response.temperature(leaving_signal(response, surface, emissivity, reflected))
