"""Simulated h-meter records, from the full quadrupole model of François et al. (Eqs. 14 and 15)."""

import numpy as np


def admittance(h, period, resistance=0.002, capacity=154.0):
    storing = 2j * np.pi / period * capacity
    depth, ratio = np.sqrt(storing * resistance), np.sqrt(storing / resistance)
    layer = np.array([[np.cosh(depth), np.sinh(depth) / ratio], [np.sinh(depth) * ratio, np.cosh(depth)]])
    temperature, flux = layer @ np.array([[1, 1 / h], [0, 1]]) @ np.array([0, 1])
    return flux / temperature


def hmeter_record(h=7.5, period=300.0, duration=7000.0, step=2.0, amplitude=0.4, seed=0, noise=1.0):
    """Seconds, flux and temperature. Noise 1 is 0.02 K and 0.3 W/m², and brings a curved drift with it."""
    random = np.random.default_rng(seed)
    seconds = np.arange(0, duration, step)
    swing = amplitude * np.exp(2j * np.pi * (seconds / period + random.random()))

    def disturbance(drift, error):
        slow = seconds / 7200 * random.normal() + np.sin(2 * np.pi * (seconds / 12000 + random.random()))
        return noise * (drift * slow + random.normal(0, error, seconds.size))

    flux = 4 + (admittance(h, period) * swing).real + disturbance(3, 0.3)
    return seconds, flux, 21 + swing.real + disturbance(0.6, 0.02)
