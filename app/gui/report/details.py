"""The forms for the project and for the circumstances of the survey."""

import datetime
from typing import cast

from PySide6.QtCore import QDate, QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QDateEdit, QWidget

from thermou.app.gui.report.entries import Entries
from thermou.app.gui.widgets.layouts import column, form, panel, row
from thermou.app.gui.widgets.text import heading, label
from thermou.core import limits
from thermou.core.survey.model.report import PRESSURE_DIFFERENCE


class ProjectPage(QWidget):
    def __init__(self, entries: Entries) -> None:
        super().__init__()
        self._entries, text = entries, entries.text
        first = (
            text("title", "Title", "Thermographic survey report"),
            text("client", "Client", "Name"),
            text("client_address", "Client's address", "Street and town", lines=2),
            text("site", "Building", "Address of the building surveyed", lines=2),
            text("reference", "Reference", "Your job number"),
        )
        self.issued = QDateEdit()
        self.issued.setCalendarPopup(True)
        self.issued.setDisplayFormat("yyyy-MM-dd")
        self.issued.setKeyboardTracking(False)
        self.issued.setAccessibleName("Date of issue")
        self.issued.dateChanged.connect(self._set_date)
        self.today = QCheckBox("Day of export")
        self.today.setToolTip("Date the report on the day that you write the file")
        self.today.clicked.connect(self._set_date)
        rows = form(
            *first,
            ("Issued", row(self.issued, self.today, None)),
            text("purpose", "Purpose", "Why the survey was made", "project", 3),
            text("construction", "Construction", "Walls, windows and surface materials", "project", 3),
            text("orientation", "Orientation", "Which way the facades face", "project"),
            text("conclusion", "Conclusion", "In your own words, for the summary page", "summary", 6),
        )
        self.setLayout(column(rows, None, margin=10))

    def refresh(self) -> None:
        issued = self._entries.document.survey.report.issued
        self.today.setChecked(issued is None)
        self.issued.setEnabled(issued is not None)
        date = QDate(issued.year, issued.month, issued.day) if issued else QDate.currentDate()
        if date != self.issued.date():
            with QSignalBlocker(self.issued):
                self.issued.setDate(date)

    def _set_date(self) -> None:
        date = None if self.today.isChecked() else cast(datetime.date, self.issued.date().toPython())
        self._entries.change("Change date of issue", "issued", date, self.issued)


def conditions_page(entries: Entries) -> QWidget:
    text, number, before = entries.text, entries.number, "outdoor temperature of the 24 h before the survey"
    weather = form(
        number("weather.outdoor_minimum", "Lowest in 24 h", limits.OUTDOOR, f"Lowest {before}", "conditions"),
        number(
            "weather.outdoor_maximum", "Highest in 24 h", limits.OUTDOOR, f"Highest {before}", "conditions"
        ),
        text("weather.sun", "Sun", "In the 12 h before", "conditions"),
        text("weather.rain", "Rain", "During the survey and before it", "conditions"),
        text("weather.wind", "Wind", "Strength and direction", "conditions"),
        number(
            "weather.pressure_difference",
            "Pressure difference",
            PRESSURE_DIFFERENCE,
            "Inside less outside, if measured",
            "conditions",
        ),
        text(
            "departures",
            "Departures",
            "From the required conditions, beyond those that ThermoU finds",
            "conditions",
            3,
        ),
    )
    weather.addRow(heading("Equipment and time"))
    for each in (
        text("camera", "Camera", "Make, model and serial number, where the files lack them", "project", 2),
        text(
            "instruments", "Other instruments", "Thermometers, anemometer, other measurements", "project", 3
        ),
        text("surveyed", "Date and time", "Only if the camera's clock was wrong", "project"),
    ):
        weather.addRow(*each)
    about = label(
        "Air temperatures, wind and logged weather come from the survey. Add what you observed.", True, True
    )
    return panel(column(heading("Weather"), about, weather, None, margin=10))
