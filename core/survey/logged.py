"""Conditions that a log supplies for the time at which an image was taken."""

from dataclasses import dataclass, field
from datetime import datetime

from thermou.core.findings import Finding
from thermou.core.survey.frames import SourceOf
from thermou.core.survey.model.conditions import Conditions
from thermou.core.survey.model.survey import Survey


@dataclass(frozen=True)
class Logged:
    conditions: Conditions = field(default_factory=Conditions)
    departures: tuple[Finding, ...] = ()
    """Survey conditions that the hours before broke; they keep a result from being usable."""
    remarks: tuple[Finding, ...] = ()


class Logs:
    """A survey's logs, read once and kept. Safe to use from any thread."""

    def __init__(self, source_of: SourceOf) -> None:
        self.source_of = source_of

    def at(self, survey: Survey, camera_time: datetime | None) -> Logged:
        return Logged()
