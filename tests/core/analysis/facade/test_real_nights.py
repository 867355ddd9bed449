"""Intervals against the truth of simulated lived-in homes."""

import numpy as np
import pytest

from support.facade_trials import factor_trial, heat_loss_trial, psi_trial, with_four_walls, with_piers
from support.wall_trials import logged


@pytest.fixture(scope="module")
def pairs():
    return with_piers(30, seed=11)


def held(trials):
    return np.mean([low < truth < high for (low, high), truth in trials])


@pytest.mark.parametrize("with_logs", [False, True])
def test_the_temperature_factors_interval_holds_the_steady_value(pairs, with_logs):
    assert held(factor_trial(visit, with_logs) for pair in pairs for visit in pair) >= 0.9


@pytest.mark.parametrize("side", ["inside", "outside"])
def test_the_interval_of_psi_holds_that_of_a_concrete_pier(pairs, side):
    trials = (psi_trial(*pair, side, with_logs=True) for pair in pairs)
    assert held((value.psi.amount().interval, truth) for value, truth in trials) >= 0.9


def test_the_interval_of_a_sum_holds_the_heat_loss_of_four_walls():
    trials = [heat_loss_trial(walls, ("inside", "outside"), logged) for walls in with_four_walls(15, seed=12)]
    assert held((amount.interval, truth) for amount, truth in filter(None, trials)) >= 0.9
