import numpy as np
import pytest
from scipy.signal import lfilter

from thermou.core.physics.conduction import chain_modes, fading_sum, lag, slab_drive


def test_fading_sum_is_a_first_order_filter():
    values, factors = np.random.default_rng(0).normal(size=1000), np.array([0, 0.3, 0.999])
    expected = [lfilter([1], [1, -factor], values) for factor in factors]
    assert fading_sum(values, factors) == pytest.approx(np.array(expected), abs=1e-9)


def test_lag_behind_a_ramp():
    seconds = 600.0 * np.arange(1, 50)
    assert lag(np.full(49, 0.6), np.array(5000.0), 600) == pytest.approx(5 * (1 - np.exp(-seconds / 5000)))


def test_slab_follows_the_periodic_solution():
    tau, seconds = 3 * 3600, np.arange(0, 4 * 86400, 120.0)
    wave, depth = np.exp(2j * np.pi * seconds / 86400), np.pi * np.sqrt(2j * np.pi / 86400 * tau)
    expected = (depth / np.tanh(depth) - 3 * depth / np.sinh(depth)) * wave
    assert slab_drive(wave.imag, 3 * wave.imag, tau, 120)[-720:] == pytest.approx(
        expected.imag[-720:], abs=2e-3
    )


def test_chain_amplitudes_sum_to_u():
    modes = chain_modes(np.array([0.1, 0.5, 1.0, 0.4]), np.array([2e4, 1e5, 5e4]))
    assert (modes.u, modes.outside.sum(), 10 - modes.inside.sum()) == pytest.approx((0.5, 0.5, 0.5))
