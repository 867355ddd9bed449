"""Every section, in its usual order. A new one is a file beside this one and a line here."""

from thermou.core.report.sections import (
    appendix,
    conditions,
    crosscheck,
    errors,
    heat_loss,
    method,
    mould,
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
        heat_loss.HEAT_LOSS,
        heat_loss.AREAS,
        heat_loss.BRIDGES,
        mould.SECTION,
        sensitivity.SECTION,
        errors.SECTION,
        crosscheck.SECTION,
        method.SECTION,
        signature.SECTION,
        appendix.SECTION,
    )
}
