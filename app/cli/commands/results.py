"""thermou results"""

from dataclasses import asdict, fields
from typing import Any

import click
import msgspec

from thermou.app.cli.output import json_option, print_findings, print_json, print_refusal, print_table
from thermou.core import units
from thermou.core.analysis.uvalue.estimate import UValue
from thermou.core.physics.methods import METHODS
from thermou.core.survey.evaluation import Evaluator
from thermou.core.survey.results import ImageResult, RegionResult, Results
from thermou.core.survey.store.store import SurveyStore


@click.command("results")
@click.argument("path", metavar="SURVEY")
@json_option
def command(path: str, as_json: bool) -> None:
    """Everything that a survey's regions give."""
    with SurveyStore() as store:
        results = Evaluator(store.source).survey(store.load(path))
    if as_json:
        survey, images = results.survey, [_image(image) for image in results.images]
        print_json(
            {"title": survey.title, "simulated": survey.simulated, "thermograms": images, "findings": []}
        )
    else:
        _print(results)
    errors = [image.error for image in results.images if image.error]
    for error in errors:
        print_refusal(error)
    if errors:
        raise SystemExit(1)


def _image(result: ImageResult) -> dict[str, Any]:
    return {
        "name": result.image.name,
        "file": result.image.file.name,
        "sha256": result.image.file.sha256,
        **(asdict(result.facts) if result.facts else {}),
        "conditions": msgspec.structs.asdict(result.conditions),
        "origins": result.origins,
        "camera_correction": result.offset,
        "regions": [_region(region) for region in result.regions],
        "findings": result.findings,
    }


def _region(result: RegionResult) -> dict[str, Any]:
    others = {id: other for id in METHODS if (other := result.estimate_by(id))}
    return {
        "name": result.region.name,
        "role": result.region.role,
        "shape": msgspec.to_builtins(result.region.shape),
        "statistics": result.statistics,
        **(asdict(result.estimate) if result.estimate else dict.fromkeys(f.name for f in fields(UValue))),
        "by_method": {
            id: {"u": e.u, "interval": e.interval, "verdict": e.verdict} for id, e in others.items()
        },
        "supplies": result.supplies,
        "findings": result.findings,
    }


def _print(results: Results) -> None:
    unit = units.U_VALUE.si
    print_table([(results.survey.title + (" (simulated data)" if results.survey.simulated else ""),)])
    rows = [("Thermogram", "Region", f"U, {unit.symbol}", "95 % interval", "Verdict")]
    for image in results.images:
        if not image.regions:
            rows.append((image.image.name, "no regions", "", "", ""))
        for region in image.regions:
            e, names = region.estimate, (image.image.name, region.region.name)
            values = (unit.rounded(e.u, e.interval), unit.span(e.interval), e.verdict) if e else None
            rows.append((*names, *(values or ("", "", region.supplies or ""))))
    print_table(rows)
    for image in results.images:
        print_findings(() if image.error else image.findings, image.image.name)
        for region in image.regions:
            print_findings(region.findings, f"{image.image.name}, {region.region.name}")
