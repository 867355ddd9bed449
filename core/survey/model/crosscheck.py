"""Logs, and the choices of the cross-check."""

from thermou.core.survey.model.base import Part


class CrossCheck(Part, frozen=True, kw_only=True):
    pass
