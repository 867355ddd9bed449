"""The values that each typed condition may take, in one place for the window, scripts and commands."""

from dataclasses import dataclass

from thermou.core import units
from thermou.core.findings import InputError
from thermou.core.units import Quantity, UnitSystem


@dataclass(frozen=True)
class Limit:
    label: str
    low: float
    high: float
    quantity: Quantity
    hint: str = ""

    def check(self, value: float | None, system: UnitSystem = "si") -> None:
        """Refuse an SI value outside the limit, in the user's units. None means not given, and passes."""
        if value is None or self.low <= value <= self.high:
            return
        unit = self.quantity.unit(system)
        low, high, given = (f"{unit.from_si(x):.4g}" for x in (self.low, self.high, value))
        allowed = f"{low} to {high} {unit.symbol}".rstrip()
        raise InputError(f"{self.label} must be from {allowed}, not {given}. {self.hint}".rstrip())


EMISSIVITY = Limit("Emissivity", 0.01, 1, units.RATIO, "It is a fraction: for 95 %, give 0.95.")
REFLECTED = Limit("Reflected temperature", -150, 1500, units.TEMPERATURE)
DISTANCE = Limit("Distance", 0, 3000, units.LENGTH)
AIR = Limit("Air temperature", -90, 100, units.TEMPERATURE)
HUMIDITY = Limit("Humidity", 0, 100, units.PERCENT)
INDOOR = Limit("Indoor temperature", -90, 100, units.TEMPERATURE)
OUTDOOR = Limit("Outdoor temperature", -90, 100, units.TEMPERATURE)
SURFACE = Limit("Surface temperature", -100, 200, units.TEMPERATURE)
WIND = Limit("Wind speed", 0, 60, units.SPEED)
HEIGHT = Limit("Wall height", 0.05, 500, units.LENGTH)
WIDTH = Limit("Wall width", 0.05, 1000, units.LENGTH)
H = Limit("Heat transfer coefficient h", 0, 500, units.COEFFICIENT)
AREA = Limit("Area", 0.0001, 1e6, units.AREA)
