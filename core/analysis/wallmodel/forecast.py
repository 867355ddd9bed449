"""What the wall model would give for a wall of an expected U, before any picture is taken."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from thermou.core import verdicts
from thermou.core.analysis.stored_heat.walls import FEW, Build
from thermou.core.analysis.uvalue.measurement import Measurement
from thermou.core.analysis.wallmodel import doubts
from thermou.core.analysis.wallmodel.readings import Reading, pictures_of
from thermou.core.analysis.wallmodel.steps import with_logs, with_typed_history
from thermou.core.analysis.wallmodel.weighing import Scales, unweighed
from thermou.core.findings import Verdict

_BEFORE_DAWN = datetime(2001, 1, 15, 5)


@dataclass(frozen=True)
class Forecast:
    u: float
    """What the model would find, W/(m²·K). A weak reading draws it towards the middle of all walls."""
    interval: tuple[float, float]
    verdict: Verdict


def forecast(u: float, templates: Sequence[Measurement], build: Build = None, logs: bool = False) -> Forecast:
    """For a typical wall of this U, with one template for each picture.

    Their surface temperatures play no part, and one without a time is taken before dawn in winter.
    A typed history costs nothing, and is counted on. `logs` adds two days of both airs and of the sun.
    """
    planned = [with_typed_history(replace(m, surface=m.air, time=m.time or _BEFORE_DAWN)) for m in templates]
    scales = Scales(pictures_of([Reading(with_logs(m) if logs else m) for m in planned]), build, 2 * FEW)
    after = scales.weigh(scales.typical(u))
    findings = (*doubts.of_readings(planned), *doubts.of_result(after, unweighed(build, 2 * FEW)))
    return Forecast(
        after.likeliest, after.interval, verdicts.judge(after.likeliest, after.interval, findings).verdict
    )
