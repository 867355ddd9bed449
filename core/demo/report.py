"""The demo's project details. They name no person, firm or place."""

import io

import numpy as np
from msgspec.structs import replace

from thermou.core.demo import house
from thermou.core.files import MemorySource
from thermou.core.survey.model.image import Image
from thermou.core.survey.model.report import Company, ReportSettings, Weather
from thermou.core.survey.model.survey import Survey
from thermou.core.survey.store.store import SurveyStore

_RECOMMENDATIONS = {
    "brick": "Insulate the brick walls from outside. That also covers the cold bridge at the floor slab.",
    "window": "Replace the old glazing.",
    "niche": "Insulate the niche behind the radiator: it is the cheapest improvement.",
    "oblique": "Repeat this view with foil and an air target before drawing conclusions from it.",
}


def with_report_details(store: SurveyStore, survey: Survey) -> Survey:
    logo = store.add(MemorySource("simulated-logo.bmp", _logo()))
    report = ReportSettings(
        client="Your client",
        client_address="Their address",
        site="A simulated two-storey house with an extension",
        reference="DEMO",
        purpose="To find which parts of the house lose most heat, before its renovation is planned.",
        construction="Solid brick, rendered outside and plastered inside. The extension is insulated. "
        "Double glazing, partly old.",
        orientation="The surveyed facade faces north.",
        camera="No real camera was used.",
        instruments="Simulated thermometers and anemometer; crumpled foil and an air target in the picture.",
        weather=Weather(
            outdoor_minimum=-4.0,
            outdoor_maximum=-2.8,
            sun="None: overcast.",
            rain="None.",
            wind="Light and steady.",
        ),
        conclusion="The brick walls lose several times as much heat for their area as the insulated extension. "
        "Insulating them would save most.",
        author="Your name",
        qualification="Your qualification",
        issued=house.NIGHT.date(),
        company=Company(
            name="Your company", address="Your address", contact="Your telephone and e-mail", logo=logo
        ),
    )
    return replace(survey, report=report, images=tuple(map(_with_advice, survey.images)))


def _with_advice(image: Image) -> Image:
    regions = (replace(r, recommendation=_RECOMMENDATIONS.get(r.id, r.recommendation)) for r in image.regions)
    return replace(
        image, regions=tuple(regions), recommendation=_RECOMMENDATIONS.get(image.id, image.recommendation)
    )


def _logo() -> bytes:
    """A house in warm stripes. Uncompressed, so that its bytes are the same with every library."""
    from PIL import Image as Bitmap

    y, x = np.mgrid[0:200, 0:200]
    across = np.abs(x - 99.5)
    inside = (y >= across) & ((y < 100) | (across < 76)) & (y % 50 < 45)
    stripes = np.array([(20, 52, 92), (120, 40, 140), (226, 84, 50), (247, 180, 40)], np.uint8)[y // 50]
    data = io.BytesIO()
    Bitmap.fromarray(np.where(inside[..., None], stripes, np.uint8(255))).save(data, "BMP")
    return data.getvalue()
