"""What is known of the days before a picture."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from thermou.core import limits, units
from thermou.core.findings import InputError, require_between
from thermou.core.messages import Message, either
from thermou.core.physics.constants import Floats

Heating = Literal["constant", "setback", "timed"]
HEATING: dict[Heating, Message] = {
    "constant": Message("The same day and night"),
    "setback": Message("Cooler at night"),
    "timed": Message("On in the morning and the evening"),
}

_LONGEST_STEP = 3.1 * 3600  # s; weather stations report every three hours
_REACH = 20 * 60  # s for which a single sample holds


def seconds_of(time: datetime) -> float:
    """On the clock that it shows, whatever its zone."""
    return (time.replace(tzinfo=None) - datetime(1970, 1, 1)).total_seconds()


@dataclass(frozen=True)
class Trace:
    """One logged quantity, on the pictures' clock. It is kept as bytes, so that it can key a cache."""

    _seconds: bytes = field(repr=False)
    _values: bytes = field(repr=False)

    @classmethod
    def of(cls, times: ArrayLike, values: ArrayLike) -> Self:
        """`times` are datetimes or datetime64, in any order. Samples without a value are left out."""
        stamps, numbers = np.asarray(times, "datetime64[ms]"), np.asarray(values, np.float64)
        kept = np.isfinite(numbers) & ~np.isnat(stamps)
        seconds, first = np.unique(stamps[kept].astype(np.int64) / 1000, return_index=True)
        return cls(seconds.tobytes(), numbers[kept][first].tobytes())

    @property
    def seconds(self) -> Floats:
        return np.frombuffer(self._seconds)

    @property
    def values(self) -> Floats:
        return np.frombuffer(self._values)

    def at(self, seconds: Floats) -> Floats:
        """NaN in a gap and beyond the ends."""
        own = self.seconds
        if not own.size:
            return np.full(seconds.shape, np.nan)
        following = np.searchsorted(own, seconds)
        before, after = np.maximum(following - 1, 0), np.minimum(following, own.size - 1)
        since, until = np.abs(seconds - own[before]), np.abs(own[after] - seconds)
        bridged = (before < after) & (since + until <= _LONGEST_STEP)
        share = np.where(bridged, since / np.maximum(since + until, 1e-9), until < since)
        values = self.values[before] * (1 - share) + self.values[after] * share
        return np.where(bridged | (np.minimum(since, until) <= _REACH), values, np.nan)


@dataclass(frozen=True, kw_only=True)
class History:
    """Any part may be missing, and a trace may be short or have gaps. What is not known widens the interval."""

    indoor: Trace | None = None
    """Air, °C; likewise `outdoor`."""
    outdoor: Trace | None = None
    wind: Trace | None = None
    """At the wall, m/s."""
    sun_on_wall: Trace | None = None
    """W/m²"""
    sun_horizontal: Trace | None = None
    """Global irradiance, W/m². It says most with `direction` and `latitude`."""
    direction: float | None = None
    """In which the wall's outer face looks, in compass degrees."""
    latitude: float | None = None
    heating: Heating | None = None
    outdoor_range: tuple[float, float] | None = None
    """The lowest and highest outdoor air of the 24 hours before, °C."""
    sunny: bool | None = None
    """Whether the sun shone on this wall on the last day. None: not known."""

    def __post_init__(self) -> None:
        if self.heating is not None and self.heating not in HEATING:
            raise InputError(
                Message(
                    "The heating is {habits}, not “{given}”.",
                    habits=either(HEATING),
                    given=str(self.heating),
                    settings=["heating"],
                )
            )
        if self.direction is not None:
            require_between(Message("The wall's direction"), self.direction, 0, 360, "°")
        if self.latitude is not None:
            require_between(Message("The latitude"), self.latitude, -90, 90, "°")
        if self.outdoor_range is not None:
            low, high = self.outdoor_range
            limits.OUTDOOR.check(low)
            limits.OUTDOOR.check(high)
            if low > high:
                raise InputError(
                    Message(
                        "The lowest outdoor temperature, {low}, is above the highest, {high}.",
                        low=units.TEMPERATURE.of(low),
                        high=units.TEMPERATURE.of(high),
                        settings=["outdoor_range"],
                    )
                )


NO_HISTORY = History()
