"""Project details, and the choices of the report."""

import datetime
from typing import Literal

from thermou.core import limits, units
from thermou.core.limits import Limit
from thermou.core.survey.model.base import FileRef, Part

Paper = Literal["a4", "letter"]

_PASCAL = units.Unit("Pa", 1)
PRESSURE_DIFFERENCE = Limit("Pressure difference", -1000, 1000, units.Quantity(_PASCAL, _PASCAL))


class Company(Part, frozen=True, kw_only=True):
    name: str = ""
    address: str = ""
    contact: str = ""
    logo: FileRef | None = None


class Weather(Part, frozen=True, kw_only=True):
    """What the author observed, beside whatever a log tells. In °C and Pa."""

    outdoor_minimum: float | None = None
    """Over the 24 h before the survey, as is the maximum."""
    outdoor_maximum: float | None = None
    sun: str = ""
    """Over the 12 h before the survey."""
    rain: str = ""
    wind: str = ""
    pressure_difference: float | None = None
    """Inside minus outside."""

    def __post_init__(self) -> None:
        limits.OUTDOOR.check(self.outdoor_minimum)
        limits.OUTDOOR.check(self.outdoor_maximum)
        PRESSURE_DIFFERENCE.check(self.pressure_difference)


class Selection(Part, frozen=True, kw_only=True):
    """Ids. What is named in neither is shown in its usual place, so that anything new appears by itself."""

    order: tuple[str, ...] = ()
    hidden: tuple[str, ...] = ()


class ReportSettings(Part, frozen=True, kw_only=True):
    client: str = ""
    client_address: str = ""
    site: str = ""
    """The building's address."""
    reference: str = ""
    purpose: str = ""
    construction: str = ""
    """With the surface materials."""
    orientation: str = ""
    surveyed: str = ""
    """Date and time in words, where the files lack them or the camera's clock was wrong."""
    camera: str = ""
    """Make, model and serial number, where the files lack them."""
    instruments: str = ""
    """Thermometers, anemometer and other supporting measurements."""
    weather: Weather = Weather()
    departures: str = ""
    """From the required conditions, beyond those that the evaluation finds."""
    conclusion: str = ""
    author: str = ""
    qualification: str = ""
    issued: datetime.date | None = None
    """None: the day on which the report is written."""
    company: Company = Company()
    paper: Paper = "a4"
    sections: Selection = Selection()
    images: Selection = Selection()
