"""Rows in the order in which they were measured, one for each time."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from thermou.core.findings import Finding, InputError, Severity
from thermou.core.logs.log import GAP_STEPS, usual_step
from thermou.core.tables.stamps import Integers

_HOUR = 3_600_000_000
_MOST_CLOCK_CHANGES = 200


@dataclass
class Rows:
    name: str
    us: Integers
    columns: list[NDArray[np.float64]]
    has_clock: bool
    findings: list[Finding] = field(default_factory=list)

    def take(self, which: NDArray[np.intp] | slice) -> None:
        self.us, self.columns = self.us[which], [column[which] for column in self.columns]

    def report(self, code: str, message: str, severity: Severity = "warning") -> None:
        self.findings.append(Finding(code, message, severity))

    def when(self, row: int) -> str:
        us = int(self.us[row])
        return f"{_moment(us):%Y-%m-%d %H:%M}" if self.has_clock else f"{us / 1e6:g} s"

    def differ(self, these: NDArray[np.intp], those: NDArray[np.intp]) -> NDArray[np.bool_]:
        """For pairs of rows, whether a channel has two different readings."""
        differs = np.zeros(len(these), np.bool_)
        for column in self.columns:
            differs |= np.abs(column[these] - column[those]) > 0
        return differs


def _moment(us: int) -> datetime:
    return datetime(1970, 1, 1) + timedelta(microseconds=us)


def put_in_order(rows: Rows, clock_may_change: bool) -> None:
    _drop_strays(rows)
    steps = np.diff(rows.us)
    if (steps < 0).sum() > (steps > 0).sum():
        rows.take(slice(None, None, -1))
        rows.report("newest-first", "The file lists the newest row first. It was read in reverse.", "note")
        steps = -steps[::-1]
    if not (steps > 0).any():
        _merge_duplicates(rows)
        return
    step = int(np.median(steps[steps > 0]))
    if clock_may_change and step <= _HOUR:
        _unweave_repeated_hour(rows, step)
        _undo_clock_changes(rows, step)
    if len(back := np.flatnonzero(np.diff(rows.us) < 0)):
        message = (
            f"Time runs backwards {_times(len(back))}, first at {rows.when(back[0])}. The rows were sorted."
        )
        rows.report("rows-sorted", message + " If the clock was set during the record, use one part only.")
        rows.take(np.argsort(rows.us, kind="stable"))
    elif step in (1_000_000, 60_000_000):
        _spread_coarse_stamps(rows, step)
    _merge_duplicates(rows)


def _drop_strays(rows: Rows) -> None:
    """A logger whose clock is not set yet stamps its first rows with a year such as 1970 or 2000."""
    year = 365 * 24 * _HOUR
    if np.ptp(rows.us) <= year:
        return
    low, high = np.percentile(rows.us, (2, 98), method="nearest")
    margin = max(year, high - low)
    stray = (rows.us < low - margin) | (rows.us > high + margin)
    if stray.any():
        first = rows.when(int(np.argmax(stray)))
        message = f"A time lies years from all others {_times(stray.sum())}, first {first}: left out."
        rows.report("rows-skipped", message)
        rows.take(np.flatnonzero(~stray))


def _times(count: int) -> str:
    return "once" if count == 1 else f"{count:,} times"


def _is_change_hour(us: int, forward: bool) -> bool:
    """Whether Europe, North America, Australia or New Zealand skips or repeats this hour."""
    at = _moment(us)
    first, second, last = at.day <= 7, 8 <= at.day <= 14, (at + timedelta(days=7)).month != at.month
    if at.weekday() != 6:
        return False
    if last and at.month == (3 if forward else 10):
        return 1 <= at.hour <= 3
    if forward:
        return at.hour == 2 and {3: second, 9: last, 10: first}.get(at.month, False)
    return first and (at.month, at.hour) in ((11, 1), (4, 2))


def _report_change(rows: Rows, row: int, forward: bool) -> None:
    moved, shown = ("forward", "behind") if forward else ("back", "ahead of")
    rows.report(
        "clock-change",
        f"The clock went {moved} an hour after {rows.when(row)}. Later rows were moved to keep time "
        f"even, so their times are an hour {shown} the file's. If the clock did not change, keep the file's "
        "times (--keep-clock).",
    )


def _undo_clock_changes(rows: Rows, step: int) -> None:
    steps = np.diff(rows.us)
    slack = min(max(step // 2, 5_000_000), _HOUR // 12)
    moved = np.zeros(len(rows.us), np.int64)
    for row in np.flatnonzero(np.abs(np.abs(steps - step) - _HOUR) <= slack)[:_MOST_CLOCK_CHANGES]:
        forward = bool(steps[row] > step)
        if _is_skipped_hour(rows, row) if forward else _is_repeated_hour(rows, row, step):
            _report_change(rows, row, forward)
            moved[row + 1 :] += -_HOUR if forward else _HOUR
    rows.us = rows.us + moved


def _is_skipped_hour(rows: Rows, row: int) -> bool:
    slack = 5_000_000
    hour = -(-(int(rows.us[row]) - slack) // _HOUR) * _HOUR
    hours = [start for start in (hour, hour + _HOUR) if rows.us[row + 1] + slack >= start + _HOUR]
    return any(_is_change_hour(start, True) for start in hours)


def _is_repeated_hour(rows: Rows, row: int, step: int) -> bool:
    """Unlike rows that were exported twice or misplaced, a repeated hour has new readings."""
    count = max(min(round(_HOUR / step), row + 1, len(rows.us) - row - 1), 1)
    later = np.arange(row + 1, row + 1 + count)
    earlier = np.maximum(later - round(_HOUR / step), 0)
    if any(_is_change_hour(int(rows.us[row + 1]) + slack, False) for slack in (0, -step, 5_000_000)):
        return bool(rows.differ(earlier, later).any())
    overlaps = (np.abs(rows.us[later] - rows.us[earlier]) <= step // 2).all()
    return bool(count > 1 and overlaps and rows.differ(earlier, later).mean() > 0.5)


def _unweave_repeated_hour(rows: Rows, step: int) -> None:
    """In a file sorted by its stamps the two passes of the repeated hour alternate: part them again."""
    twice = np.flatnonzero(np.diff(rows.us) == 0)
    hours, counts = np.unique(rows.us[twice] // _HOUR, return_counts=True)
    if step == _HOUR or len(hours) > _MOST_CLOCK_CHANGES or 2 * len(twice) + 2 >= len(rows.us):
        return
    for hour in hours[counts == round(_HOUR / step)]:
        firsts = twice[rows.us[twice] // _HOUR == hour]
        if _is_change_hour(int(hour) * _HOUR, False) and (np.diff(firsts) == 2).all():
            order = np.arange(len(rows.us))
            order[firsts[0] : firsts[-1] + 2] = np.r_[firsts, firsts + 1]
            rows.take(order)


def _spread_coarse_stamps(rows: Rows, step: int) -> None:
    """A spreadsheet drops the seconds when it saves CSV, which leaves several readings at each stamp."""
    starts = np.flatnonzero(np.r_[True, np.diff(rows.us) > 0])
    lengths = np.diff(np.r_[starts, len(rows.us)])
    usual = int(np.median(lengths))
    if len(starts) < 3 or len(rows.us) < 1.15 * len(starts) or (rows.us % step).any():
        return
    repeats = np.flatnonzero(np.diff(rows.us) == 0)
    if rows.differ(repeats, repeats + 1).mean() < 0.2 or _alternates(rows, usual):
        return
    place = np.arange(len(rows.us)) - np.repeat(starts, lengths)
    place[: lengths[0]] += max(usual - lengths[0], 0)
    lengths_taken = np.r_[max(lengths[0], usual), lengths[1:-1], max(lengths[-1], usual)]
    rows.us = rows.us + place * step // np.repeat(lengths_taken, lengths)
    unit = "second" if step == 1_000_000 else "minute"
    rows.report(
        "stamps-spread", f"Times are given only to the {unit}. Each {unit}'s rows were spaced evenly."
    )


def _alternates(rows: Rows, period: int) -> bool:
    """Whether rows take turns between sensors, and so resemble the one a period before, not the last."""
    return period > 1 and any(
        np.nansum(np.abs(np.diff(column))) > 2 * np.nansum(np.abs(column[period:] - column[:-period]))
        for column in rows.columns
    )


def _merge_duplicates(rows: Rows) -> None:
    repeats = np.flatnonzero(np.diff(rows.us) == 0)
    if not len(repeats):
        return
    conflicts = int(rows.differ(repeats, repeats + 1).sum())
    if conflicts > max(0.2 * len(rows.us), 2):
        raise InputError(
            f"{rows.name}: {conflicts:,} rows repeat a time with other readings, first at "
            f"{rows.when(repeats[0])}. The times may lack their seconds, date or AM/PM, or the rows may be "
            "of several sensors. Export it again with full times and a column for each sensor."
        )
    message = f"A time stamp is repeated {_times(len(repeats))}, first at {rows.when(repeats[0])}. "
    message += (
        f"The readings differ {_times(conflicts)}; the first was kept." if conflicts else "Each counts once."
    )
    rows.report("duplicate-times", message, "warning" if conflicts else "note")
    starts = np.flatnonzero(np.r_[True, np.diff(rows.us) > 0])
    count = len(rows.us)
    for index, column in enumerate(rows.columns):
        first_present = np.minimum.reduceat(np.where(np.isnan(column), count, np.arange(count)), starts)
        rows.columns[index] = np.r_[column, np.nan][first_present]
    rows.us = rows.us[starts]


def describe_spacing(rows: Rows) -> float | None:
    """The step of the rows that hold readings, with findings on gaps and uneven spacing."""
    filled = np.zeros(len(rows.us), np.bool_)
    for column in rows.columns:
        filled |= ~np.isnan(column)
    which = np.flatnonzero(filled) if filled.sum() > 1 else np.arange(len(filled))
    step = usual_step(rows.us[which].view("datetime64[us]"))
    if step is None:
        return None
    steps = np.diff(rows.us[which]) / 1e6
    uneven = (np.abs(steps - step) > 0.1 * step) & (steps < 1.75 * step)
    gaps = steps > GAP_STEPS * step if uneven.mean() > 0.2 else steps >= 1.75 * step
    if gaps.any():
        longest = int(np.argmax(steps))
        rows.report(
            "gaps",
            f"The record has {gaps.sum():,} {'gap' if gaps.sum() == 1 else 'gaps'}; the longest lasts "
            f"{_duration(steps[longest])}, from {rows.when(which[longest])}.",
            "warning" if steps[longest] > GAP_STEPS * step else "note",
        )
    if (np.abs(steps[~gaps] - step) > max(0.001 * step, 2e-6)).any():
        low, high = steps[~gaps].min(), steps[~gaps].max()
        rows.report("uneven-steps", f"Rows are {low:g} to {high:g} s apart. Each keeps its own time.", "note")
    return step


def _duration(seconds: float) -> str:
    for length, unit in ((86400, "days"), (3600, "h"), (60, "min")):
        if seconds >= 2 * length:
            return f"{seconds / length:.4g} {unit}"
    return f"{seconds:.3g} s"
