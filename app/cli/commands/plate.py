"""`thermou plate`: U from a heat-flux plate's log."""

from dataclasses import replace

import click
import numpy as np

from thermou.app.cli import records
from thermou.app.cli.columns import log_options
from thermou.app.cli.layers import flow_option, parse_layers
from thermou.app.cli.output import json_option, print_findings, print_json, print_table
from thermou.core import units
from thermou.core.analysis.plate import (
    DEFAULT_METHOD,
    PLATE_METHODS,
    Criterion,
    PlateRecord,
    PlateResult,
    analyse_plate,
)
from thermou.core.findings import Finding
from thermou.core.logs.log import Channel, Log
from thermou.core.logs.options import LogOptions, Role
from thermou.core.logs.reading import read_log
from thermou.core.physics.buildup import Flow

_AIR: tuple[Role, Role] = ("indoor", "outdoor")
_SURFACES: tuple[Role, Role] = ("inside-surface", "outside-surface")


@click.command("plate")
@records.record_options
@click.option("--inside", metavar="COL", help="Inside temperature.")
@click.option("--outside", metavar="COL", help="Outside temperature.")
@click.option("--surfaces/--air", default=None, help="The temperatures are the wall's own, or the air's.")
@click.option("--exclude", nargs=2, multiple=True, metavar="FROM TO", help="Leave out this span's flux.")
@click.option("--method", type=click.Choice(list(PLATE_METHODS)), default=DEFAULT_METHOD, show_default=True)
@click.option(
    "--layer",
    "layers",
    multiple=True,
    metavar="M:W_MK:KG_M3:J_KGK",
    help="Thickness, conductivity, density and heat capacity, inside first, for the stored-heat criterion.",
)
@flow_option
@log_options
@json_option
def command(
    file: str,
    flux: str | None,
    inside: str | None,
    outside: str | None,
    surfaces: bool | None,
    sensitivity: float | None,
    first: str | None,
    last: str | None,
    exclude: tuple[tuple[str, str], ...],
    method: str,
    layers: tuple[str, ...],
    flow: Flow,
    options: LogOptions,
    as_json: bool,
) -> None:
    """Measure U from the log of a heat-flux plate and two temperatures."""
    build_up, log = parse_layers(layers), read_log(file, options)
    picker = records.Picker(log)
    values = picker.flux(flux, sensitivity)
    inner, outer, surfaces = _temperatures(picker, inside, outside, surfaces)
    record = PlateRecord(records.times_of(log), values, inner.values, outer.values, surfaces)
    start, end = records.period_of(log, first, last)
    spans = [
        (records.moment(log, a, "--exclude"), records.moment(log, b, "--exclude", True)) for a, b in exclude
    ]
    with records.about(log):
        result = analyse_plate(
            record, method, start=start, end=end, excluded=spans, layers=build_up, flow=flow
        )
    own_period = _own_period(log) if first is None and last is None else []
    result = replace(result, findings=(*picker.findings, *own_period, *result.findings))
    if as_json:
        print_json(
            {key: value for key, value in vars(result).items() if key != "curves"} | {"surfaces": surfaces}
        )
    else:
        _show(result)


def _temperatures(
    picker: records.Picker, inside: str | None, outside: str | None, surfaces: bool | None
) -> tuple[Channel, Channel, bool]:
    """The two channels, of one kind where the file allows it, and whether they are surfaces."""
    named = [picker.log.channel(given).role for given in (inside, outside) if given is not None]
    has_air, has_surfaces = (all(map(picker.log.with_role, pair)) for pair in (_AIR, _SURFACES))
    likelier = any(role in _SURFACES for role in named) or (has_surfaces and not has_air)
    pairs = (_SURFACES, _AIR) if (likelier if surfaces is None else surfaces) else (_AIR, _SURFACES)
    inner = picker.channel(inside, "--inside", *(pair[0] for pair in pairs))
    outer = picker.channel(outside, "--outside", *(pair[1] for pair in pairs))
    by_name = [channel for channel in (inner, outer) if channel.role in _SURFACES]
    names = " and ".join(f"“{channel.name}”" for channel in by_name)
    if surfaces is None and len(by_name) == 2 and len(named) < 2:
        message = f"By their names, {names} are surface temperatures, and were taken so. If not, give --air."
        picker.findings.append(Finding("surfaces-guessed", message, "note"))
        return inner, outer, True
    if surfaces is None and by_name:
        message = (
            f"The name of {names} says surface, but the temperatures were taken for the air's, which makes U "
            "too high. Give --surfaces if both are the wall's own, or --air if neither is."
        )
        picker.findings.append(Finding("surfaces-by-name", message))
    return inner, outer, bool(surfaces)


def _own_period(log: Log) -> list[Finding]:
    flags = log.with_role("analysis-period")
    flagged = log.times[flags[0].values == 1] if flags and log.has_clock else log.times[:0]
    if flagged.size in (0, log.rows):
        return []
    start, end = np.datetime_as_string(flagged[[0, -1]], "s")
    message = (
        "The whole record was used. The file flags an analysis period of its own; for the instrument's U, "
        f"give --method average --from {start} --to {end}."
    )
    return [Finding("analysis-period", message, "note")]


def _criterion(criterion: Criterion) -> tuple[str, str]:
    value = "too short to tell" if criterion.value is None else f"{criterion.value:.1f} {criterion.unit}"
    return "  met" if criterion.passed else "  not met", f"{criterion.label}: {value}"


def _show(result: PlateResult) -> None:
    unit = units.U_VALUE.si
    rows = [
        ("U", records.with_interval(unit, result.u, result.interval)),
        ("Verdict", f"{result.verdict}. {result.reason}"),
        ("Method", f"{result.method}: {PLATE_METHODS[result.method].label}"),
        ("Conductance", unit.text(result.conductance)),
        ("Record", f"{result.hours:.1f} h at a mean difference of {abs(result.mean_difference):.1f} K"),
    ]
    if result.time_constant_h is not None:
        rows.append(("Time constant", f"{result.time_constant_h:.2f} h"))
    print_table([*rows, ("Criteria", "for the average method"), *map(_criterion, result.criteria)])
    print_findings(finding for finding in result.findings if finding.message != result.reason)
