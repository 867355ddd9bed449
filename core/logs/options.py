"""What a user may choose about reading a logger file. Whatever is left out is detected."""

from datetime import datetime
from typing import Literal

import msgspec

from thermou.core.tables.measures import Kind

LOG_SUFFIXES = (
    ".csv",
    ".txt",
    ".dat",
    ".tsv",
    ".lvm",
    ".log",
    ".asc",
    ".prn",
    ".xlsx",
    ".xlsm",
    ".xls",
    ".ods",
)

DateOrder = Literal["dmy", "mdy", "ymd"]
Role = Literal[
    "flux",
    "indoor",
    "outdoor",
    "inside-surface",
    "outside-surface",
    "radiant",
    "wind",
    "humidity",
    "solar",
    "rain",
    "temperature",
    "analysis-period",
    "none",
]

ROLE_LABELS: dict[Role, str] = {
    "flux": "Heat flux",
    "indoor": "Indoor air",
    "outdoor": "Outdoor air",
    "inside-surface": "Inside surface",
    "outside-surface": "Outside surface",
    "radiant": "Radiant temperature",
    "wind": "Wind speed",
    "humidity": "Humidity",
    "solar": "Sunshine",
    "rain": "Rain",
    "temperature": "Temperature",
    "analysis-period": "Analysis period",
    "none": "Not used",
}
ROLE_KINDS: dict[Role, tuple[Kind, ...]] = {
    "flux": ("flux", "voltage"),
    "indoor": ("temperature",),
    "outdoor": ("temperature",),
    "inside-surface": ("temperature",),
    "outside-surface": ("temperature",),
    "radiant": ("temperature",),
    "temperature": ("temperature",),
    "wind": ("speed",),
    "humidity": ("percent",),
    "solar": ("flux",),
}
"""What a role's column may measure; the first is assumed where the file states no unit."""
DATE_ORDER_LABELS: dict[DateOrder, str] = {
    "dmy": "day, month, year",
    "mdy": "month, day, year",
    "ymd": "year, month, day",
}


class ColumnOptions(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True):
    number: int
    """From 1, counting every column of the file."""
    unit: str | None = None
    """The unit that the file's values are in."""
    role: Role | None = None
    sensitivity: float | None = None
    """µV per W/m²: turns a plate's voltage into heat flux."""
    flipped: bool = False


class LogOptions(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True):
    encoding: str | None = None
    separator: str | None = None
    """One character; a blank stands for any run of blanks."""
    decimal: Literal[".", ","] | None = None
    header_row: int | None = None
    """The line, from 1, that names the columns; 0 if none does."""
    sheet: str | None = None
    date_order: DateOrder | None = None
    time_columns: tuple[int, ...] = ()
    """Numbers from 1: a stamp or elapsed time, or a date and a time."""
    start: datetime | None = None
    """The clock time at which elapsed time is zero."""
    time_offset_s: float = 0.0
    """Added to every time."""
    keep_clock: bool = False
    """Leaves what looks like a change to or from summer time as it is."""
    columns: tuple[ColumnOptions, ...] = ()

    def column(self, number: int) -> ColumnOptions:
        return next((c for c in self.columns if c.number == number), ColumnOptions(number=number))

    def with_column(self, column: ColumnOptions) -> "LogOptions":
        others = [c for c in self.columns if c.number != column.number]
        return msgspec.structs.replace(self, columns=tuple(sorted([*others, column], key=lambda c: c.number)))
