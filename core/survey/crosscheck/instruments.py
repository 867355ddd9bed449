"""The result of each plate, h-meter, surface study and design. Bad input gives a `problem`, never an error."""

from dataclasses import dataclass, field
from typing import Generic, TypeVar

from thermou.core.analysis.coefficients import Coefficients, Instruments, SurfaceRecord, surface_coefficients
from thermou.core.analysis.hmeter import Cover, HMeterResult, analyse_hmeter
from thermou.core.analysis.plate import PlateAnalysis, PlateRecord, PlateResult
from thermou.core.findings import Finding, InputError, Progress, distinct, no_progress
from thermou.core.physics.buildup import DesignValue, design_value
from thermou.core.survey.crosscheck.records import Record, feeds_of, record_of
from thermou.core.survey.crosscheck.shelf import Shelf
from thermou.core.survey.model.crosscheck import CrossCheck, Design, HMeter, Item, Plate, SurfaceStudy, by_id

ItemT = TypeVar("ItemT", bound=Item, covariant=True)
ResultT = TypeVar("ResultT", covariant=True)


@dataclass(frozen=True, eq=False)
class Outcome(Generic[ItemT, ResultT]):
    item: ItemT
    result: ResultT | None = None
    problem: str | None = None
    """Why there is no `result`."""
    findings: tuple[Finding, ...] = ()
    """The result's own, and those on its logs."""
    record: Record | None = None


@dataclass(frozen=True, eq=False)
class PlateOutcome(Outcome[Plate, PlateResult]):
    """`result` is that of the plate's chosen method."""

    methods: dict[str, PlateResult | InputError] = field(default_factory=dict)

    @property
    def reversed(self) -> bool:
        """Whether the analysis turned the sign of the record's flux."""
        return any(finding.code in ("plate-reversed", "plate-on-other-side") for finding in self.findings)


HMeterOutcome = Outcome[HMeter, HMeterResult]
StudyOutcome = Outcome[SurfaceStudy, Coefficients]
DesignOutcome = Outcome[Design, DesignValue]


def evaluate_design(design: Design) -> DesignOutcome:
    try:
        value = design_value(design.layers, design.flow)
    except InputError as error:
        return Outcome(design, problem=str(error))
    return Outcome(design, value, findings=value.findings)


def evaluate_plate(
    shelf: Shelf, cross_check: CrossCheck, plate: Plate, progress: Progress = no_progress
) -> PlateOutcome:
    design = by_id(cross_check.designs, plate.design) or Design(name="")
    layers = design.layers if evaluate_design(design).result else ()
    start, end = plate.period or (None, None)
    record = None

    def fit(record: Record) -> dict[str, PlateResult | InputError]:
        data = PlateRecord(record.times, **record.values, surfaces=plate.surfaces)
        analysis = PlateAnalysis(
            data, start=start, end=end, excluded=plate.excluded, layers=layers, flow=design.flow
        )
        return analysis.results(progress)

    try:
        feeds = feeds_of(cross_check, plate)
        record = found = record_of(shelf, feeds)
        key = feeds, plate.surfaces, plate.period, plate.excluded, layers, design.flow
        methods = shelf.analyses.get(key, lambda: fit(found))
    except InputError as error:
        return PlateOutcome(plate, problem=str(error), record=record)
    result = methods.get(plate.method, InputError(f"There is no plate method “{plate.method}”."))
    if isinstance(result, InputError):
        return PlateOutcome(plate, None, str(result), record.findings, record, methods)
    findings = distinct((*_kind_findings(plate, record), *result.findings, *record.findings))
    return PlateOutcome(plate, result, None, findings, record, methods)


def _kind_findings(plate: Plate, record: Record) -> list[Finding]:
    unlike = ("indoor", "outdoor") if plate.surfaces else ("inside-surface", "outside-surface")
    if not any(record.roles[side] in unlike for side in ("inside", "outside")):
        return []
    named, taken, effect = ("air", "surface", "low") if plate.surfaces else ("surface", "air", "high")
    message = (
        f"A column marked as {named} temperature is used as {taken} temperature, which makes U too {effect}. "
        "Choose two columns of one kind, and say which kind they are."
    )
    return [Finding("temperature-kind", message)]


def evaluate_hmeter(shelf: Shelf, cross_check: CrossCheck, meter: HMeter) -> HMeterOutcome:
    start, end = meter.period or (None, None)
    cover, record = Cover(meter.cover_resistance, meter.cover_capacity), None
    try:
        feeds = feeds_of(cross_check, meter)
        record = found = record_of(shelf, feeds)
        result = shelf.analyses.get(
            (feeds, meter.period, meter.cycle_s, meter.cycles, cover),
            lambda: analyse_hmeter(
                found.times,
                **found.values,
                period=meter.cycle_s,
                periods=meter.cycles,
                cover=cover,
                start=start,
                end=end,
            ),
        )
    except InputError as error:
        return Outcome(meter, problem=str(error), record=record)
    return Outcome(meter, result, None, (*result.findings, *record.findings), record)


def evaluate_study(shelf: Shelf, cross_check: CrossCheck, study: SurfaceStudy) -> StudyOutcome:
    start, end = study.period or (None, None)
    instruments, record = Instruments(thermometer=study.thermometer_uncertainty), None
    try:
        feeds = feeds_of(cross_check, study)
        record = found = record_of(shelf, feeds)
        result = shelf.analyses.get(
            (feeds, study.period, study.emissivity, study.height, study.threshold, instruments),
            lambda: surface_coefficients(
                SurfaceRecord(found.times, **found.values),
                study.emissivity,
                study.height,
                threshold=study.threshold,
                instruments=instruments,
                start=start,
                end=end,
            ),
        )
    except InputError as error:
        return Outcome(study, problem=str(error), record=record)
    return Outcome(study, result, None, (*result.findings, *record.findings), record)
