"""A logger's record: channels in °C and SI on one rising time base."""

from dataclasses import dataclass, field, replace
from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from thermou.core.findings import Finding, InputError, require_between
from thermou.core.logs.options import LogOptions, Role
from thermou.core.tables.measures import Kind, split_heading

EPOCH = np.datetime64("1970-01-01T00:00:00", "us")
"""Where the times of a log without a clock are counted from."""

GAP_STEPS = 2.5
"""An interval longer than this many steps is a gap."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Channel:
    name: str
    number: int
    """Of its column in the file, from 1."""
    unit: str
    """Of `values`: °C, W/m², V, m/s, %, ... Empty if unknown."""
    values: NDArray[np.float64]
    """NaN where missing."""
    file_unit: str = ""
    """Empty if the file states none."""
    kind: Kind = "other"
    role: Role = "none"
    sure: bool = False
    """Whether `role` may be used without asking."""

    def with_values(self, values: NDArray[np.float64]) -> "Channel":
        return replace(self, values=np.ascontiguousarray(values))

    @property
    def count(self) -> int:
        return int(np.isfinite(self.values).sum())

    @property
    def mean(self) -> float | None:
        return float(np.nanmean(self.values)) if self.count else None


@dataclass(frozen=True, eq=False, kw_only=True)
class Log:
    name: str
    times: NDArray[np.datetime64]
    """datetime64[us], strictly rising."""
    channels: tuple[Channel, ...]
    has_clock: bool = True
    """False if the file gives only elapsed time; `times` then count from `EPOCH`."""
    step_s: float | None = None
    """The usual interval; None for a single row."""
    findings: tuple[Finding, ...] = ()
    options: LogOptions = field(default_factory=LogOptions)
    """As chosen or detected."""
    layout: str = "Table"

    @property
    def rows(self) -> int:
        return len(self.times)

    @property
    def seconds(self) -> NDArray[np.float64]:
        """Since the first row."""
        return np.asarray((self.times - self.times[0]) / np.timedelta64(1, "s"), dtype=np.float64)

    @property
    def start(self) -> datetime | None:
        return self.times[0].item() if self.has_clock else None

    @property
    def end(self) -> datetime | None:
        return self.times[-1].item() if self.has_clock else None

    def channel(self, key: str | int) -> Channel:
        """By name (in any case, with or without its unit), else by its column's number from 1."""
        text = str(key).strip()
        bare = split_heading(text.partition(" (LGR ")[0])[0].casefold()
        for found in (
            [c for c in self.channels if isinstance(key, str) and c.name == text],
            [c for c in self.channels if str(c.number) == text],
            [c for c in self.channels if isinstance(key, str) and c.name.casefold() == text.casefold()],
            [c for c in self.channels if isinstance(key, str) and c.name.casefold() == bare],
        ):
            if len(found) == 1:
                return found[0]
        raise InputError(f"{self.name}: “{text}” is not one of its columns of readings: {self.listing()}.")

    def with_role(self, *roles: Role) -> tuple[Channel, ...]:
        return tuple(channel for channel in self.channels if channel.role in roles)

    def listing(self, most: int = 40) -> str:
        named = [f"{c.number} “{c.name}”" + (f" ({c.unit})" if c.unit else "") for c in self.channels]
        more = f" and {len(named) - most} more" if len(named) > most else ""
        return ", ".join(named[:most]) + more


def usual_step(times: NDArray[np.datetime64]) -> float | None:
    """The median interval in seconds, to the whole second where stamps only jitter around one."""
    if len(times) < 2:
        return None
    steps = np.asarray(np.diff(times) / np.timedelta64(1, "s"), dtype=np.float64)
    middle = (len(steps) - 1) // 2
    step = float(np.partition(steps, middle)[middle])
    near = steps[np.abs(steps - step) <= 0.25 * step]
    slack = float(np.ptp(near)) / max(np.sqrt(len(near)), 2.0)
    for grid in (60.0, 10.0, 1.0):
        whole = grid * round(float(near.mean()) / grid)
        if whole and abs(whole - near.mean()) <= slack:
            return whole
    return step


def flux_values(channel: Channel, sensitivity: float | None = None) -> NDArray[np.float64]:
    """Heat flux in W/m². A plate's voltage needs its `sensitivity` in µV per W/m²."""
    about = f"Column {channel.number} “{channel.name}”"
    if channel.kind not in ("flux", "voltage", "other"):
        raise InputError(f"{about} is in {channel.file_unit or channel.unit}, so it is no heat flux.")
    if sensitivity is None:
        if channel.kind == "voltage":
            raise InputError(
                f"{about} is a voltage ({channel.file_unit}). Give the plate's sensitivity in µV per W/m², "
                "from its calibration certificate, with --sensitivity."
            )
        return channel.values
    require_between("The plate's sensitivity", sensitivity, 0.001, 100_000, "µV per W/m²")
    if channel.kind == "voltage":
        return channel.values * 1e6 / sensitivity
    if channel.kind == "flux" and channel.file_unit:
        raise InputError(f"{about} is already a heat flux ({channel.unit}). Leave out --sensitivity.")
    raise InputError(
        f"{about} has no unit of voltage, so a sensitivity cannot be applied. Say what it is in, as in "
        f"--unit {channel.number}=mV, or leave out --sensitivity if it is in W/m²."
    )
