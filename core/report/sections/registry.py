"""Every section, in its usual order. A new one is a file beside this one and a line here."""

from thermou.core.report.sections import summary, thermograms

SECTIONS = {
    section.id: section
    for section in (
        summary.SECTION,
        thermograms.SECTION,
    )
}
