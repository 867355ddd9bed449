"""Drafts for a live preview: the very PDF that would be written, made again as the survey changes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from thermou.core.findings import Progress, no_progress
from thermou.core.report.checklist import Gap, gaps
from thermou.core.report.material import Material, Memo
from thermou.core.survey.evaluation import Evaluator
from thermou.core.survey.model.report import Paper
from thermou.core.survey.model.survey import Survey

if TYPE_CHECKING:
    from thermou.core.report.writers.typesetting import Pdf


@dataclass(frozen=True)
class Draft:
    pdf: "Pdf"
    paper: Paper
    problems: tuple[Gap, ...]
    """Met in typesetting."""


class Drafter:
    """For one thread at a time. Results, pictures and charts are kept while only the wording changes."""

    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator, self._memo = evaluator, Memo()

    def gaps(self, survey: Survey, progress: Progress = no_progress) -> list[Gap]:
        return gaps(Material(survey, self.evaluator, progress, self._memo))

    def draft(self, survey: Survey, progress: Progress = no_progress) -> Draft:
        from thermou.core.report.building import build_pages
        from thermou.core.report.writers.typesetting import typeset

        material = Material(survey, self.evaluator, progress, self._memo)
        report = build_pages(material)
        material.waiting()
        pdf = typeset(report, locate=True)
        return Draft(
            pdf, report.paper, tuple(Gap(each.message) for each in (*material.findings, *pdf.findings))
        )


def page_pictures(pdf: bytes, pages: Sequence[int], width: int) -> list[bytes]:
    """A PNG of each of these pages, `width` pixels wide."""
    from thermou.core.report.writers.typesetting import pngs

    return pngs("pages.typ", (pdf, tuple(pages), width), 72)
