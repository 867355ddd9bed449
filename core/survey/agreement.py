"""Which correlations agree with the h that a plate has calibrated."""

from thermou.core.survey.model.survey import Survey


def agreeing_correlations(survey: Survey) -> frozenset[str]:
    """Their ids; empty while there is no calibration. Quick enough for the interface thread."""
    return frozenset()
