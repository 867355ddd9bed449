import numpy as np
import pytest

from support.hmeters import admittance, hmeter_record
from thermou.core.analysis.hmeter import TAPE, analyse_hmeter
from thermou.core.findings import InputError


def codes(result):
    return {finding.code for finding in result.findings}


@pytest.mark.parametrize("period", [30, 300])
def test_a_clean_record_gives_the_fourier_bin_and_the_cover_comes_off(period):
    record = hmeter_record(9, period, 6 * period, step=1, noise=0)
    bins = np.fft.rfft(record[1:])[:, 6]
    result = analyse_hmeter(*record)
    assert result.h == pytest.approx((bins[0] / bins[1]).real, rel=1e-3)
    assert result.phase_deg == pytest.approx(np.degrees(np.angle(admittance(9, period))), abs=0.05)
    assert (result.amplitude, result.period_s) == pytest.approx((0.4, period), rel=1e-3)
    assert analyse_hmeter(*record, cover=TAPE).h == pytest.approx(9, rel=1e-3)


@pytest.mark.parametrize(("h", "period", "step"), [(7.5, 300, 1), (9, 437, 5), (20, 960, 30)])
def test_noisy_drifting_records(h, period, step):
    result = analyse_hmeter(*hmeter_record(h, period, 21.4 * period, step, seed=step), cover=TAPE)
    assert result.h == pytest.approx(h, rel=0.02)
    assert result.period_s == pytest.approx(period, rel=0.005)
    assert (result.verdict, result.findings) == ("usable", ())


def test_noise_follows_the_papers_equation():
    result = analyse_hmeter(*hmeter_record(duration=60000))
    expected = np.hypot(0.3, abs(admittance(7.5, 300)) * 0.02) * np.sqrt(2 / 900) / 0.4
    assert np.median(result.windows.noise) == pytest.approx(expected, rel=0.1)
    assert result.windows.h.std() == pytest.approx(expected, rel=0.3)


def test_h_over_time_with_a_pause_and_missing_rows():
    parts = [
        hmeter_record(h, duration=6000, amplitude=a, noise=0) for h, a in ((7.5, 0.4), (7.5, 0), (9, 0.4))
    ]
    _, flux, temperature = np.hstack(parts) + np.random.default_rng(0).normal(0, 0.01, (3, 9000))
    flux[::7] = np.nan
    times = np.datetime64("2026-01-01") + np.arange(9000) * np.timedelta64(2, "s")
    result = analyse_hmeter(times, flux, temperature, cover=TAPE)
    assert result.windows.h[[0, -1]] == pytest.approx([7.5, 9], rel=0.01)
    assert not np.any((result.windows.times > times[4000]) & (result.windows.times < times[5000]))
    assert "h-varies" in codes(result)


def test_a_square_wave_beside_a_larger_slow_swing():
    seconds = np.arange(0, 40000, 2.0)
    square, slow = 0.3 * np.sign(np.sin(2 * np.pi * (seconds + 1) / 360)), np.sin(2 * np.pi * seconds / 7200)
    result = analyse_hmeter(seconds, 8 * square - 2 * slow, 20 + square + slow)
    assert (result.period_s, result.h) == pytest.approx((360, 8), rel=0.01)


def test_a_reversed_flux_is_turned():
    seconds, flux, temperature = hmeter_record()
    result = analyse_hmeter(seconds, -flux, temperature, cover=TAPE)
    assert (result.h, codes(result)) == (pytest.approx(7.5, rel=0.02), {"flux-reversed"})


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"period": 120}, "short-period"),
        ({"amplitude": 1}, "large-amplitude"),
        ({"duration": 1000}, "few-periods"),
    ],
)
def test_conditions(options, code):
    result = analyse_hmeter(*hmeter_record(**options), cover=TAPE)
    assert (result.verdict, codes(result)) == ("indicative", {code})
    assert result.h == pytest.approx(7.5, rel=0.04)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("period", [None, 300])
def test_no_excitation_gives_no_h(seed, period):
    seconds, flux, temperature = hmeter_record(amplitude=0, seed=seed, noise=seed > 0)
    walk = np.random.default_rng(seed).normal(0, 0.01, seconds.size).cumsum() * (seed % 2)
    result = analyse_hmeter(seconds, flux + 5 * walk, temperature + walk, period=period)
    assert (result.h, result.verdict) == (None, "inconclusive")
    assert "no-excitation" in codes(result)


def test_a_wrong_period_is_pointed_out():
    assert "other-period" in codes(analyse_hmeter(*hmeter_record(), period=100))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"period": 3}, "too few"),
        ({"period": 6000}, "too short"),
        ({"periods": 0}, "from 1"),
        ({"end": 9}, "12 rows"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(InputError, match=message):
        analyse_hmeter(*hmeter_record(), **options)
