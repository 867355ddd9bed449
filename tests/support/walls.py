"""Simulated plate records: multilayer walls by finite volumes, sharing no code with the fits."""

from dataclasses import dataclass

import numpy as np

from thermou.core.analysis.plate import PlateRecord

# Inside first: thickness, conductivity, density × heat capacity.
PLASTER, BOARD, PANE = (0.015, 0.5, 1.2e6), (0.0125, 0.21, 0.8e6), (0.004, 1.0, 1.9e6)
WALLS = {
    "brick": [PLASTER, (0.34, 0.77, 1.6e6)],
    "insulated outside": [PLASTER, (0.2, 2.0, 2.3e6), (0.1, 0.036, 3e4), (0.01, 0.8, 1.6e6)],
    "insulated inside": [BOARD, (0.06, 0.035, 4e4), (0.24, 0.77, 1.6e6)],
    "cavity": [PLASTER, (0.1, 0.5, 1.3e6), (0.07, 0.04, 3e4), (0.1, 0.8, 1.6e6)],
    "concrete": [(0.2, 1.8, 2.2e6)],
    "timber": [BOARD, (0.14, 0.04, 5e4), (0.02, 0.13, 0.9e6)],
    "glazing": [PANE, (0.016, 0.09, 1.2e3), PANE],
}
RSI, RSE = 0.13, 0.04
TICK = 120.0
DAY = 86400.0


@dataclass(frozen=True)
class Simulation:
    surface: PlateRecord
    air: PlateRecord
    conductance: float

    @property
    def u(self):
        return 1 / (RSI + 1 / self.conductance + RSE)


def wander(random, seconds, spread, hours):
    """Smooth random weather with about this spread and time scale."""
    periods = hours * 3600 * np.geomspace(1, 8, 9)[:, None]
    waves = np.sin(2 * np.pi * (seconds / periods + random.random((9, 1))))
    return spread * random.normal(size=9) @ waves / np.sqrt(4.5)


def climate(random, seconds, outdoor, setback):
    hour = seconds / 3600 % 24
    outside = outdoor + random.uniform(1.5, 5) * np.cos(2 * np.pi * (hour - 15) / 24)
    outside += wander(random, seconds, 2.5, 36) + wander(random, seconds, 0.4, 2)
    heating = np.convolve((hour > 6) & (hour < 22), np.exp(-np.arange(150) / 30) / 30.5)[: seconds.size]
    inside = 21 + setback * (heating - 1) + wander(random, seconds, 0.4, 24) + wander(random, seconds, 0.1, 1)
    return inside, outside, np.maximum(np.cos(2 * np.pi * (hour - 12) / 24) - 0.4, 0) / 0.6


def conduct(layers, inside, outside):
    """Flux into the inner face, and both surface temperatures, by implicit steps from a steady state."""
    counts = [int(np.clip(layer[0] / 0.008, 3, 30)) for layer in layers]
    width, conductivity, capacity = np.repeat(np.array(layers), counts, axis=0).T
    width = width / np.repeat(counts, counts)
    half = width / conductivity / 2
    links = 1 / (np.append(RSI, half) + np.append(half, RSE))
    stiffness = np.diag(links[:-1] + links[1:]) - np.diag(links[1:-1], 1) - np.diag(links[1:-1], -1)
    sources = np.zeros((inside.size, width.size))
    sources[:, 0], sources[:, -1] = links[0] * inside, links[-1] * outside
    mass = capacity * width / TICK
    inverse = np.linalg.inv(np.diag(mass) + stiffness)
    keep, states = inverse * mass, sources @ inverse.T
    states[0] = np.linalg.solve(stiffness, sources[:720].mean(axis=0))
    for tick in range(1, inside.size):
        states[tick] += keep @ states[tick - 1]
    entering, leaving = links[0] * (inside - states[:, 0]), links[-1] * (states[:, -1] - outside)
    return entering, inside - RSI * entering, outside + RSE * leaving


def simulate(layers, hours, seed=0, *, step=600.0, outdoor=3.0, setback=None, sun=0.0, noise=1.0):
    """`sun` is the noon irradiance absorbed outside, W/m². Noise 1 is 0.03 K, and 0.1 W/m² plus 2 %."""
    random = np.random.default_rng(seed)
    start = (8 + random.random()) * DAY
    seconds = np.arange(0, start + hours * 3600 + TICK, TICK)
    setback = random.choice([0, 1.5, 4]) if setback is None else setback
    inside, outside, daylight = climate(random, seconds, outdoor, setback)
    flux, inner, outer = conduct(layers, inside, outside + RSE * sun * daylight)
    at = np.floor(start) + np.arange(0, hours * 3600, step)

    def read(values, error):
        return np.interp(at, seconds, values) + noise * random.normal(0, error, at.size)

    times = np.datetime64("2026-01-01T00:00:00") + at.astype("timedelta64[s]")
    flux = read(flux, 0.1) * (1 + noise * random.normal(0, 0.02, at.size))
    return Simulation(
        PlateRecord(times, flux, read(inner, 0.03), read(outer, 0.03), surfaces=True),
        PlateRecord(times, flux, read(inside, 0.03), read(outside, 0.03)),
        1 / sum(thickness / conductivity for thickness, conductivity, _ in layers),
    )
