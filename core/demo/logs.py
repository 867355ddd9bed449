"""The demo's simulated plate and h-meter logs, and the build-up, all of the same brick wall."""

from datetime import datetime, timedelta

import numpy as np
from msgspec.structs import replace

from thermou.core.analysis.hmeter import TAPE
from thermou.core.demo import house
from thermou.core.demo.scenes import ROOM_HEIGHT
from thermou.core.files import MemorySource
from thermou.core.physics.buildup import Layer
from thermou.core.physics.constants import Floats
from thermou.core.physics.radiation import radiative_coefficient
from thermou.core.survey.model.crosscheck import (
    Column,
    CrossCheck,
    Design,
    HMeter,
    LogFile,
    Plate,
    SurfaceStudy,
)
from thermou.core.survey.model.survey import Survey
from thermou.core.survey.store.store import SurveyStore

LAYERS = (
    Layer("Lime plaster", 0.015, 0.7, 1600.0, 1000.0),
    Layer("Solid brick", 0.365, 0.77, 1750.0, 1000.0),
    Layer("Cement render", 0.02, 1.0, 1800.0, 1000.0),
)
_RADIATIVE_INSIDE = float(radiative_coefficient(house.EMISSIVITY, 16.5, house.REFLECTED_INSIDE))
_RADIATIVE_OUTSIDE = float(radiative_coefficient(house.EMISSIVITY, 0.2, house.REFLECTED_OUTSIDE))
H_TOTAL_INSIDE = house.H_INSIDE + _RADIATIVE_INSIDE
_H_TOTAL_OUTSIDE = house.H_OUTSIDE + _RADIATIVE_OUTSIDE
_STEP = 600.0  # s
_SLICES = (2, 24, 2)


def with_cross_check(store: SurveyStore, survey: Survey) -> Survey:
    def keep(id: str, name: str, text: str) -> LogFile:
        return LogFile(id=id, name=name, file=store.add(MemorySource(name, text.encode())))

    logs = (
        keep("plate-log", "simulated-plate.csv", plate_log()),
        keep("meter-log", "simulated-h-meter.csv", hmeter_log()),
    )
    flux, indoor, outdoor, surface, globe = (Column("plate-log", number) for number in (2, 3, 4, 5, 7))
    regions = ("brick", "room-brick")
    plate = Plate(
        id="plate",
        name="Brick wall",
        flux=flux,
        inside=indoor,
        outside=outdoor,
        design="design",
        regions=regions,
    )
    meter = HMeter(
        id="meter",
        name="Living room",
        flux=Column("meter-log", 2),
        temperature=Column("meter-log", 3),
        cover_resistance=TAPE.resistance,
        cover_capacity=TAPE.capacity,
    )
    study = SurfaceStudy(
        id="study",
        name="Living room",
        flux=flux,
        surface=surface,
        air=indoor,
        radiant=globe,
        emissivity=house.EMISSIVITY,
        height=ROOM_HEIGHT,
        thermometer_uncertainty=0.1,
    )
    design = Design(id="design", name="Brick wall", layers=LAYERS, regions=regions)
    checks = CrossCheck(logs=logs, plates=(plate,), hmeters=(meter,), studies=(study,), designs=(design,))
    return replace(survey, cross_check=checks)


def plate_log() -> str:
    """Five days that end a few hours after the survey, whose conditions they pass through."""
    hours = np.arange(-240 * 6, 4 * 6) * _STEP / 3600
    day = 2 * np.pi * hours / 24
    front = np.exp(-(((hours + 78) / 22) ** 2))
    outdoor = house.OUTDOOR + (0.6 + 2.2 * front) * (1 - np.cos(day)) + 2.5 * front
    indoor = house.INDOOR + 0.5 * (1 - np.cos(day)) + 0.15 * np.sin(3 * day) * (1 - np.cos(day))
    globe = indoor + house.REFLECTED_INSIDE - house.INDOOR
    sky = outdoor + house.REFLECTED_OUTSIDE - house.OUTDOOR
    room = (house.H_INSIDE * indoor + _RADIATIVE_INSIDE * globe) / H_TOTAL_INSIDE
    open_air = (house.H_OUTSIDE * outdoor + _RADIATIVE_OUTSIDE * sky) / _H_TOTAL_OUTSIDE
    entering, leaving = _conduct(room, open_air)
    columns = {
        "Heat flux (W/m²)": (entering, 0.3),
        "Indoor air (°C)": (indoor, 0.02),
        "Outdoor air (°C)": (outdoor, 0.03),
        "Inside surface (°C)": (room - entering / H_TOTAL_INSIDE, 0.02),
        "Outside surface (°C)": (open_air + leaving / _H_TOTAL_OUTSIDE, 0.02),
        "Globe (°C)": (globe, 0.02),
        "Wind speed (m/s)": (house.WIND + 0.08 * np.sin(2.3 * day), 0.02),
    }
    kept = slice(-120 * 6, None)
    return _table(
        house.NIGHT, hours[kept] * 3600, {name: (v[kept], noise) for name, (v, noise) in columns.items()}
    )


def _conduct(room: Floats, open_air: Floats) -> tuple[Floats, Floats]:
    """The flux through both faces, by implicit finite volumes from a steady start."""
    slices = np.array(_SLICES)
    half = np.repeat([layer.resistance() for layer in LAYERS] / slices / 2, slices)
    mass = np.repeat(np.array([layer.areal_heat_capacity for layer in LAYERS]) / slices, slices) / _STEP
    links = 1 / (np.append(1 / H_TOTAL_INSIDE, half) + np.append(half, 1 / _H_TOTAL_OUTSIDE))
    stiffness = np.diag(links[:-1] + links[1:]) - np.diag(links[1:-1], 1) - np.diag(links[1:-1], -1)
    drive = np.zeros((room.size, mass.size))
    drive[:, 0], drive[:, -1] = links[0] * room, links[-1] * open_air
    inverse, states = np.linalg.inv(np.diag(mass) + stiffness), [np.linalg.solve(stiffness, drive[0])]
    for row in drive[1:]:
        states.append(inverse @ (mass * states[-1] + row))
    inner, outer = np.array(states)[:, [0, -1]].T
    return links[0] * (room - inner), links[-1] * (outer - open_air)


def hmeter_log() -> str:
    """Ninety minutes on the living room's wall, under tape, with a period of six minutes."""
    seconds, period = np.arange(-1200.0, 4200.0, 5.0), 360.0
    swing = 0.4 * np.exp(2j * np.pi * seconds / period)
    admittance = (H_TOTAL_INSIDE + 2j * np.pi / period * TAPE.capacity) / (
        1 + H_TOTAL_INSIDE * TAPE.resistance
    )
    drift = 0.15 * np.sin(seconds / 2500)
    columns = {
        "Heat flux (W/m²)": (-31 + 4 * drift + (admittance * swing).real, 0.25),
        "Temperature (°C)": (16.6 + drift + swing.real, 0.015),
    }
    return _table(house.NIGHT, seconds, columns)


def _table(origin: datetime, seconds: Floats, columns: dict[str, tuple[Floats, float]]) -> str:
    random = np.random.RandomState(1)  # its stream is frozen across numpy versions
    readings = np.array([values + random.normal(0, noise, values.size) for values, noise in columns.values()])
    rows = (
        ",".join([str(origin + timedelta(seconds=round(at))), *(f"{value:.3f}" for value in row)])
        for at, row in zip(seconds, readings.T, strict=True)
    )
    return "\n".join(["Simulated data", ",".join(["Time", *columns]), *rows, ""])
