"""The wall model on a survey. The regions of an element, and the frames of a sequence, are one measurement."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from msgspec import structs

from thermou.core import units
from thermou.core.analysis.stored_heat.walls import Build
from thermou.core.analysis.uvalue.measurement import Measurement
from thermou.core.analysis.wallmodel.curve import Curve, curve
from thermou.core.analysis.wallmodel.readings import MOST_PICTURES, Reading
from thermou.core.analysis.wallmodel.result import WallValue, wall_value
from thermou.core.evaluation.images.doubts import is_mixed
from thermou.core.evaluation.images.evaluator import Evaluator
from thermou.core.evaluation.images.pieces import NOTHING_LEFT, pieces_of
from thermou.core.evaluation.images.results import ImageResult, Member, RegionResult
from thermou.core.findings import Finding, InputError, Progress
from thermou.core.messages import Message
from thermou.core.survey.model.crosscheck import by_id
from thermou.core.survey.model.facade import Element
from thermou.core.survey.model.image import Image, Region
from thermou.core.survey.model.report import ReportSettings
from thermou.core.survey.model.sensitivity import SensitivitySettings
from thermou.core.survey.model.survey import Display, Survey
from thermou.core.thermograms.shapes import Line


@dataclass(frozen=True)
class _Read:
    member: Member
    reading: Reading


def element_of(survey: Survey, region: Region) -> Element | None:
    """A line belongs to no element's surface."""
    return None if isinstance(region.shape, Line) else survey.facade.element(region.element)


def build_for(survey: Survey, region: Region | None) -> Build:
    """What the user has said of the region's construction."""
    element = element_of(survey, region) if region else None
    design = by_id(survey.cross_check.designs, element.build_up) if element else None
    if design and design.layers:
        return design.layers
    return (element.construction if element else None) or survey.walls.construction


def wall_basis(survey: Survey, image: ImageResult, region: Region) -> Hashable:
    """All that a region's wall value depends on, besides the region's own result."""
    if element_of(survey, region) is None and not (image.facts and image.facts.frames > 1):
        return survey.walls
    weather = ReportSettings(weather=survey.report.weather)
    return structs.replace(
        survey, title="", display=Display(), plans=(), report=weather, sensitivity=SensitivitySettings()
    )


class Walls:
    """`image_of` gives the result of one of `images`, which are all that take part."""

    def __init__(
        self,
        survey: Survey,
        evaluator: Evaluator,
        images: Mapping[str, Image],
        image_of: Callable[[str], ImageResult],
        progress: Progress,
    ) -> None:
        self._survey, self._evaluator, self._progress = survey, evaluator, progress
        self._images, self._image_of = images, image_of
        self._of_image: dict[str, list[_Read]] = {}

    def added_to(self, image: ImageResult) -> ImageResult:
        """With each region's wall value."""
        return replace(image, regions=tuple(self.of_region(image.image, each) for each in image.regions))

    def of_region(
        self, image: Image, result: RegionResult, instead: Measurement | None = None
    ) -> RegionResult:
        """`instead` takes the place of the region's own reading, for a what-if."""
        if not result.gives_u or result.reading is None:
            return result
        reads = self._reads(image, result.region)
        if instead is not None:
            others = [each for each in reads if each.member.region.id != result.region.id]
            reads = [
                *others,
                _Read(
                    Member(image, result.region, instead.side), Reading(instead, f"{image.id} {image.frame}")
                ),
            ]
        if not any(each.member.region.id == result.region.id for each in reads):
            return replace(result, wall_problem=NOTHING_LEFT)
        try:
            value = self._value(reads, result.region)
        except InputError as error:
            return replace(result, wall_problem=error.message)
        members = {each.member.region.id: each.member for each in reads}
        return replace(result, wall=value, members=tuple(members.values()))

    def _value(self, reads: list[_Read], region: Region) -> WallValue:
        readings = [each.reading for each in reads]
        if doubt := _on_unlike(readings):
            first = readings[0].measurement
            readings[0] = replace(
                readings[0], measurement=replace(first, departures=(*first.departures, doubt))
            )
        build, element = build_for(self._survey, region), element_of(self._survey, region)
        is_wall = (
            not region.glazing and build != "glazing" and (element is None or element.kind in (None, "wall"))
        )
        return wall_value(readings, build, self._survey.walls.limit if is_wall else None)

    def _reads(self, image: Image, region: Region) -> list[_Read]:
        if (element := element_of(self._survey, region)) is None:
            return [each for each in self._read_image(image) if each.member.region.id == region.id]
        showing = (
            each for each in self._images.values() if any(r.element == element.id for r in each.regions)
        )
        reads = (read for each in showing for read in self._read_image(each))
        return [each for each in reads if element_of(self._survey, each.member.region) is element]

    def _read_image(self, image: Image) -> list[_Read]:
        if image.id not in self._of_image:
            try:
                self._of_image[image.id] = [
                    read for frame in self._frames(image) for read in self._read(image, frame)
                ]
            except InputError:  # the file has gone since the image was read
                return []
        return self._of_image[image.id]

    def _frames(self, image: Image) -> Iterator[ImageResult]:
        shown = self._image_of(image.id)
        if shown.facts is None or shown.facts.frames == 1:
            yield shown
            return
        first, last = np.minimum(image.period or (0, shown.facts.frames), shown.facts.frames - 1)
        frames = np.unique(np.linspace(first, last, MOST_PICTURES).round().astype(int)).tolist()
        for done, frame in enumerate(frames):
            self._progress(done, len(frames))
            yield self._evaluator.image(self._survey, structs.replace(image, frame=frame))

    def _read(self, image: Image, frame: ImageResult) -> Iterator[_Read]:
        """A region of an element is read without the smaller regions and the targets within it."""
        pieces = {}
        if any(element_of(self._survey, each.region) for each in frame.surfaces):
            found = pieces_of(self._evaluator.thermogram(frame.image), frame, self._survey.facade)
            pieces = {piece.region.id: piece for piece in found}
        by_area = all(piece.area for piece in pieces.values())
        for each in frame.surfaces:
            piece = pieces.get(each.region.id)
            m = piece.reading if piece else each.reading
            if m and each.gives_u and each.statistics:
                m = replace(m, departures=tuple(f for f in m.departures if f.code != "holds-regions"))
                weight = piece.area.value if piece and piece.area and by_area else each.statistics.pixels
                yield _Read(
                    Member(image, each.region, m.side),
                    Reading(m, f"{image.id} {frame.image.frame}", weight=weight),
                )


def u_curves(survey: Survey, image: ImageResult) -> dict[str | None, Curve]:
    """From temperature to U by this picture alone: for the frame (None), and for each region that differs."""
    if image.reading is None:
        return {}
    usual = build_for(survey, None)
    own = [
        (each.region.id, each.reading, build)
        for each in image.building
        if (build := build_for(survey, each.region)) != usual
        or each.region.has_own_settings
        or each.region.glazing
        if each.reading and not each.mirrors
    ]
    curves = {}
    for id, m, build in ((None, image.reading, usual), *own):
        with suppress(InputError):
            curves[id] = curve(replace(m, departures=()), build)
    return curves


def _on_unlike(readings: list[Reading]) -> Finding | None:
    by_picture: dict[str, list[Measurement]] = {}
    for each in readings:
        by_picture.setdefault(each.picture, []).append(each.measurement)
    for together in by_picture.values():
        gap = float(np.ptp([m.surface for m in together]))
        if is_mixed(gap / 2, together[0].difference):
            message = Message(
                "Regions of this element differ by {gap} in one picture, so its U is a mean over unlike surfaces.",
                gap=units.DIFFERENCE.of(gap, 1),
                advice=Message("Give each construction an element of its own."),
            )
            return Finding("unlike-regions", message)
    return None
