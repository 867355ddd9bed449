"""How far a picture's reading may lie from what the true wall is expected to show, and what pictures share."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from thermou.core.analysis.stored_heat import films
from thermou.core.analysis.stored_heat.surface import Expectation
from thermou.core.analysis.wallmodel.readings import Picture
from thermou.core.physics.constants import Floats, Values

# What the model leaves out, as standard uncertainties by our own judgement.
_AIR_AT_THE_WALL = 0.2  # K from the thermometer's place
_WET_FLUX = 12.0  # W/m²
_UNEVEN_SKY = 0.08  # of the loss to the sky: foil and wall do not see quite the same
_CHANGING_H = 0.1  # of the convection, from one hour to another
_UNEVEN_WALL = 0.04  # of the heat flow, from one spot to another
_SHAPE = 0.05  # of the heat being stored or given back: no drawn wall has just the true one's layers
_NOISE = 0.15  # K of an instrument's error that may be new in each reading
_SAME_SPOT = 0.8  # the most that two pictures of one moment share of a passing error
_FLOOR = 0.04  # K


@dataclass(frozen=True)
class _Shared:
    """The correlation of one error between two pictures."""

    lasting: float
    """However far apart they are."""
    hours: float
    """In which the rest fades."""
    across: float = 0.0
    """The factor for pictures of opposite sides."""


_THERMOMETER = _Shared(0.9, 6, 1.0)
_SHARED = {
    "surface": _Shared(0.6, 2),
    "spot": _Shared(0.5, 6),
    "indoor": _THERMOMETER,
    "outdoor": _THERMOMETER,
    "contact": _Shared(0.9, 6),
    "emissivity": _Shared(1.0, 1),
    "target": _Shared(1.0, 1),
    "reflected": _Shared(0.6, 6),
    "sky": _Shared(0.4, 9),
    "past indoor": _Shared(0.6, 12, 0.4),
    "past room": _Shared(0.4, 4, 0.4),
    "past outdoor": _Shared(0.2, 24, 0.4),
    "past sky": _Shared(0.3, 12, 0.5),
    "past sun": _Shared(0.3, 18, 0.5),
    "air": _Shared(0.7, 6),
    "flux": _Shared(0.5, 8),
    "h": _Shared(0.3, 4),
    "uneven": _Shared(0.4, 2),
    "shape": _Shared(0.2, 2),
    "floor": _Shared(0.0, 0.01),
}


def errors_of(picture: Picture, expected: Expectation) -> dict[str, Values]:
    """By source: reading less expectation at one standard uncertainty, K. Signs tell how pictures share it."""
    m, scene, gains = picture.measurement, picture.scene, expected.per_kelvin
    inside = scene.side == "indoor"
    errors: dict[str, Values] = {f"past {name}": size for name, size in expected.unknown_past.items()}
    for source, off in picture.misreadings.items():
        error: Values = off["surface"]
        for name, gain in gains.items():
            size = off["reflected" if name == "operative" else name]
            if name == "reflected" and not inside:  # the walls are driven by its gap to the air
                size = 0.0 if m.reflected is None else size - off["outdoor"]
            if size:
                error = error - size * gain
        errors[source] = error
    sizes = picture.sizes
    radiation = expected.h_radiative * (expected.radiant - expected.surface) * expected.per_flux
    convection = (m.air - expected.surface) * expected.per_flux  # per W/(m²·K)
    errors["emissivity"] = errors["emissivity"] - radiation * sizes["emissivity"] / scene.emissivity
    changing: Values = _CHANGING_H * expected.h_convective
    if not inside:
        if m.reflected is None:
            errors["sky"] = errors["sky"] * scene.sky_spread / max(sizes["sky"], 1e-9)
            errors["sky"] = errors["sky"] - gains["reflected"] * scene.sky_spread
        wind, gust = (films.UNKNOWN_WIND, 0.3) if scene.wind is None else (scene.wind, sizes["wind"])
        by_wind = films.usual_outside(wind + gust) - films.usual_outside(max(wind - gust, 0))
        changing = np.hypot(changing, by_wind / 2)
        wet = any(each.code in ("wet-surface", "rain-before") for each in m.departures)
        flux = np.hypot(
            _WET_FLUX if wet else films.latent_flux(expected.surface - scene.outdoor),
            _UNEVEN_SKY * expected.h_radiative * scene.sky,
        )
        errors["flux"] = flux * expected.per_flux
    if not (m.reference and m.reference.kind in ("air", "operative")):
        errors["air"] = _AIR_AT_THE_WALL * expected.h_convective * expected.per_flux
    errors["h"] = changing * convection
    errors["uneven"] = _UNEVEN_WALL * (expected.operative - expected.surface)
    errors["shape"] = _SHAPE * np.abs(expected.surface - expected.steady_surface)
    errors["floor"] = _FLOOR
    return errors


def covariance(pictures: Sequence[Picture], errors: Sequence[dict[str, Values]]) -> list[list[Floats]]:
    """The lower triangle, each entry with one value for each wall."""
    rows = []
    for row, (first, of_first) in enumerate(zip(pictures, errors, strict=True)):
        entries = []
        for second, of_second in zip(pictures[:row], errors, strict=False):
            shares = {name: _correlation(name, first, second) for name in of_first if name in of_second}
            entries.append(np.asarray(sum(of_first[n] * (of_second[n] * s) for n, s in shares.items() if s)))
        rows.append([*entries, variance(of_first)])
    return rows


def variance(errors: dict[str, Values]) -> Floats:
    return np.asarray(sum(error * error for error in errors.values()))


def _correlation(source: str, first: Picture, second: Picture) -> float:
    shared = _SHARED[source]
    if shared is _THERMOMETER and first.thermometers != second.thermometers:
        return 0.0
    apart = abs(first.hours - second.hours)
    recent = (
        float(np.exp(-apart / shared.hours))
        if np.isfinite(apart)
        else float(first.scene.time == second.scene.time)
    )
    same_side = first.scene.side == second.scene.side
    lasting = 1.0
    if source in ("surface", "spot", "indoor", "outdoor", "reflected"):
        lasting = math.sqrt(_not_noise(source, first) * _not_noise(source, second))
    return (
        lasting
        * (shared.lasting + (1 - shared.lasting) * _SAME_SPOT * recent)
        * (1.0 if same_side else shared.across)
    )


def _not_noise(source: str, picture: Picture) -> float:
    """The share of an instrument's variance that another picture can have too."""
    size = picture.sizes[source]
    return 1 - 0.6 * (_NOISE / max(size, _NOISE)) ** 2
