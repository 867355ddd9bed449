"""The plate methods in one registry, and their common result."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from thermou.core.analysis.plate import trust
from thermou.core.analysis.plate.criteria import Criterion, check_criteria
from thermou.core.analysis.plate.fits import Fit, fit_average, fit_dynamic, fit_slab, running_average
from thermou.core.analysis.plate.orientation import OTHER_SIDE, oriented
from thermou.core.analysis.plate.rc import fit_rc, fit_with_sun
from thermou.core.analysis.plate.record import PlateRecord, Prepared, prepare
from thermou.core.analysis.series import HOUR, Mask, Moment, Span, Times
from thermou.core.findings import Finding, InputError, Progress, Verdict, no_progress
from thermou.core.physics.buildup import Flow, Layer, storage_capacities, surface_resistance
from thermou.core.physics.constants import Floats


@dataclass(frozen=True)
class PlateMethod:
    id: str
    label: str
    fit: Callable[[Prepared], Fit]
    least_hours: float
    """Half of them must hold usable flux."""
    least_samples: int


PLATE_METHODS = {
    method.id: method
    for method in (
        PlateMethod("average", "Average, after ISO 9869-1", fit_average, 0, 1),
        PlateMethod("slab", "Homogeneous slab (Gendelis and Jakovics)", fit_slab, 12, 10),
        PlateMethod("dynamic", "Dynamic, after ISO 9869-1 Annex B", fit_dynamic, 24, 24),
        PlateMethod("rc", "Three masses with priors", fit_rc, 24, 12),
    )
}
DEFAULT_METHOD = "rc"


@dataclass(frozen=True, eq=False)
class PlateCurves:
    """On an even grid, after any turning of the plate. NaN marks a break in a curve."""

    times: Times
    flux: Floats
    inside: Floats
    outside: Floats
    modelled: Floats
    residual: Floats
    """Measured less modelled, where `fitted`."""
    fitted: Mask
    running_u: Floats
    """The average method's U so far."""


@dataclass(frozen=True, eq=False)
class PlateResult:
    method: str
    u: float
    conductance: float | None
    """Surface to surface; None if U is too high for the standard surface resistances."""
    interval: tuple[float, float]
    """95 %, of `u`."""
    standard_uncertainty: float
    time_constant_h: float | None
    criteria: tuple[Criterion, ...]
    verdict: Verdict
    reason: str
    hours: float
    """Of flux that was used."""
    mean_difference: float
    misfit: float
    """RMS of the hourly residual over the RMS flux."""
    findings: tuple[Finding, ...]
    curves: PlateCurves


_GRAVE = ("frozen-temperature", "no-conductance")
"""Findings on the record that keep a result from being usable, as doubts about the fit do."""


class PlateAnalysis:
    """One record and period, for several methods; they share the cleaning and the `rc` fit.

    The period includes both ends. The flux of `excluded` spans is left out of sums and misfits, while their
    temperatures still drive the models. `layers`, inside first, add the stored-heat criterion.
    """

    def __init__(
        self,
        record: PlateRecord,
        *,
        start: Moment | None = None,
        end: Moment | None = None,
        excluded: Sequence[Span] = (),
        layers: Sequence[Layer] = (),
        flow: Flow = "sideways",
    ) -> None:
        self._surfaces, self._films = record.surfaces, surface_resistance(flow)
        storage = storage_capacities(layers, flow, record.surfaces) if layers else None
        self._data = oriented(prepare(record, start, end, excluded))
        self._criteria = check_criteria(self._data, storage)

    def result(self, method: str = DEFAULT_METHOD) -> PlateResult:
        """Raises InputError if the method cannot work on this record."""
        if method not in PLATE_METHODS:
            raise InputError(f"There is no plate method “{method}”. Choose from {', '.join(PLATE_METHODS)}.")
        if lack := self._lack(PLATE_METHODS[method]):
            others = " or ".join(other.id for other in PLATE_METHODS.values() if not self._lack(other))
            raise InputError(f"The {method} method needs {lack}. Record for longer, or use {others}.")
        rows, reference = self._data.rows, self._reference
        fit = reference if reference and method == "rc" else PLATE_METHODS[method].fit(self._data)
        spread = trust.uncertainty(fit.value, rows, self._surfaces, reference, self._sunny)
        u, low, high = map(float, self._u(np.array([fit.value, spread.low, spread.high])))
        misfit = trust.relative_misfit(self._data.grid, fit)
        doubts = trust.fit_findings(method, fit, misfit, reference, self._sunny)
        if not self._surfaces and low > 0 and trust.look_like_surfaces(reference):
            doubts, low = [trust.SURFACES_SUSPECTED, *doubts], 1 / (self._films + 1 / low)
        conductance = fit.value if self._surfaces else self._conductance(u)
        findings = (*self._data.findings, *doubts, *self._remarks(u, conductance))
        grave = [finding for finding in findings if finding in doubts or finding.code in _GRAVE]
        verdict, reason = trust.judge(u, (low, high), rows, self._objections(method, grave))
        return PlateResult(
            method=method,
            u=u,
            conductance=conductance,
            interval=(low, high),
            standard_uncertainty=spread.standard * ((u / fit.value) ** 2 if fit.value else 1),
            time_constant_h=fit.time_constant / HOUR if fit.time_constant and self._varies else None,
            criteria=self._criteria,
            verdict=verdict,
            reason=reason,
            hours=float(rows.weight.sum()) / HOUR,
            mean_difference=rows.mean(rows.difference),
            misfit=misfit,
            findings=findings,
            curves=self._curves(fit),
        )

    def results(self, progress: Progress = no_progress) -> dict[str, PlateResult | InputError]:
        """Every method's result, or the reason why it has none."""
        results: dict[str, PlateResult | InputError] = {}
        for done, method in enumerate(PLATE_METHODS):
            progress(done, len(PLATE_METHODS))
            try:
                results[method] = self.result(method)
            except InputError as error:
                results[method] = error
        return results

    @cached_property
    def _reference(self) -> Fit | None:
        return None if self._lack(PLATE_METHODS["rc"]) else fit_rc(self._data)

    @cached_property
    def _sunny(self) -> Fit | None:
        return fit_with_sun(self._data, self._reference) if self._reference and not self._surfaces else None

    @property
    def _varies(self) -> bool:
        return bool(np.ptp(self._data.grid.inside) > 0.5 or np.ptp(self._data.grid.outside) > 0.5)

    def _lack(self, method: PlateMethod) -> str:
        grid, least = self._data.grid, method.least_hours
        hours, usable = self._data.rows.duration / HOUR, grid.weight.sum() / HOUR
        if hours < least - max(
            0.05, min(self._data.rows.step / HOUR - 0.01, 0.25)
        ):  # a step that does not divide it
            return f"at least {least:g} h, and the period has {hours:.1f} h"
        if usable < least / 2 - 0.05:
            return f"at least {least / 2:g} h of flux outside gaps and exclusions, and has {usable:.1f} h"
        if grid.used.sum() < method.least_samples:
            return f"at least {method.least_samples} readings, and the period has {grid.used.sum()}"
        return ""

    def _u(self, values: Floats) -> Floats:
        return values / (1 + self._films * np.abs(values)) if self._surfaces else values

    def _conductance(self, u: float) -> float | None:
        return u / (1 - self._films * u) if 0 < u < 1 / self._films else None

    def _objections(self, method: str, doubts: Sequence[Finding]) -> list[str]:
        objections = [finding.message for finding in doubts]
        failed = [criterion.label for criterion in self._criteria if not criterion.passed]
        if method == "average" and failed:
            objections.append(f"Not met: {'; '.join(failed)}. Record for more whole days, or use rc.")
        rows = self._data.rows
        if rows.duration < 47.9 * HOUR or rows.weight.sum() < 23.9 * HOUR:
            objections.append("Less than two days say little about stored heat. Record for three or more.")
        return objections

    def _remarks(self, u: float, conductance: float | None) -> list[Finding]:
        findings, difference = [], self._data.rows.mean(self._data.rows.difference)
        if abs(difference) < 5:
            message = (
                f"The mean temperature difference is only {abs(difference):.1f} K. Aim for 10 K or more."
            )
            findings.append(Finding("small-difference", message))
        if difference < 0 and OTHER_SIDE not in self._data.findings:
            message = (
                "It is warmer outside than inside, so heat flows inwards. Sun on the wall would raise U."
            )
            findings.append(Finding("inward-flow", message, "note"))
        if not self._surfaces and not self._sunny:
            message = (
                "With air temperatures the wall must be in shade: sun on it lowers U, and may go unnoticed."
            )
            findings.append(Finding("shade-assumed", message, "note"))
        if conductance is None and u > 0:
            message = (
                "U is higher than the standard surface resistances alone allow, so there is no conductance. "
                "If the temperatures are those of the wall's surfaces, say so."
            )
            findings.append(Finding("no-conductance", message))
        return findings

    def _curves(self, fit: Fit) -> PlateCurves:
        grid = self._data.grid
        return PlateCurves(
            times=self._data.clock.times(grid.seconds),
            flux=grid.flux,
            inside=grid.inside,
            outside=grid.outside,
            modelled=fit.modelled,
            residual=np.where(fit.fitted, grid.flux - fit.modelled, np.nan),
            fitted=fit.fitted,
            running_u=self._u(running_average(self._data)),
        )


def analyse_plate(
    record: PlateRecord,
    method: str = DEFAULT_METHOD,
    *,
    start: Moment | None = None,
    end: Moment | None = None,
    excluded: Sequence[Span] = (),
    layers: Sequence[Layer] = (),
    flow: Flow = "sideways",
) -> PlateResult:
    """U by one method. `PlateAnalysis` explains the options."""
    return PlateAnalysis(record, start=start, end=end, excluded=excluded, layers=layers, flow=flow).result(
        method
    )
