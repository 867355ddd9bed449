"""All that the author recommends, in one place."""

from collections.abc import Iterator

from thermou.core.report.content import Block, Bullets, Paragraph
from thermou.core.report.material import Material, Section


def _blocks(material: Material) -> Iterator[Block]:
    advice = (
        (
            part.recommendation.strip(),
            f"{part.name} ({'thermogram ' * (part is image)}{material.label(image, part.id)}).",
        )
        for image in (each.image for each in material.results.images)
        for part in (image, *image.regions)
    )
    yield Bullets(tuple(Paragraph(text, about) for text, about in advice if text))


SECTION = Section("recommendations", "Recommendations", _blocks)
