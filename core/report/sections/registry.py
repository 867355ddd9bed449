"""Every section, in its usual order. A new one is a file beside this one and a line here."""

from thermou.core.report.sections import (
    appendix,
    conditions,
    crosscheck,
    errors,
    method,
    project,
    recommendations,
    sensitivity,
    signature,
    summary,
    thermograms,
)

SECTIONS = {
    section.id: section
    for section in (
        summary.SECTION,
        summary.ALL_RESULTS,
        recommendations.SECTION,
        project.SECTION,
        conditions.SECTION,
        thermograms.SECTION,
        sensitivity.SECTION,
        errors.SECTION,
        crosscheck.SECTION,
        method.SECTION,
        signature.SECTION,
        appendix.SECTION,
    )
}
