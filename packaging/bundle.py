"""Builds the stand-alone application for this system into dist/ThermoU, and tries it."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

PACKAGING = Path(__file__).resolve().parent
ROOT = PACKAGING.parent
BUILD, APPLICATION = ROOT / "build" / "bundle", ROOT / "dist" / "ThermoU"
PYTHON = BUILD / "venv" / ("Scripts" if os.name == "nt" else "bin") / "python"
INTEGRATION = {
    "linux": ("install.sh", "thermou.desktop", "thermou-mime.xml"),
    "win32": ("associate.cmd",),
}
DRAW_ICON = """
import sys
from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader
reader = QImageReader(sys.argv[1])
reader.setScaledSize(QSize(512, 512))
sys.exit(not reader.read().save(sys.argv[2]))
"""


def run(*command: object, cwd: Path = ROOT, **environment: str) -> None:
    subprocess.run(list(map(str, command)), cwd=cwd, env=os.environ | environment, check=True)


def build() -> None:
    """From an environment of its own: PyInstaller cannot follow an editable install."""
    run(sys.executable, "-m", "venv", BUILD / "venv")
    shutil.rmtree(ROOT / "build" / "lib", ignore_errors=True)  # setuptools would ship deleted modules from it
    pins = ["-c", PACKAGING / "constraints.txt"] if sys.version_info[:2] == (3, 11) else []
    run(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *pins, ".[bundle]")
    svg, icon = ROOT / "resources" / "thermou.svg", BUILD / "thermou.png"
    run(PYTHON, "-c", DRAW_ICON, svg, icon)
    places = "--workpath", BUILD / "work", "--distpath", APPLICATION.parent
    options = "--noconfirm", "--clean", "--log-level", "WARN"
    run(
        PYTHON,
        "-m",
        "PyInstaller",
        *options,
        *places,
        PACKAGING / "thermou.spec",
        cwd=BUILD,
        THERMOU_ICON=str(icon),
    )
    for file in (ROOT / "LICENSE", svg, *(PACKAGING / name for name in INTEGRATION.get(sys.platform, ()))):
        shutil.copy(file, APPLICATION)


def strip_symbols() -> None:
    """Only from these: strip damages the libraries that wheels have patched."""
    if sys.platform == "linux" and shutil.which("strip"):
        patterns = ("libpython*", "python3*/lib-dynload/*.so", "kiwisolver/*.so", "typst/*.so")
        run(
            "strip",
            "--strip-unneeded",
            *(file for each in patterns for file in APPLICATION.glob(f"_internal/{each}")),
        )


def try_it() -> None:
    with tempfile.TemporaryDirectory(prefix="essai été ") as name:
        folder, thermou = Path(name), APPLICATION / "thermou"
        run(thermou, "demo", "démo.thermou", "--no-window", cwd=folder, THERMOU_HOME=name)
        for suffix in ("pdf", "docx", "xlsx"):
            run(thermou, "report", "démo.thermou", "-o", f"démo.{suffix}", cwd=folder, THERMOU_HOME=name)


if __name__ == "__main__":
    build()
    strip_symbols()
    try_it()
    size = sum(
        file.stat().st_size for file in APPLICATION.rglob("*") if file.is_file() and not file.is_symlink()
    )
    print(f"Built {APPLICATION}: {size / 1e6:.0f} MB.")
