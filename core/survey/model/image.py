"""A thermogram in a survey, and the regions drawn on it."""

from typing import Literal

import msgspec

from thermou.core import limits
from thermou.core.analysis.uvalue.measurement import MethodChoice
from thermou.core.survey.model.base import FileRef, Part, new_id
from thermou.core.survey.model.conditions import Conditions
from thermou.core.survey.model.facade import Bridge, Photo, Plane
from thermou.core.thermograms.options import ReadOptions
from thermou.core.thermograms.shapes import Shape

Role = Literal["surface", "foil", "air", "contact", "tape"]
ROLES: dict[Role, str] = {
    "surface": "Building surface",
    "foil": "Crumpled foil",
    "air": "Air target",
    "contact": "Contact thermometer",
    "tape": "Emissivity tape",
}
Scale = tuple[float, float]
"""The temperatures at the two ends of the palette."""


class Region(Part, frozen=True, kw_only=True):
    id: str = msgspec.field(default_factory=new_id)
    name: str
    shape: Shape
    role: Role = "surface"
    contact_temperature: float | None = None
    emissivity: float | None = None
    reflected: float | None = None
    choice: MethodChoice | None = None
    note: str = ""
    recommendation: str = ""
    element: str | None = None
    """The id of the building element that it belongs to."""
    area: float | None = None
    """m² within its outline, typed. None: from the image's plane."""
    bridge: Bridge | None = None

    def __post_init__(self) -> None:
        limits.AREA.check(self.area)
        limits.EMISSIVITY.check(self.emissivity)
        limits.REFLECTED.check(self.reflected)
        limits.SURFACE.check(self.contact_temperature)

    @property
    def has_own_settings(self) -> bool:
        return (self.emissivity, self.reflected, self.choice) != (None, None, None)


class Image(Part, frozen=True, kw_only=True):
    id: str = msgspec.field(default_factory=new_id)
    name: str
    file: FileRef
    options: ReadOptions = ReadOptions()
    later_stills: tuple[FileRef, ...] = ()
    """Further frames, where a set of stills is taken as one sequence."""
    frame: int = 0
    period: tuple[int, int] | None = None
    """The first and last frame of a sequence's time average. None: all of them."""
    conditions: Conditions = Conditions()
    choice: MethodChoice | None = None
    rotation: Literal[0, 90, 180, 270] = 0
    """Clockwise, for display only: regions stay in sensor coordinates."""
    scale: Scale | None = None
    """None: automatic."""
    regions: tuple[Region, ...] = ()
    note: str = ""
    recommendation: str = ""
    plane: Plane | None = None
    photo: Photo = Photo()

    def region(self, id: str | None) -> Region | None:
        return next((region for region in self.regions if region.id == id), None)

    def with_region(self, region: Region) -> "Image":
        """With this region in place of the one that has its id, or added at the end."""
        regions = tuple(region if each.id == region.id else each for each in self.regions)
        return msgspec.structs.replace(
            self, regions=regions if self.region(region.id) else (*regions, region)
        )
