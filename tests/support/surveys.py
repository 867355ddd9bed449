"""Small surveys of built files, with walls whose surface temperatures follow from arithmetic."""

import numpy as np
from msgspec.structs import replace

from support.cameras import flir_jpeg
from thermou.core.files import MemorySource
from thermou.core.survey.importing import image_from
from thermou.core.survey.model.conditions import Conditions
from thermou.core.survey.model.image import Region
from thermou.core.survey.model.survey import Survey
from thermou.core.thermograms.shapes import Box

NIGHT = Conditions(indoor=20, outdoor=0, wind=0.5)
"""With a wall at 2 °C and emissivity 0.90, Albatici gives 0.6109 and Dall'O' 0.7703."""
WALL = Box(10, 10, 20, 20)


def wall_jpeg(surface=2.0, size=(60, 80), **settings):
    temperatures = np.broadcast_to(surface, size).astype(float)
    return flir_jpeg(temperatures, **({"emissivity": 0.9, "reflected": 0, "air": 0} | settings))


def wall_image(store, data=None, name="wall.jpg", regions=None, **parts):
    image = image_from(store, MemorySource(name, data or wall_jpeg()))
    return replace(image, regions=(Region(name="Wall", shape=WALL),) if regions is None else regions, **parts)


def wall_survey(store, count=1, **parts):
    images = tuple(
        wall_image(store, wall_jpeg(2 + number / 10), f"wall{number}.jpg") for number in range(count)
    )
    return Survey(**({"title": "Walls", "conditions": NIGHT, "images": images} | parts))


def with_typed_past(survey, heating, lowest, highest):
    """Of an unknown past, the wall model seldom has a value."""
    weather = replace(survey.report.weather, outdoor_minimum=lowest, outdoor_maximum=highest)
    return replace(
        survey, walls=replace(survey.walls, heating=heating), report=replace(survey.report, weather=weather)
    )
