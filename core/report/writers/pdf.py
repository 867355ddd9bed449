"""The report as a PDF."""

from thermou.core.findings import Finding, Progress
from thermou.core.report.content import Report
from thermou.core.report.writers.text import glyph_findings
from thermou.core.report.writers.typesetting import typeset


def render(report: Report, progress: Progress) -> tuple[bytes, tuple[Finding, ...]]:
    progress(0, 1)
    return typeset(report), glyph_findings(report)
