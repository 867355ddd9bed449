"""A reading under other conditions, and the survey that would give it."""

import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from msgspec.structs import replace

from thermou.core.analysis.uvalue.measurement import Measurement, MethodChoice
from thermou.core.findings import InputError
from thermou.core.physics.convection import Side
from thermou.core.physics.response import BandResponse, leaving_signal, surface_temperature
from thermou.core.survey.evaluation import Evaluator
from thermou.core.survey.model.image import Image, Region
from thermou.core.survey.model.survey import Survey
from thermou.core.survey.results import ImageResult, RegionResult, settings_for

Level = Literal["region", "image", "survey"]
Changes = Mapping[str, float]
"""New values by name. That of `surface` is a shift in K, so that it adds to what the camera then reads."""

WORDS = {
    "surface": "surface temperature",
    "indoor": "indoor air",
    "outdoor": "outdoor air",
    "reflected": "reflected temperature",
    "emissivity": "emissivity",
    "wind": "wind",
    "height": "wall height",
}

EXAMPLES: dict[Side, Measurement] = {
    "outdoor": Measurement(surface=2.0, indoor=20.0, outdoor=0.0, wind=0.5, emissivity=0.9),
    "indoor": Measurement(
        surface=18.0,
        indoor=20.0,
        outdoor=0.0,
        wind=0.05,
        emissivity=0.9,
        height=2.5,
        choice=MethodChoice("indoor"),
    ),
}


@dataclass(frozen=True, kw_only=True)
class WhatIf:
    base: Measurement
    """With no change."""
    values: dict[str, float | None]
    """Each of `WORDS` as it would be; the wind as it was measured."""
    survey: Survey
    """With every change that can be applied."""
    measurement: Measurement | None = None
    problem: str | None = None
    levels: dict[str, Level] = field(default_factory=dict)
    """Where each of those changes is written."""
    unapplied: tuple[str, ...] = ()

    def applied_words(self) -> str:
        return ", ".join(f"the {WORDS[name]} of the {level}" for name, level in self.levels.items())

    def unapplied_words(self) -> str:
        return ", or ".join(
            f"the {WORDS[name]}, which {'the camera reads' if name == 'surface' else 'a target supplies'}"
            for name in self.unapplied
        )


def typed_what_if(survey: Survey, example: Measurement, changes: Changes) -> WhatIf:
    """Typed values have no signal behind them: each stays as it is given."""
    base = dataclasses.replace(example, uncertainties=survey.uncertainties)
    values: dict[str, Any] = {name: changes.get(name, getattr(base, name)) for name in WORDS}
    values["surface"] = base.surface + changes.get("surface", 0.0)
    try:
        return WhatIf(
            base=base, values=values, survey=survey, measurement=dataclasses.replace(base, **values)
        )
    except InputError as error:
        return WhatIf(base=base, values=values, survey=survey, problem=str(error))


def region_what_if(
    evaluator: Evaluator, survey: Survey, image: ImageResult, region: RegionResult, changes: Changes
) -> WhatIf:
    """The changed survey is evaluated as any other, so applying it gives exactly this measurement."""
    base = region.measurement
    assert base is not None
    levels = {name: level for name in changes if (level := _level(name, image, region.region))}
    unapplied = {name: value for name, value in changes.items() if name not in levels}
    survey = _written(survey, image.image, region.region, changes, levels)
    values, m, problem = _values(image, region), base, None
    try:
        if levels:
            values, m = _evaluated(evaluator, survey, region.region.id)
        m = _reread(m, unapplied)
    except InputError as error:
        problem = str(error)
    return WhatIf(
        base=base,
        values={
            **values,
            **changes,
            "surface": m.surface + (changes.get("surface", 0.0) if problem else 0.0),
        },
        survey=survey,
        measurement=None if problem else m,
        problem=problem,
        levels=levels,
        unapplied=tuple(unapplied),
    )


def _level(name: str, image: ImageResult, region: Region) -> Level | None:
    """Where the value in force comes from. A file or a log cannot be written, but the image overrides both."""
    if name in ("emissivity", "reflected") and getattr(region, name) is not None:
        return "region"
    origin = image.origins.get(name)
    if name == "surface" or origin == "target":
        return None
    return "survey" if origin == "survey" else "image"


def _written(
    survey: Survey, image: Image, region: Region, changes: Changes, levels: Mapping[str, Level]
) -> Survey:
    def at(level: Level) -> dict[str, float]:
        return {name: changes[name] for name in levels if levels[name] == level}

    if not levels:
        return survey
    image = image.with_region(replace(region, **at("region")))
    image = replace(image, conditions=replace(image.conditions, **at("image")))
    return replace(survey.with_image(image), conditions=replace(survey.conditions, **at("survey")))


def _values(image: ImageResult, region: RegionResult) -> dict[str, float | None]:
    settings = settings_for(image.conditions, region.region)
    values = {name: getattr(image.conditions, name, None) for name in WORDS}
    return {**values, "emissivity": settings.emissivity, "reflected": settings.reflected}


def _evaluated(
    evaluator: Evaluator, survey: Survey, region_id: str
) -> tuple[dict[str, float | None], Measurement]:
    located = survey.locate(region_id)
    assert located is not None
    image = located[0]
    if not any(each.role == "tape" for each in image.regions):  # tape is read against the nearest surface
        kept = tuple(each for each in image.regions if each.role != "surface" or each.id == region_id)
        image = replace(image, regions=kept)
    result = evaluator.image(survey, image)
    region = result.region(region_id)
    if region is None or region.measurement is None:
        raise result.error or InputError(region.problem if region else "")
    return _values(result, region), region.measurement


def _reread(m: Measurement, changes: Changes) -> Measurement:
    """The same signal under values that the survey cannot hold."""
    if not changes:
        return m
    given: dict[str, Any] = {name: value for name, value in changes.items() if name != "surface"}
    other, surface = dataclasses.replace(m, **given), m.surface
    if given.keys() & {"emissivity", "reflected"}:
        response = m.response or BandResponse()
        leaving = leaving_signal(response, m.surface, m.used_emissivity, m.radiant)
        surface = float(surface_temperature(response, leaving, other.used_emissivity, other.radiant))
    if math.isnan(surface):
        raise InputError(
            "No surface gives the camera's signal with this emissivity and reflected temperature."
        )
    return dataclasses.replace(other, surface=surface + changes.get("surface", 0.0))
