import csv
from datetime import datetime

import numpy as np
import pandas as pd
import pytest

from thermou.core.findings import NeedsChoice
from thermou.core.logs.options import LogOptions
from thermou.core.logs.reading import read_log

AMBIGUOUS = "hobo_semicolon_yymmdd.txt"


def test_every_sample_has_its_listed_rows_period_and_step(samples):
    for listed in csv.DictReader((samples / "logs.csv").read_text("utf-8").splitlines()):
        options = LogOptions(date_order="ymd" if listed["file"] == AMBIGUOUS else None)
        log = read_log(samples / "logs" / listed["file"], options)
        assert log.rows == int(listed["rows"]), log.name
        if listed["step_s"]:
            assert log.step_s == float(listed["step_s"]), log.name
        if listed["start"]:
            assert (log.start.isoformat(), log.end.isoformat()) == (listed["start"], listed["end"])
        again = read_log(samples / "logs" / listed["file"], log.options)
        assert np.array_equal(again.times, log.times)
        assert [(c.name, c.mean) for c in again.channels] == [(c.name, c.mean) for c in log.channels]


def test_a_two_digit_year_across_one_midnight_is_asked(samples):
    with pytest.raises(NeedsChoice) as asked:
        read_log(samples / "logs" / AMBIGUOUS)
    assert [order for order, _ in asked.value.choices] == ["ymd", "dmy"]


def test_greenteg_roles_give_the_files_own_u(samples):
    log = read_log(samples / "logs" / "zagreb_greenteg_wall_d123.csv")
    flux, indoor, outdoor, flag = (
        log.with_role(role)[0].values for role in ("flux", "indoor", "outdoor", "analysis-period")
    )
    assert flux[flag == 1].sum() / (indoor - outdoor)[flag == 1].sum() == pytest.approx(0.601988, abs=1e-6)


def test_fahrenheit_is_converted(samples):
    path = samples / "logs" / "hobo_u23_hoboware_degF.csv"
    written = pd.read_csv(path, skiprows=1).iloc[:, 2]
    np.testing.assert_allclose(read_log(path).channel("Temp").values, (written - 32) * 5 / 9)


def test_labview_times_come_from_the_segment_header(samples):
    log = read_log(samples / "logs" / "labview_short.lvm")
    assert log.start == datetime(2013, 2, 19, 9, 51, 40, 727189)
    assert log.seconds[-1] == pytest.approx(9 * 3.90625e-5, abs=1e-6)
    assert log.channel(2).values[0] == 0.914018
