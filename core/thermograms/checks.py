"""Findings about a thermogram's temperatures, and about changes to its settings."""

import math

import numpy as np

from thermou.core.findings import Finding
from thermou.core.thermograms.thermogram import CameraSettings, Thermogram

PLAUSIBLE = (-50.0, 75.0)
"""°C. Nearly every picture of a building has some part within these."""


def scene_findings(thermogram: Thermogram) -> tuple[Finding, ...]:
    step = max(min(thermogram.counts.shape) // 24, 1)
    sample = thermogram.convert(thermogram.counts[::step, ::step])
    known = sample[np.isfinite(sample)]
    if not known.size:
        known = (everything := thermogram.temperatures())[np.isfinite(everything)]
    if not known.size:
        message = (
            "No pixel has a temperature with the stored settings. Check emissivity and reflected temperature."
        )
        return (Finding("implausible-scene", message),)
    if np.count_nonzero((known >= PLAUSIBLE[0]) & (known <= PLAUSIBLE[1])) > 0.05 * known.size:
        return ()
    message = (
        f"The scene reads about {known.min():.0f} to {known.max():.0f} °C, which is not plausible for a "
        "building. The camera may not be calibrated for temperature, or the unit or scale may be wrong. "
        "Check a surface of known temperature before you use this picture."
    )
    return (Finding("implausible-scene", message),)


def settings_findings(thermogram: Thermogram, changes: CameraSettings) -> tuple[Finding, ...]:
    """What a user should know when `changes` are applied to this thermogram."""
    stored, findings = thermogram.stored, []
    new_emissivity = _differs(changes.emissivity, stored.emissivity)
    reflects = changes.over(stored).emissivity != 1
    if not thermogram.exact and (
        new_emissivity or (reflects and _differs(changes.reflected, stored.reflected))
    ):
        findings.append(_APPROXIMATE if thermogram.adjustable else _NOT_APPLIED)
    if thermogram.air_path is None and _differs(changes.distance, stored.distance):
        findings.append(_NO_AIR_PATH)
    return tuple(findings)


def _differs(change: float | None, stored: float | None) -> bool:
    return change is not None and (stored is None or not math.isclose(change, stored, abs_tol=1e-4))


_APPROXIMATE = Finding(
    "approximate-correction",
    "This file holds temperatures, not the camera's signal, so the change of emissivity or reflected "
    "temperature is approximate: it assumes an even response from 8 to 14 µm. For an exact result, set them "
    "in the camera or its program.",
    "note",
)
_NOT_APPLIED = Finding(
    "correction-not-applied",
    "The temperatures stay as exported: the file does not say which emissivity and reflected temperature "
    "made them, and correcting blindly could correct twice. State the original settings "
    "(--stored-emissivity and --stored-reflected), and an approximate correction is made.",
)
_NO_AIR_PATH = Finding(
    "air-path-not-applied",
    "Distance, air temperature and humidity do not change this file's temperatures, because it holds no "
    "model of the air path. Set them in the camera or its program.",
    "note",
)
