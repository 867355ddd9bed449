"""How often the intervals of f_Rsi, ψ and heat loss miss the truth of simulated homes."""

import numpy as np
from measuring import Ratio

from support.facade_trials import factor_trial, heat_loss_trial, psi_trial, with_four_walls, with_piers
from support.wall_trials import logged, typed


def missed(name, trials):
    misses = sum(not low < truth < high for (low, high), truth in trials)
    return Ratio(f"{name}: intervals that miss", "all", misses, len(trials), "", 0.1)


def heat_losses():
    homes = with_four_walls(150, seed=22)
    for sides in (("inside",), ("outside",), ("inside", "outside")):
        for history in (logged, typed):
            trials = [trial for walls in homes if (trial := heat_loss_trial(walls, sides, history))]
            error = np.median([abs(amount.value / truth - 1) for amount, truth in trials])
            name = f"Heat loss of four walls from {' and '.join(sides)}, {history.__name__} (median error {error:.0%})"
            yield missed(name, [(amount.interval, truth) for amount, truth in trials])


def run(folder):
    yield from heat_losses()
    pairs = with_piers(150, seed=21)
    for with_logs, history in ((True, "logs"), (False, "no history")):
        yield missed(
            f"f_Rsi, {history}", [factor_trial(visit, with_logs) for pair in pairs for visit in pair]
        )
        for side, method in (("inside", "indoor"), ("outside", "balance"), ("outside", "albatici")):
            trials = [psi_trial(*pair, side, with_logs, method) for pair in pairs]
            error = np.median([abs(value.psi.value / truth - 1) for value, truth in trials])
            name = f"ψ by {method}, {history} (median error {error:.0%})"
            yield missed(name, [(value.psi.amount().interval, truth) for value, truth in trials])
