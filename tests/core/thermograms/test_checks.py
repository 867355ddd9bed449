import numpy as np
import pytest
from scipy.integrate import quad

from support.cameras import flir_jpeg
from support.cameras_other import grid_text, new_bmt, npy
from support.cameras_reading import SCENE, assert_shows, codes, read
from thermou.core.thermograms.checks import settings_findings
from thermou.core.thermograms.thermogram import CameraSettings


def said(thermogram, **changes):
    return [finding.code for finding in settings_findings(thermogram, CameraSettings(**changes))]


def radiance(celsius):
    return quad(lambda um: um**-5 / np.expm1(14387.77 / (um * (celsius + 273.15))), 8, 14)[0]


def test_a_file_of_counts_is_corrected_without_remark():
    assert said(read(flir_jpeg(SCENE)), emissivity=0.8, distance=30) == []


def test_a_file_of_temperatures_is_corrected_approximately():
    thermogram = read(npy(SCENE), stored_emissivity=0.95, stored_reflected=20)
    assert_shows(thermogram)
    corrected = float(thermogram.temperatures(CameraSettings(0.85, -10))[0, 0])
    seen = 0.95 * radiance(SCENE[0, 0]) + 0.05 * radiance(20)
    assert 0.85 * radiance(corrected) + 0.15 * radiance(-10) == pytest.approx(seen, rel=1e-5)
    assert said(thermogram, emissivity=0.85) == said(thermogram, reflected=0) == ["approximate-correction"]
    assert said(thermogram, emissivity=0.95, reflected=20) == said(thermogram) == []
    assert said(thermogram, distance=9) == said(thermogram, humidity=90) == ["air-path-not-applied"]


@pytest.mark.parametrize("known", [{}, {"stored_emissivity": 0.95}, {"stored_reflected": 20}])
def test_without_its_original_settings_it_stays_as_exported(known):
    thermogram = read(npy(SCENE), **known)
    np.testing.assert_allclose(thermogram.temperatures(CameraSettings(0.8, 0)), SCENE, atol=1e-3)
    (finding,) = settings_findings(thermogram, CameraSettings(0.8, 0))
    assert finding.code == "correction-not-applied"
    assert all(
        word in finding.message for word in ("approximate", "--stored-emissivity", "--stored-reflected")
    )


def test_an_emissivity_of_one_needs_no_reflected_temperature():
    thermogram = read(grid_text(SCENE, ["Emissivity: 1.00"]), unit="C")
    assert_shows(thermogram)
    assert (thermogram.adjustable, codes(thermogram)) == (True, ["reflected-assumed"])


def test_the_files_own_settings_outrank_stated_ones():
    assert read(new_bmt(SCENE), stored_emissivity=0.5).stored.emissivity == 0.9


def test_scenes():
    with_flue = SCENE.copy()
    with_flue[:12] = 110
    assert codes(read(flir_jpeg(with_flue))) == []
    assert codes(read(flir_jpeg(SCENE + 95))) == ["implausible-scene"]
    assert "implausible-scene" in codes(read(flir_jpeg(SCENE * np.nan)))
    assert codes(read(flir_jpeg(SCENE - 25, calibrated_range=(-10, 150)))) == ["mostly-out-of-range"]
