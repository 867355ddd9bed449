"""The conditions that a survey should meet, and other reasons to doubt a U-value."""

from collections.abc import Iterator

from thermou.core import units
from thermou.core.analysis.uvalue.measurement import TYPICAL_EMISSIVITY, Measurement, nearer_side
from thermou.core.analysis.uvalue.sources import doubtful_reflected
from thermou.core.findings import Finding
from thermou.core.physics.convection import Correlation
from thermou.core.units import UnitSystem

LEAST_DIFFERENCE = 10.0  # K
HOPELESS_DIFFERENCE = 3.0  # K
MOST_WIND = 1.0  # m/s
LEAST_EMISSIVITY = 0.8
STILL_AIR = 1.23  # h / ΔT^(1/3) in turbulent natural convection, by Alamdari and Hammond
LARGEST_REAL_U = 7.0  # W/(m²·K); single glazing and bare sheet metal are near 6

SUN = Finding(
    "sun", "The facade had sun in the hours before, and stored heat reads as loss. Survey before dawn."
)
WET = Finding("wet-surface", "The surface was wet, and evaporation cools it. Survey once it has dried.")


def broken_conditions(m: Measurement, system: UnitSystem = "si") -> Iterator[Finding]:
    """Any of these keeps a result from being `usable`."""
    kelvin, speed = units.DIFFERENCE.unit(system), units.SPEED.unit(system)
    if m.difference < 0:
        yield Finding(
            "reversed-difference",
            "It is warmer outside than inside. Check that the two air temperatures are not swapped; "
            "these methods are for a heated building.",
        )
    elif m.difference < LEAST_DIFFERENCE - 1e-9:
        yield Finding(
            "small-difference",
            f"Indoor and outdoor air differ by {kelvin.text(m.difference, 1)}, less than the "
            f"{kelvin.text(LEAST_DIFFERENCE, 0)} that a survey needs. Heat the building, or wait for a colder night.",
        )
    if m.side == "outdoor" and (m.wind or 0) > MOST_WIND:
        yield Finding(
            "high-wind",
            f"The wind at the wall, {speed.text(m.wind, 1)}, is above the {speed.text(MOST_WIND, 1)} that a "
            "survey allows. Wait for calmer air.",
        )
    if m.used_emissivity < LEAST_EMISSIVITY:
        yield Finding(
            "low-emissivity",
            f"At an emissivity of {m.used_emissivity:.2f}, below {LEAST_EMISSIVITY}, the camera sees much of the "
            "surroundings in the surface. Measure on a patch of matt tape or paint.",
        )
    yield from convection_findings(m.correlation, m.h, m.wind or 0.0, system)
    if m.side == "indoor" and m.reflected_origin == "measured" and m.radiant < m.air - 8:
        yield Finding(
            "reflected-unlikely",
            "The reflected temperature is far below the room's, as if it were meant for outside. "
            "Enter this room's value for this image.",
        )
    if m.method.side is not None and m.method.side != nearer_side(m.surface, m.indoor, m.outdoor):
        other = "inside" if m.side == "outdoor" else "outside"
        yield Finding(
            "wrong-side",
            f"The surface is closer to the air {other} than to that on this method's side. If the picture was "
            f"taken {other}, choose a method for that side.",
        )
    if m.u > LARGEST_REAL_U:
        yield Finding(
            "implausible-u",
            "No building element has so high a U. Look for sun, a heat source or escaping air, and check the "
            "air temperatures and that the method is for the side that you photographed.",
        )
    yield from m.departures


def convection_findings(
    correlation: Correlation, h: float, wind: float, system: UnitSystem = "si"
) -> Iterator[Finding]:
    if h <= 0:
        remedy = "ISO 6946's" if correlation.side == "indoor" else "C26 or ISO 6946's"
        yield Finding(
            "zero-h" if h == 0 else "negative-h",
            f"h = {correlation.formula} gives {'no' if h == 0 else 'negative'} convection here, yet even still "
            f"air carries heat. Choose a correlation with a constant term, such as {remedy}.",
        )
    if correlation.highest_wind is not None and wind > correlation.highest_wind:
        yield Finding(
            "correlation-range",
            f"{correlation.id} was fitted up to {units.SPEED.unit(system).text(correlation.highest_wind, 3)}. "
            "Choose nusselt-churchill for faster air.",
        )


def remarks(m: Measurement, system: UnitSystem = "si") -> Iterator[Finding]:
    """What the user should know, although it breaks no survey condition."""
    degrees = units.TEMPERATURE.unit(system)
    if m.u < 0:
        yield Finding("negative-u", f"U is negative, which no wall can be. {_negative_cause(m, system)}")
    if doubtful_reflected(m):
        yield Finding(
            "camera-defaults",
            f"The camera's reflected temperature, {degrees.text(m.reflected)}, looks like a factory default or "
            f"an old setting; the air is at {degrees.text(m.air)}. Enter the measured value, or mark foil.",
        )
    still_air = STILL_AIR * abs(m.surface - m.air) ** (1 / 3)
    if m.side == "outdoor" and "wind" in m.correlation.needs and 0 < m.h < still_air:
        yield Finding(
            "low-h",
            f"h is less than the {units.COEFFICIENT.unit(system).text(still_air, 1)} that still air alone would "
            "give, so U is probably too low, by more than the interval allows for. Choose a correlation with a "
            "constant term.",
        )
    if m.reflected is None and m.method.uses_radiant:
        yield Finding(
            "reflected-assumed",
            "No reflected temperature was given, so the surroundings are taken to be at air temperature.",
            "note",
        )
    if m.emissivity is None and m.method.uses_emissivity:
        yield Finding(
            "emissivity-assumed",
            f"No emissivity was given, so {TYPICAL_EMISSIVITY:.2f} ± 0.05 is taken, as for masonry or paint.",
        )
    if m.method.side is None and m.choice.side is None:
        seen_from = "inside" if m.side == "indoor" else "outside"
        yield Finding("side-inferred", f"By its temperature, the surface is seen from {seen_from}.", "note")


def _negative_cause(m: Measurement, system: UnitSystem) -> str:
    gap = units.DIFFERENCE.unit(system).text(abs(m.surface - m.air), 1)
    if m.difference < 0:
        return "The air temperatures may be swapped."
    if m.side == "indoor":
        return (
            "The surface reads warmer than the room: a radiator, a pipe or sun may warm it, or the camera "
            "reads high."
        )
    if m.surface >= m.air:
        return "The surroundings are given as warmer than the wall: check the reflected temperature."
    if doubtful_reflected(m) and m.radiant > m.air:
        return (
            f"The surface reads {gap} colder than the air. The camera's reflected temperature is too warm, "
            "which lowers the reading; a cold sky or the camera's offset may add to it."
        )
    return (
        f"The surface reads {gap} colder than the air: most likely it radiates to a cold sky, or the air "
        "has warmed faster than the wall, or the camera reads low."
    )
