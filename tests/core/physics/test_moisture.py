import psychrolib
import pytest

from thermou.core.physics import moisture

psychrolib.SetUnitSystem(psychrolib.SI)


@pytest.mark.parametrize("temperature", [-20, -5, 0.5, 9.3, 20, 35])
def test_saturation_pressure_agrees_with_psychrolib(temperature):
    expected = psychrolib.GetSatVapPres(temperature)
    assert moisture.saturation_pressure(temperature) == pytest.approx(expected, rel=0.006)


@pytest.mark.parametrize(("air", "humidity"), [(20, 50), (24, 70), (16, 35), (12, 25)])
def test_dew_point_and_surface_humidity_agree_with_psychrolib(air, humidity):
    dew = psychrolib.GetTDewPointFromRelHum(air, humidity / 100)
    assert moisture.critical_temperature(air, humidity, 100) == pytest.approx(dew, abs=0.03)
    vapour = psychrolib.GetVapPresFromRelHum(air, humidity / 100)
    expected = 100 * psychrolib.GetRelHumFromVapPres(air - 4, vapour)
    assert moisture.surface_humidity(air - 4, air, humidity) == pytest.approx(expected, abs=0.1)


def test_the_textbook_room():
    assert moisture.critical_temperature(20, 50, 80) == pytest.approx(12.6, abs=0.05)
    assert moisture.critical_temperature(20, 50, 100) == pytest.approx(9.3, abs=0.05)
    assert moisture.temperature_factor(12.5, 20, -5) == pytest.approx(0.70)
