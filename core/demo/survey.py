"""The demo survey: simulated thermograms with their regions drawn."""

import math
from datetime import timedelta

from msgspec.structs import replace

from thermou.core.analysis.uvalue.measurement import MethodChoice, Uncertainties
from thermou.core.demo import house, scenes
from thermou.core.demo.camera import View, frame, photograph
from thermou.core.demo.facade import BRICK_WALL, cold_corner, facade_regions, plane_of, with_facade
from thermou.core.demo.logs import with_cross_check
from thermou.core.demo.report import with_report_details
from thermou.core.demo.scenes import Rectangle
from thermou.core.files import MemorySource
from thermou.core.survey.model.base import FileRef
from thermou.core.survey.model.conditions import Conditions
from thermou.core.survey.model.image import Image, Region
from thermou.core.survey.model.survey import Survey
from thermou.core.survey.store.store import SurveyStore
from thermou.core.thermograms.shapes import Line, transformed

TITLE = "Simulated winter survey"
FRONT = View(scenes.facade, BRICK_WALL, ((48, 166), (416, 166), (416, 424), (48, 424)), distance=16)
OBLIQUE = View(scenes.facade, BRICK_WALL, ((44, 52), (486, 128), (486, 410), (44, 450)), distance=11)
WHOLE = View(scenes.facade, BRICK_WALL, ((36, 122), (452, 160), (452, 414), (30, 440)), distance=14)
ROOM = View(
    scenes.room, (0, 0, 4, scenes.ROOM_HEIGHT), ((62, 52), (642, 52), (642, 429), (62, 429)), distance=3.5
)


def build_demo(store: SurveyStore) -> Survey:
    survey = Survey(
        title=TITLE,
        simulated=True,
        conditions=Conditions(
            indoor=house.INDOOR,
            outdoor=house.OUTDOOR,
            wind=house.WIND,
            emissivity=house.EMISSIVITY,
            sun=False,
            wet=False,
        ),
        uncertainties=Uncertainties(wind=0.1, reflected=0.3, storage=0.05),
        images=(_front(store), _oblique(store), _room(store), _whole(store), _time_lapse(store)),
    )
    return with_report_details(store, with_facade(with_cross_check(store, survey)))


def _take(store: SurveyStore, name: str, view: View, minutes: int) -> FileRef:
    return store.add(MemorySource(name, photograph(view, house.NIGHT + timedelta(minutes=minutes))))


def _true(u: float) -> str:
    return f"Simulated with U = {u:.2f} W/(m²·K)."


def _targets(id: str, view: View, foil: Rectangle, card: Rectangle) -> tuple[Region, Region]:
    return (
        Region(id=f"{id}-foil", name="Foil", shape=view.box(foil, -foil[2] / 5), role="foil"),
        Region(id=f"{id}-air", name="Air target", shape=view.box(card, -card[2] / 5), role="air"),
    )


def _front(store: SurveyStore) -> Image:
    surfaces = (
        ("brick", "Brick wall", (5.3, 1.3, 2.1, 1.0), house.U_BRICK),
        ("extension", "Insulated wall", (8.5, 0.6, 1.3, 2.0), house.U_EXTENSION),
        ("window", "Old window", (3.52, 3.78, 0.34, 0.94), house.U_OLD_GLAZING),
        ("niche", "Radiator niche", (1.05, 0.35, 1.0, 0.45), house.U_NICHE),
    )
    regions = (
        *(Region(id=id, name=name, shape=FRONT.box(where), note=_true(u)) for id, name, where, u in surfaces),
        Region(id="slab", name="Floor slab", shape=Line(*FRONT.to_pixels((2.78, 3.85), (2.78, 1.85)))),
        *_targets("front", FRONT, scenes.FOIL_OUTSIDE, scenes.CARD_OUTSIDE),
    )
    note = "Foil and an air target hang on the wall, so the camera's offset cancels."
    return Image(
        id="front",
        name="North facade",
        file=_take(store, "simulated-front.jpg", FRONT, 0),
        regions=regions,
        note=note,
    )


def _oblique(store: SurveyStore) -> Image:
    wall, extension = OBLIQUE.polygon((5.2, 1.2, 2.3, 1.1)), OBLIQUE.polygon((8.5, 0.6, 1.3, 2.0))
    return Image(
        id="oblique",
        name="From the street",
        file=_take(store, "simulated-street.jpg", OBLIQUE, 6),
        regions=(
            Region(id="street-brick", name="Brick wall, no targets", shape=wall, note=_true(house.U_BRICK)),
            Region(
                id="street-extension",
                name="Insulated wall, no targets",
                shape=extension,
                note=_true(house.U_EXTENSION),
            ),
        ),
        note="The same walls with no target marked: the camera's offset and the sky leave little to conclude.",
    )


def _whole(store: SurveyStore) -> Image:
    return Image(
        id="whole",
        name="Whole facade",
        file=_take(store, "simulated-whole.jpg", WHOLE, 3),
        plane=plane_of(WHOLE),
        regions=(*facade_regions(WHOLE), *_targets("whole", WHOLE, scenes.FOIL_OUTSIDE, scenes.CARD_OUTSIDE)),
        note="The brick wall's known size gives every region its area, and so the facade's heat loss.",
    )


def _room(store: SurveyStore) -> Image:
    return Image(
        id="room",
        name="Living room",
        file=_take(store, "simulated-room.jpg", ROOM, 25),
        conditions=Conditions(height=scenes.ROOM_HEIGHT, indoor_humidity=house.INDOOR_HUMIDITY),
        choice=MethodChoice("indoor"),
        regions=(*_room_regions("room"), cold_corner(ROOM)),
        note="The same wall from inside, where wind and sky play no part.",
    )


def _time_lapse(store: SurveyStore) -> Image:
    """Five hours at half the resolution, in which the heating's cycle moves the flux 8 % about its mean."""
    canvas, frames = ROOM.canvas(), []
    steady = canvas.temperature[::2, ::2]
    on_wall = steady < house.REFLECTED_INSIDE - 1
    for step in range(16):
        swing = 0.08 * math.sin(math.tau * step / 8)
        canvas.temperature = steady - on_wall * swing * (house.REFLECTED_INSIDE - steady)
        frames.append(frame(canvas, ROOM.distance, house.NIGHT - timedelta(minutes=20 * (15 - step))))
    room = _room_regions("lapse")
    return Image(
        id="lapse",
        name="Time-lapse",
        file=store.add(MemorySource("simulated-room.seq", b"".join(frames))),
        conditions=Conditions(height=scenes.ROOM_HEIGHT),
        choice=MethodChoice("indoor"),
        regions=tuple(replace(region, shape=transformed(region.shape, scale=(0.5, 0.5))) for region in room),
        note="A sequence: the average over time evens out the heating's cycle.",
    )


def _room_regions(id: str) -> tuple[Region, ...]:
    wall = Region(
        id=f"{id}-brick",
        name="Brick wall, inside",
        shape=ROOM.box((0.7, 1.0, 1.2, 1.0)),
        note=_true(house.U_BRICK),
    )
    return wall, *_targets(id, ROOM, scenes.FOIL_INSIDE, scenes.CARD_INSIDE)
