import imagecodecs
import numpy as np
import pytest
import tifffile

from support.cameras import TIME, flir_jpeg
from support.cameras_other import npy
from support.cameras_reading import SCENE, assert_shows
from thermou.core.thermograms.reading import read_thermogram
from thermou.core.thermograms.thermogram import CameraSettings

FACADE = SCENE.copy()
FACADE[0] = FACADE[:, 0] = FACADE[:, -1] = FACADE[9, 9] = np.nan
FACADE[1, 1:-1] = -55


@pytest.fixture
def image(tmp_path):
    (tmp_path / "wall.jpg").write_bytes(flir_jpeg(FACADE))
    return tmp_path / "wall.jpg"


@pytest.mark.parametrize(
    ("name", "load"),
    [
        ("a.csv", lambda path: np.loadtxt(path, delimiter=",")),
        ("a.TIFF", tifffile.imread),
        ("a.NPY", np.load),
    ],
)
def test_values_read_back_here_and_elsewhere(image, cli, name, load):
    target = image.with_name(name)
    assert cli("export", image, "-o", target).exit_code == 0
    np.testing.assert_allclose(load(target), FACADE, atol=0.01)
    assert_shows(read_thermogram(target), read_thermogram(image).temperatures(), 1e-4)


def test_a_tiff_carries_the_settings_that_made_it(image, cli):
    target = image.with_name("a.tif")
    cli("export", image, "-o", target, "--emissivity", 0.9, "--reflected", -7.5)
    again = read_thermogram(target)
    assert_shows(again, read_thermogram(image).temperatures(CameraSettings(0.9, -7.5)), 1e-4)
    assert (again.stored, again.time, again.camera) == (CameraSettings(0.9, -7.5), TIME, "FLIR Simulated")
    assert again.findings == ()


def test_a_png_is_coloured_and_sky_is_not_shown_as_cold(image, cli):
    cli("export", image, "-o", image.with_name("a.png"), "--palette", "grey")
    picture = imagecodecs.png_decode(image.with_name("a.png").read_bytes()).astype(int)
    assert picture.shape == (24, 32, 3)
    assert picture[2, 1].max() < 20 < 235 < picture[-1, -2].min()
    assert picture[1, 5].min() > 90


def test_the_input_is_never_overwritten(tmp_path, cli):
    path = tmp_path / "wall.npy"
    path.write_bytes(npy(SCENE + 273.15))
    (tmp_path / "sub").mkdir()
    result = cli("export", path, "-o", tmp_path / "sub" / ".." / "wall.npy")
    assert (result.exit_code, "its own input" in result.stderr) == (1, True)
    assert path.read_bytes() == npy(SCENE + 273.15)


def test_failures_leave_nothing_behind(image, cli):
    assert cli("export", image, "-o", image.with_name("a.gif")).exit_code == 2
    assert "cannot be written" in cli("export", image, "-o", image.parent / "gone" / "a.csv").stderr
    assert cli("export", image, "-o", image.with_name("a.csv"), "--frame", 1).exit_code == 1
    assert list(image.parent.iterdir()) == [image]


def test_findings_are_passed_on(tmp_path, cli_json):
    (tmp_path / "a.npy").write_bytes(npy(SCENE))
    written = cli_json("export", tmp_path / "a.npy", "-o", tmp_path / "a.csv", "--emissivity", 0.8)
    assert [finding["code"] for finding in written["findings"]] == ["unit-assumed", "correction-not-applied"]
