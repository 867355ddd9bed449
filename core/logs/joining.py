"""Channels of several files on one time base."""

import numpy as np
from numpy.typing import NDArray

from thermou.core.logs.log import GAP_STEPS, Channel, Log, usual_step


def values_at(log: Log, channel: Channel, times: NDArray[np.datetime64]) -> NDArray[np.float64]:
    """A channel at other times: linear between its readings, NaN outside them and in their gaps."""
    present = np.isfinite(channel.values)
    if not present.any():
        return np.full(len(times), np.nan)
    values = channel.values[present]
    known, wanted = ((t - log.times[0]) / np.timedelta64(1, "s") for t in (log.times[present], times))
    before = np.maximum(np.searchsorted(known, wanted, "right") - 1, 0)
    after = np.minimum(np.searchsorted(known, wanted, "left"), len(known) - 1)
    step = (usual_step(log.times[present]) if len(known) > 3 else log.step_s) or 0.0
    covered = (
        (wanted >= known[0]) & (wanted <= known[-1]) & (known[after] - known[before] <= GAP_STEPS * step)
    )
    between = values[before] if channel.role == "analysis-period" else np.interp(wanted, known, values)
    return np.where(covered, between, np.nan)
