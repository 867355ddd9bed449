"""The demo's facade: the whole front measured out into elements, with a thermal bridge and a cold corner."""

from msgspec.structs import replace

from thermou.core.demo import house, scenes
from thermou.core.demo.camera import View
from thermou.core.demo.scenes import Rectangle
from thermou.core.physics.buildup import Layer
from thermou.core.survey.model.crosscheck import Design
from thermou.core.survey.model.facade import Bridge, Element, Facade, Plane
from thermou.core.survey.model.image import Region
from thermou.core.survey.model.survey import Survey
from thermou.core.thermograms.shapes import Line

BRICK_WALL: Rectangle = (0.0, 0.0, house.WIDTH, house.EAVES)
_EXTENSION: Rectangle = (house.WIDTH, 0.0, house.EXTENSION_WIDTH, house.EXTENSION_HEIGHT)
_EXTENSION_DESIGN = Design(
    id="extension-design",
    name="Insulated wall",
    layers=(
        Layer("Gypsum plaster", 0.015, 0.4, 1000.0, 1000.0),
        Layer("Concrete block", 0.175, 0.8, 1600.0, 1000.0),
        Layer("Mineral wool", 0.1, 0.035, 100.0, 1030.0),
    ),
)
_FACADE = Facade(
    elements=(
        Element(id="wall", name="Brick wall", target_u=0.24),
        Element(id="old-windows", name="Old windows", target_u=1.1),
        Element(id="door", name="Door", target_u=1.3),
        Element(id="insulated", name="Insulated wall", reference=_EXTENSION_DESIGN.id),
        Element(id="new-window", name="New window"),
    ),
    degree_days=3000.0,
    price=0.12,
    currency="€",
)


def plane_of(view: View) -> Plane:
    first, second, third, fourth = view.polygon(BRICK_WALL).points
    return Plane(corners=(first, second, third, fourth), width=house.WIDTH, height=house.EAVES)


def facade_regions(view: View) -> tuple[Region, ...]:
    parts = (
        ("wall", "Brick wall", BRICK_WALL),
        *(("old-windows", f"Window {n}", where) for n, where in enumerate(scenes.OLD_WINDOWS, start=1)),
        ("door", "Door", scenes.DOOR),
        ("insulated", "Extension", _EXTENSION),
        ("new-window", "New window", scenes.NEW_WINDOW),
    )
    outlined = (
        Region(id=f"whole-{number}", name=name, shape=view.polygon(where), element=element)
        for number, (element, name, where) in enumerate(parts)
    )
    slab = Region(
        id="whole-slab",
        name="Floor slab",
        shape=Line(*view.to_pixels((2.78, house.SLAB_LEVEL + 0.8), (2.78, house.SLAB_LEVEL - 0.8))),
        bridge=Bridge(length=house.WIDTH),
        note=f"Simulated with ψ = {house.SLAB_PSI:.2f} W/(m·K).",
    )
    return *outlined, slab


def cold_corner(view: View) -> Region:
    return Region(
        id="room-corner", name="Cold corner", shape=view.box((0.02, scenes.ROOM_HEIGHT - 0.52, 0.6, 0.5))
    )


def with_facade(survey: Survey) -> Survey:
    return replace(survey, facade=_FACADE, cross_check=survey.cross_check.with_item(_EXTENSION_DESIGN))
