"""The survey as a whole."""

from msgspec.structs import replace

from thermou.core.analysis.uvalue.measurement import MethodChoice, Uncertainties
from thermou.core.findings import InputError
from thermou.core.survey.model.base import Part
from thermou.core.survey.model.conditions import Conditions
from thermou.core.survey.model.crosscheck import CrossCheck
from thermou.core.survey.model.facade import OPACITY, Facade
from thermou.core.survey.model.image import Image, Region, Scale
from thermou.core.survey.model.report import ReportSettings
from thermou.core.thermograms.palettes import PALETTES
from thermou.core.units import UnitSystem


class Display(Part, frozen=True, kw_only=True):
    """How the window and the report show the survey."""

    units: UnitSystem = "si"
    palette: str = "iron"
    shared_scale: Scale | None = None
    """One scale for all images, in place of their own."""
    isotherm: Scale | None = None
    u_scale: Scale | None = None
    hide_uncertain: bool = False
    """Grey out the pixels of the U map whose interval includes zero."""
    photo_opacity: float = 0.5
    """The photo's share where it is blended with the thermogram."""

    def __post_init__(self) -> None:
        OPACITY.check(self.photo_opacity)
        if self.palette not in PALETTES:
            raise InputError(f"There is no palette “{self.palette}”. Choose one of {', '.join(PALETTES)}.")


class Survey(Part, frozen=True, kw_only=True):
    title: str = ""
    simulated: bool = False
    conditions: Conditions = Conditions()
    choice: MethodChoice = MethodChoice()
    uncertainties: Uncertainties = Uncertainties()
    display: Display = Display()
    images: tuple[Image, ...] = ()
    cross_check: CrossCheck = CrossCheck()
    facade: Facade = Facade()
    report: ReportSettings = ReportSettings()

    def image(self, id: str | None) -> Image | None:
        return next((image for image in self.images if image.id == id), None)

    def locate(self, region_id: str | None) -> tuple[Image, Region] | None:
        """A region and its image; None once it has been deleted."""
        return next(((i, r) for i in self.images for r in i.regions if r.id == region_id), None)

    def with_image(self, image: Image) -> "Survey":
        """With this image in place of the one that has its id."""
        return replace(self, images=tuple([image if each.id == image.id else each for each in self.images]))

    def choice_for(self, image: Image, region: Region | None = None) -> MethodChoice:
        return (region and region.choice) or image.choice or self.choice

    def is_from_other_side(self, image: Image) -> bool:
        """Whether the image was taken inside in a survey from outside, or the other way round."""
        return {self.choice.seen_from, self.choice_for(image).seen_from} == {"indoor", "outdoor"}
