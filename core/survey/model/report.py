"""Project details, and the choices of the report."""

from thermou.core.survey.model.base import Part


class ReportSettings(Part, frozen=True, kw_only=True):
    pass
