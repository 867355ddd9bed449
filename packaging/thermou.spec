# PyInstaller's recipe, for Linux, Windows and macOS. packaging/bundle.py runs it.
import os
import re
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

from thermou.core.version import VERSION

ICON = os.environ["THERMOU_ICON"]
CODECS = ("_shared", "_shared_cython", "_imcd", "_jpeg8", "_ljpeg", "_jpegls", "_png", "_zlib", "_deflate", "_zstd", "_lzma", "_lerc")
UNUSED_MODULES = [
    "tkinter", "pytest", "setuptools", "IPython", "pyqtgraph.opengl", "pyqtgraph.examples",
    "PySide6.QtQml", "PySide6.QtQuick", "PySide6.QtSql", "PySide6.QtNetwork", "PySide6.QtDesigner",
]
UNUSED_FILES = (
    "Qt/translations", "PySide6/translations", "Qt6Qml", "Qt6Quick", "Qt6VirtualKeyboard", "Qt6EglFS", "egldeviceintegrations",
    "qeglfs", "qvnc", "qlinuxfb", "libqgtk3", "opengl32sw", "mpl-data/sample_data", "mpl-data/images", "cv2/data/haar",
    # What only the GTK theme above would load:
    "libgtk-3", "libgdk", "libcairo", "libpango", "libatk", "libatspi", "libepoxy", "libpixman", "libharfbuzz.",
)
SOURCES = [file for package in ("app", "core") for file in (Path(SPECPATH).parent / package).rglob("*.py")]
if not any(re.search(r"^\s*(import|from) scipy", file.read_text("utf-8"), re.MULTILINE) for file in SOURCES):
    UNUSED_MODULES.append("scipy")  # pandas and pyqtgraph would pull it in, but can do without

analysis = Analysis(
    [str(Path(SPECPATH).parent / "app" / "__main__.py")],
    datas=collect_data_files("thermou.resources"),
    hiddenimports=[
        *collect_submodules("thermou.app"),
        *collect_submodules("thermou.core"),
        *(f"imagecodecs.{codec}" for codec in CODECS),
        "matplotlib.backends.backend_agg",
        "matplotlib.backends.backend_svg",
    ],
    hooksconfig={"matplotlib": {"backends": ["Agg", "SVG"]}},
    excludes=UNUSED_MODULES,
)


def used(entries):
    return [entry for entry in entries if not any(part in entry[0].replace("\\", "/") for part in UNUSED_FILES)]


# python-docx finds its templates through docx/parts/.., so that folder must exist.
placeholder = [("docx/parts/folder.txt", str(Path(SPECPATH).parent / "LICENSE"), "DATA")]
code = PYZ(analysis.pure)


def program(name, console):
    icon = None if sys.platform == "linux" else ICON
    return EXE(code, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon)


programs = [program("thermou", console=True)]
if sys.platform != "linux":  # there, a program either has a console or has none
    programs.append(program("thermou-window", console=False))
folder = COLLECT(*programs, used(analysis.binaries), used(analysis.datas), placeholder, name="ThermoU")

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="ThermoU.app",
        icon=ICON,
        version=VERSION,
        info_plist={
            "CFBundleExecutable": "thermou-window",
            "CFBundleDocumentTypes": [
                {"CFBundleTypeName": "ThermoU survey", "CFBundleTypeRole": "Editor", "CFBundleTypeExtensions": ["thermou"]}
            ],
        },
    )
