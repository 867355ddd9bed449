"""Findings about a thermogram's temperatures, and about changes to its settings."""

import math
from dataclasses import replace

import numpy as np

from thermou.core.findings import Finding
from thermou.core.physics.constants import Floats
from thermou.core.thermograms.thermogram import CameraSettings, Thermogram

_PLAUSIBLE = (-50.0, 75.0)
"""°C. Nearly every picture of a building has some part within these."""


def scene_findings(thermogram: Thermogram) -> tuple[Finding, ...]:
    """Judged on a few hundred pixels, since every frame that is read passes here."""
    step = max(min(thermogram.counts.shape) // 24, 1)
    sparse = replace(thermogram, counts=thermogram.counts[::step, ::step])
    return _plausibility(thermogram, sparse.convert(sparse.counts)) + _range(sparse)


def _range(sparse: Thermogram) -> tuple[Finding, ...]:
    if sparse.calibrated_range is None or sparse.in_range.sum() >= 0.25 * np.isfinite(sparse.counts).sum():
        return ()
    low, high = sparse.calibrated_range
    message = (
        f"Most of the picture lies outside the camera's calibrated range of {low:g} to {high:g} °C, and "
        "those pixels stay out of region results. Unless they are sky, take it again in a range that "
        "covers the wall."
    )
    return (Finding("mostly-out-of-range", message),)


def _plausibility(thermogram: Thermogram, sample: Floats) -> tuple[Finding, ...]:
    known = sample[np.isfinite(sample)]
    if not known.size:
        known = (everything := thermogram.temperatures())[np.isfinite(everything)]
    if not known.size:
        message = (
            "No pixel has a temperature with the stored settings. Check emissivity and reflected temperature."
        )
        return (Finding("implausible-scene", message),)
    if np.count_nonzero((known >= _PLAUSIBLE[0]) & (known <= _PLAUSIBLE[1])) > 0.05 * known.size:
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
    path = (
        (changes.distance, stored.distance),
        (changes.air, stored.air),
        (changes.humidity, stored.humidity),
    )
    if thermogram.air_path is None and any(_differs(*pair) for pair in path):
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
