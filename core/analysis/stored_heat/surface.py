"""The surface temperature that each possible wall would show in one picture."""

from dataclasses import dataclass
from datetime import datetime
from functools import cache, lru_cache

import numpy as np

from thermou.core.analysis.stored_heat import films, past
from thermou.core.analysis.stored_heat.history import History
from thermou.core.analysis.stored_heat.walls import Build, between, normal, possible_walls, uniform
from thermou.core.caching import cached_property
from thermou.core.physics.constants import Floats, Values
from thermou.core.physics.convection import Airflow, Side
from thermou.core.physics.correlations import Convection
from thermou.core.physics.radiation import radiative_coefficient
from thermou.core.physics.transfer import RATES, history_weights, surface_gains

RARE = 0.002
"""No wall explains a reading if a smaller share of them would show one so far out."""
_USUAL_ROOM, _ROOM_SPREAD = -0.3, 0.8
"""K by which a steady room's surfaces differ from its air."""
_BY_DAY = 1.2
"""On the night's h: the wind is stronger by day, and a sunlit face drives its own convection."""
_SUN_SEEN: dict[bool | None, tuple[float, float]] = {True: (0.25, 1.3), False: (0.0, 0.12), None: (0.0, 1.3)}
"""The least and the most of a clear day's beam, by whether the wall is said to have had sun."""
_TWO_HOURS = int(np.argmin(np.abs(RATES - 1 / 7200)))


@dataclass(frozen=True)
class ChosenH:
    """The surveyor's h for the side that the camera sees."""

    convection: Convection
    with_radiation: bool
    height: float | None = None
    width: float | None = None
    air_speed: float = 0.0
    """In the room, m/s."""


@dataclass(frozen=True, kw_only=True)
class Scene:
    """All that a picture's regions have in common. °C, K and m/s; a spread is a standard uncertainty."""

    side: Side
    time: datetime | None
    history: History
    indoor: float
    outdoor: float
    emissivity: float
    room: float | None = None
    """The radiant temperature inside, where it was measured."""
    operative: float | None = None
    """A target's, in place of `room`."""
    room_spread: float | None = None
    """Of `room` or `operative`. With neither, of the room's surfaces about its air, if the user has set it."""
    sky: float
    """The radiant temperature outside less the air: as measured, or as is usual."""
    sky_spread: float
    wind: float | None = None
    """At the outer face."""
    h: ChosenH | None = None
    h_spread: float = films.SPREAD
    """Of the logarithm of the camera side's h."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Expectation:
    """Each array has one value for each wall."""

    surface: Floats
    """°C"""
    unknown_past: dict[str, Floats]
    """The standard uncertainty of `surface` that each part of the history leaves, K."""
    if_unusual: tuple[Floats, ...]
    """The change of `surface`, K, had the unknown hours been dull and cold, or sunny and warm. Empty without any."""
    per_kelvin: dict[str, Values]
    """What a lasting error of `indoor`, `outdoor`, `reflected` or `operative` does to `surface`."""
    per_flux: Floats
    """Likewise of 1 W/m² more into the face that is seen."""
    h_convective: Floats
    h_radiative: Floats
    radiant: Floats
    """What the face sees, °C."""
    operative: Floats
    """Air and radiation together, without sun, °C."""
    steady_operative: Floats
    """Had the room not just warmed or cooled."""
    steady_surface: Floats
    """Had the wall not either."""
    evidence: Floats
    """The logarithm of how well the wall's room explains the radiant temperature."""

    @property
    def h(self) -> Floats:
        return self.h_convective + self.h_radiative


def share_colder(surface: float, expected: Expectation, variance: Values) -> float:
    """Of the walls' readings, which have this variance. The logistic curve stands in for their distribution."""
    return float(np.mean(1 + np.tanh(0.9 * (surface - expected.surface) / np.sqrt(variance)))) / 2


@cache
def _weights() -> Floats:
    return history_weights(past.AGES * 3600)


@cache
def _room_follows(count: int) -> Floats:
    """The transfer function from a room's air to its surfaces, most of which lag behind it.

    Less of the lag shows where the room is light, or where the thermometer also feels the surfaces. One that
    stands on a shelf or hangs on a partition shows hardly any.
    """
    lagging = RATES[:, None] * between("room time", count, 3600, 12 * 3600)
    return np.asarray(1 - (0.2 + 0.8 * uniform("room share", count)) * lagging / (1 + lagging))


@cache
def _absorbed(cases: int, count: int) -> Floats:
    """(case, wall): the share of the sun that a wall takes in its own case, over `_BY_DAY`."""
    is_own = (uniform("direction", count) * cases).astype(int) == np.arange(cases)[:, None]
    return np.asarray(is_own * (0.25 + 0.6 * uniform("absorptance", count)) / _BY_DAY)


@cache
def _daylight(count: int) -> Floats:
    """Over that of an average day."""
    return between("daylight", count, 0.4, 1.8)


def _by_rate(of_course: Floats) -> Floats:
    """An uncertain course's covariance between the rates, at which the walls are known."""
    return np.asarray(_weights() @ of_course @ _weights().T)


def _per_wall(first: Floats, second: Floats) -> Floats:
    """The products of two arrays of (rate, wall), summed over the rates."""
    return np.asarray(np.einsum("rw,rw->w", first, second))


def _spread(gains: Floats, by_rate: Floats) -> Floats:
    """Of each transfer function's answer to an uncertain course."""
    return np.sqrt(np.maximum(_per_wall(gains, by_rate @ gains), 0))


@cache
def _room_and_sky() -> tuple[Floats, Floats]:
    return _by_rate(past.ROOM_COVARIANCE), _by_rate(past.SKY_COVARIANCE)


def _answer(gains: Floats, values: Floats) -> Floats:
    """`values` are by age, or by age and moment."""
    return np.asarray((_weights() @ values).T @ gains)


@lru_cache(maxsize=32)
def expectation(scene: Scene, build: Build, count: int) -> Expectation:
    return Driven(scene, build, count).expectation()


class Driven:
    """The possible walls with the surface coefficients of one scene, under its history."""

    def __init__(self, scene: Scene, build: Build, count: int) -> None:
        self.scene, self.count, self.walls = scene, count, possible_walls(build, count)
        self.inside = scene.side == "indoor"
        self.indoor = past.indoor_air(scene.history, scene.time, scene.indoor)
        self.outdoor = past.outdoor_air(scene.history, scene.time, scene.outdoor)
        self.sky = past.USUAL_SKY + (scene.sky - past.USUAL_SKY) * past.SKY_MEMORY
        self.sunshine = past.sunshine(scene.history, scene.time)

        self.convective_in, self.radiative_in = self._inner_film()
        self.convective_out, self.radiative_out = self._outer_film()
        h_in, self.h_out = self.convective_in + self.radiative_in, self.convective_out + self.radiative_out
        self.room_share, self.sky_share = self.radiative_in / h_in, self.radiative_out / self.h_out
        y = self.walls.admittances
        if self.inside:
            self.from_in, self.from_out = surface_gains(y.inside, y.outside, y.across, h_in, self.h_out)
        else:
            self.from_out, self.from_in = surface_gains(y.outside, y.inside, y.across, self.h_out, h_in)
        self.follows = _room_follows(count)
        self.from_air = self.room_share * self.follows
        self.from_air += 1 - self.room_share
        self.from_air *= self.from_in
        self.room_by_air = _answer(self.follows, self.indoor.mean)
        # A wall that loses much stands in a room whose other surfaces are cooler too.
        self.usual_room = -0.15 * self._steady_step(0.13)
        self.room = self._measured_room()
        self.room_offset, self.room_spread = self._room_beyond_air()

    def _room_beyond_air(self) -> tuple[Floats, Values]:
        """By how much the room's surfaces differ from what its air explains, and the spread of that; K."""
        spread = self.scene.room_spread
        if self.room is not None:
            return self.room - self.room_by_air, spread or 0.0
        if spread is not None:
            return self.usual_room, spread
        # In some homes the thermometer hangs far from the wall, and then mostly where it is warmer.
        far = uniform("thermometer", self.count) < 0.25
        return self.usual_room - 0.6 * far, np.hypot(0.25 + 0.15 * np.abs(self._steady_step(0.13)), 1.0 * far)

    def _steady_step(self, film: float) -> Floats:
        """Across a surface resistance in the steady state, K."""
        return np.asarray((self.scene.indoor - self.scene.outdoor) * film / (self.walls.resistance + 0.21))

    def _film(self, usual: Values, radiative: Floats, flow: Airflow, seen: bool) -> tuple[Floats, Floats]:
        chosen, spread = (self.scene.h, self.scene.h_spread) if seen else (None, films.SPREAD)
        factor = np.exp(spread * normal("inside h" if seen == self.inside else "outside h", self.count))
        if chosen is None:
            return usual * factor, radiative
        h = np.maximum(chosen.convection.correlation().h(flow), 0.3) * factor
        if not chosen.with_radiation:
            return h, radiative
        radiative = np.minimum(radiative, 0.9 * h)
        return h - radiative, radiative

    def _inner_film(self) -> tuple[Floats, Floats]:
        scene, step, chosen = self.scene, self._steady_step(0.13), self.scene.h
        room = scene.indoor if scene.room is None else scene.room
        radiative = radiative_coefficient(scene.emissivity if self.inside else 0.9, scene.indoor - step, room)
        flow = Airflow()
        if chosen:
            height = chosen.height or flow.height
            flow = Airflow(chosen.air_speed, np.abs(step), height, chosen.width, scene.indoor - step / 2)
        return self._film(films.usual_inside(step), np.asarray(radiative), flow, self.inside)

    def _outer_film(self) -> tuple[Floats, Floats]:
        scene, step, wind = self.scene, self._steady_step(0.08), self._wind()
        emissivity = 0.9 if self.inside else scene.emissivity
        surface = scene.outdoor + step + 0.4 * scene.sky
        radiative = radiative_coefficient(emissivity, surface, scene.outdoor + scene.sky)
        flow = Airflow(wind, np.abs(step))
        return self._film(films.usual_outside(wind), np.asarray(radiative), flow, not self.inside)

    def _wind(self) -> Floats:
        """A light skin follows the wind of the moment, a heavy leaf that of hours, the inner face that of a day."""
        scene = self.scene
        before = past.mean_wind(scene.history, scene.time, 16 if self.inside else 4)
        chance = normal("wind", self.count)
        if before is None and scene.wind is None:
            return np.asarray(films.UNKNOWN_WIND * np.exp(films.UNKNOWN_WIND_SPREAD * chance))
        if before is None:
            assert scene.wind is not None
            earlier = (0.7 * scene.wind + 0.3 * films.UNKNOWN_WIND) * np.exp(0.35 * chance)
        else:
            earlier = np.full(self.count, before)
        if self.inside or scene.wind is None:
            return np.asarray(earlier)
        at_once = 11 / (11 + self.walls.admittances.outside[_TWO_HOURS])
        return np.asarray(at_once * scene.wind + (1 - at_once) * earlier)

    def _measured_room(self) -> Floats | None:
        scene = self.scene
        if scene.operative is not None:
            return np.asarray(scene.indoor + (scene.operative - scene.indoor) / self.room_share)
        return None if scene.room is None else np.full(self.count, scene.room)

    def _sun(self, values: Floats, earlier: Floats) -> Floats:
        """The answer to sunshine given by age and case, each wall taking its own case."""
        if not values.any():
            return np.zeros((earlier.size, self.count))
        cases = values.T[:1] if (values == values[:, :1]).all() else values.T
        answers = _answer(self.from_out, np.hstack([_shifted(case, earlier) for case in cases]))
        by_case = answers.reshape(len(cases), earlier.size, self.count)
        own = np.einsum("cmw,cw->mw", by_case, _absorbed(len(cases), self.count))
        return np.asarray(own / self.h_out)

    @cached_property
    def _sunny(self) -> Floats:
        """For what share of the unlogged day each wall had a clear view of the sun."""
        history, chance = self.scene.history, uniform("sunshine", self.count)
        if history.sunny is not None:
            least, most = _SUN_SEEN[history.sunny]
            return np.asarray(least + (most - least) * chance ** (1 if history.sunny else 3))
        known = past.daily_swing(history, self.scene.time)
        swing: Values = between("climate", self.count, 4.0, 20.0) if known is None else known
        # The air swings most on clear days.
        dull, skew = np.interp(swing, (3, 7, 14), (0.55, 0.35, 0.1)), np.interp(swing, (7, 14), (1, 0.5))
        # Winter air is clearer than the yearly mean of `clear_beam`, and most of all in dry climates.
        clear = np.interp(swing, (7, 14), (1.25, 1.5))
        return np.asarray(clear * (np.maximum(chance - dull, 0) / (1 - dull)) ** skew)

    def surfaces(self, earlier: Floats) -> tuple[Floats, Floats, Floats]:
        """As (moment, wall), so many hours before the picture: °C without sun, and K by logged and unlogged sun."""
        shaded = (
            _answer(self.from_air, _shifted(self.indoor.mean, earlier))
            + self.from_in[0] * self.room_share * self.room_offset
            + _answer(self.from_out, _shifted(self.outdoor.mean, earlier))
            + self.sky_share * _answer(self.from_out, _shifted(self.sky, earlier))
        )
        shine = self.sunshine
        logged, daylight, beam = (
            self._sun(part, earlier) for part in (shine.logged, shine.daylight, shine.beam)
        )
        return shaded, logged, daylight * _daylight(self.count) + beam * self._sunny

    def expectation(self) -> Expectation:
        scene = self.scene
        (shaded,), (logged_sun,), (unknown_sun,) = self.surfaces(np.zeros(1))
        from_room = self.from_in[0] * self.room_share
        from_sky = self.sky_share * _answer(self.from_out, past.SKY_MEMORY)
        shift, indoor, evidence = self._indoor_doubt(from_room)
        room_now = self.room_spread * from_room * (self.room is None or not self.inside)
        of_room, of_sky = _room_and_sky()
        unknown_past = {
            "indoor": indoor,
            "room": np.hypot(self.room_share * _spread(self.from_in, of_room), room_now),
            "outdoor": _spread(self.from_out, _by_rate(self.outdoor.covariance)),
            "sky": np.hypot(
                self.sky_share * _spread(self.from_out, of_sky),
                from_sky * scene.sky_spread * self.inside,
            ),
            "sun": np.hypot(self.sunshine.error * logged_sun, 0.3 * unknown_sun),
        }
        per_kelvin: dict[str, Values] = {"indoor": self.from_in[0], "outdoor": self.from_out[0]}
        if not self.inside:
            per_kelvin["reflected"] = from_sky
        elif scene.operative is not None:
            per_kelvin |= {"indoor": 0.0, "operative": self.from_in[0]}
        elif self.room is not None:
            per_kelvin |= {"indoor": self.from_in[0] - from_room, "reflected": from_room}

        if self.inside:
            air, share, radiant = scene.indoor, self.room_share, self.room_by_air + self.room_offset
            convective, radiative, gain = self.convective_in, self.radiative_in, self.from_in[0]
        else:
            air, share, radiant = (
                scene.outdoor,
                self.sky_share,
                np.full(self.count, scene.outdoor + scene.sky),
            )
            convective, radiative, gain = self.convective_out, self.radiative_out, self.from_out[0]
        steady_in = scene.indoor + self.room_share * self.usual_room
        steady_out = scene.outdoor + self.sky_share * scene.sky
        return Expectation(
            surface=shaded + logged_sun + unknown_sun + shift,
            unknown_past=unknown_past,
            if_unusual=self._if_unusual(np.hypot(indoor, unknown_past["outdoor"])),
            per_kelvin=per_kelvin,
            per_flux=gain / (convective + radiative),
            h_convective=convective,
            h_radiative=radiative,
            radiant=radiant,
            operative=air + share * (radiant - air),
            steady_operative=steady_in if self.inside else steady_out,
            steady_surface=self.from_in[0] * steady_in + self.from_out[0] * steady_out,
            evidence=evidence,
        )

    def _if_unusual(self, by_air: Floats) -> tuple[Floats, ...]:
        """`by_air` is the standard uncertainty that the airs' past leaves."""
        history, beam, now = self.scene.history, self.sunshine.beam, np.zeros(1)
        if not (doubt := past.doubt(history, self.scene.time)):
            return ()
        drawn = self._sun(beam, now)[0] * self._sunny
        facing_the_sun = self._sun(beam[:, [np.argmax(beam.sum(axis=0))]], now)[0]
        dull, sunny = (doubt * (seen * facing_the_sun - drawn) for seen in _SUN_SEEN[history.sunny])
        return dull - by_air, sunny + by_air

    def _indoor_doubt(self, from_room: Floats) -> tuple[Values, Floats, Floats]:
        """What the room's unknown past does to the surface: a shift, a spread, and each wall's evidence.

        A measured radiant temperature tells of that past: surfaces warmer than the air were left by a warmer room.
        """
        covariance = _by_rate(self.indoor.covariance)
        if self.room is None:
            return 0.0, _spread(self.from_air, covariance), np.zeros(self.count)
        of_follows = covariance @ self.follows
        room, both = _per_wall(self.follows, of_follows), _per_wall(self.from_air, of_follows)
        spread = self.room_spread / (1.0 if self.scene.operative is None else 0.7)
        total = room + _ROOM_SPREAD**2 + spread**2
        # Of the surface less what the room's measured surfaces explain: its variance, and what it shares with them.
        shared = both - from_room * room
        own = _per_wall(self.from_air, covariance @ self.from_air) - from_room * (both + shared)
        surprise = np.clip((self.room_offset - _USUAL_ROOM) / np.sqrt(total), -2.5, 2.5)
        left = np.maximum(own - shared**2 / total, 0)
        return shared / np.sqrt(total) * surprise, np.sqrt(left), -(surprise**2 + np.log(total)) / 2


def _shifted(values: Floats, earlier: Floats) -> Floats:
    """(age, moment): values by age, as they stood so many hours before."""
    if not earlier.any():
        return values[:, None]
    return np.asarray(np.interp(past.AGES[:, None] + earlier, past.AGES, values))
