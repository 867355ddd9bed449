"""The wall model's U, with how far to trust it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from thermou.core import verdicts
from thermou.core.analysis.stored_heat.walls import MANY, Build, check_construction
from thermou.core.analysis.uvalue.propagation import DRAWS, unit_draws
from thermou.core.analysis.wallmodel import doubts
from thermou.core.analysis.wallmodel.readings import Picture, Reading, pictures_of
from thermou.core.analysis.wallmodel.steps import Step, next_steps
from thermou.core.analysis.wallmodel.weighing import Scales, Weighed, unweighed
from thermou.core.caching import cached_property
from thermou.core.findings import Finding, InputError, Verdict, distinct
from thermou.core.limits import U_LIMIT
from thermou.core.messages import Message, sentences
from thermou.core.physics.constants import Floats

_IN_COMMON = 0.7
"""The share of two results' variance that they have in common: camera, thermometers, h, weather."""


@dataclass(frozen=True, kw_only=True, eq=False)
class WallValue:
    """U in W/(m²·K), with the standard surface resistances of 0.13 and 0.04 m²·K/W."""

    u: float
    """The likeliest value. Where the verdict is `inconclusive` it is no measurement: show `bound` in its place."""
    interval: tuple[float, float]
    """95 %."""
    prior_interval: tuple[float, float]
    """Of the possible walls, before any picture."""
    probability_above_limit: float | None
    """None without a limit, or where no wall explains the readings."""
    verdict: Verdict
    reason: str
    findings: tuple[Finding, ...]
    bound: Message | None
    """What can still be said of an `inconclusive` result, if anything."""
    bound_value: doubts.Bound | None
    explained: bool
    """False where no wall explains the readings, so that even the interval means nothing."""
    pictures: tuple[Picture, ...] = field(repr=False)
    build: Build = field(repr=False)
    """As given, or None where only walls of another construction explain the readings."""
    weighed: Weighed = field(repr=False)
    _advice: Message | None = field(repr=False)

    def probability_above(self, limit: float) -> float:
        return self.weighed.share_above(limit)

    def draws(self, name: str = "") -> Floats:
        """DRAWS equally likely values of U, for sums. Results drawn under other names share only most errors."""
        place = np.sqrt(_IN_COMMON) * unit_draws("wall") + np.sqrt(1 - _IN_COMMON) * unit_draws(
            f"wall {name}"
        )
        draws = np.empty(DRAWS)
        draws[np.argsort(place)] = self.weighed.quantiles((np.arange(DRAWS) + 0.5) / DRAWS)
        return draws

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """What would narrow the interval, in the order to try. They are worked out when first asked for."""
        return tuple(self._steps())

    @cached_property
    def first_step(self) -> Step | None:
        return next(self._steps(), None)

    def _steps(self) -> Iterator[Step]:
        return next_steps(self.pictures, self.build, self.weighed) if self.explained else iter(())

    @property
    def next_step(self) -> Message | None:
        if self.verdict == "usable":
            return None
        if self._advice:
            return self._advice
        if self.first_step:
            return self.first_step.message
        return Message("Survey at a larger temperature difference, or cross-check with a heat-flux plate.")


def wall_value(readings: Sequence[Reading], build: Build = None, limit: float | None = None) -> WallValue:
    """Of one construction, from one reading or many. Results are cached."""
    if not readings:
        raise InputError(Message("The wall model needs at least one reading."))
    if not isinstance(build, tuple):
        check_construction(build)
    U_LIMIT.check(limit)
    return _wall_value(tuple(readings), build_of(readings, build), limit)


def build_of(readings: Sequence[Reading], said: Build) -> Build:
    return "glazing" if all(each.measurement.glazing for each in readings) else said or None


@lru_cache(maxsize=128)
def _wall_value(readings: tuple[Reading, ...], said: Build, limit: float | None) -> WallValue:
    given, pictures = [each.measurement for each in readings], pictures_of(readings)
    build, scales = said, Scales(pictures, said, MANY)
    misfits = tuple(doubts.of_fit(scales, given, build))
    if misfits and said not in (None, "glazing"):
        of_any_wall = Scales(pictures, None, MANY)
        if not any(doubts.of_fit(of_any_wall, given, None)):
            build, scales, misfits = None, of_any_wall, ()
    before, after = unweighed(build, MANY), scales.weigh(scales.readings)
    of_inputs = (*doubts.of_readings(given), *doubts.of_history(given))
    sound = not any(each.allows == "inconclusive" for each in (*misfits, *of_inputs))
    of_result = (*doubts.of_result(after, before), *doubts.of_construction(after, said, build != said))
    found = distinct((*of_inputs, *misfits, *(of_result if sound else ())))
    findings = tuple(sorted(found, key=lambda f: (-verdicts.VERDICTS.index(f.allows), f.severity == "note")))
    judged = verdicts.judge(after.likeliest, after.interval, findings)
    bound = doubts.bound_of(after, before) if sound and judged.verdict == "inconclusive" else None
    in_words = doubts.bound_in_words(bound, build) if bound else None
    return WallValue(
        u=after.likeliest,
        interval=after.interval,
        prior_interval=before.interval,
        probability_above_limit=after.share_above(limit) if limit is not None and sound else None,
        verdict=judged.verdict,
        reason=sentences(in_words, judged.reason),
        findings=findings,
        bound=in_words,
        bound_value=bound,
        explained=sound,
        pictures=pictures,
        build=build,
        weighed=after,
        _advice=judged.next_step,
    )
