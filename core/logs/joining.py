"""Channels of several files on one time base."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from thermou.core.findings import Finding, InputError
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


def join_logs(logs: Sequence[Log]) -> Log:
    """All channels over the period that all logs cover, at the times of the first with a heat flux.

    Without a heat flux the first log gives the times. The first log's channels keep their numbers and
    the others count on from there. A name that occurs twice gains its file's name.
    """
    if not logs:
        raise InputError("There is no log to join.")
    if len(logs) == 1:
        return logs[0]
    _require_clocks(logs)
    base = next((log for log in logs if log.with_role("flux")), logs[0])
    start, end = max(log.times[0] for log in logs), min(log.times[-1] for log in logs)
    shared = (base.times >= start) & (base.times <= end)
    if shared.sum() < 2:
        spans = "; ".join(f"{log.name} runs from {_span(log)}" for log in logs)
        raise InputError(
            f"The logs do not overlap in time: {spans}. Check the date order and the loggers' clocks."
        )
    times = base.times[shared]
    names = Counter(channel.name for log in logs for channel in log.channels)
    channels: list[Channel] = []
    for log in logs:
        taken = max((channel.number for channel in channels), default=0)
        for channel in log.channels:
            name = channel.name if names[channel.name] == 1 else f"{channel.name} ({log.name})"
            values = channel.values[shared] if log is base else values_at(log, channel, times)
            channels.append(replace(channel, name=name, number=taken + channel.number, values=values))
    findings = [replace(f, message=f"{log.name}: {f.message}") for log in logs for f in log.findings]
    joined = replace(base, name=" + ".join(log.name for log in logs), times=times, channels=tuple(channels))
    note = f"The logs were joined at the times of {base.name}, where all overlap: {_span(joined)}."
    return replace(joined, findings=(*findings, Finding("logs-joined", note, "note")))


def _require_clocks(logs: Sequence[Log]) -> None:
    for log in logs:
        if not log.has_clock:
            raise InputError(
                f"{log.name}: it has only elapsed time, so it cannot be joined to another log. "
                "Give the date and time of its start."
            )


def _span(log: Log) -> str:
    return f"{log.start:%Y-%m-%d %H:%M} to {log.end:%Y-%m-%d %H:%M}"
