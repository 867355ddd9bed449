"""The look of printed charts. Nothing here touches pyplot or rcParams, so any thread may draw."""

import io
import os
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

from thermou.core.files import replacing
from thermou.core.findings import InputError

FONT = "DejaVu Sans"
FONT_SIZE = 8.0
TEXT_WIDTH_MM = 170.0
"""Of an A4 page with 20 mm margins."""

INK, MUTED, GRID, BAND = "#1c2128", "#5d6673", "#dfe3e8", "#f1f3f6"
ACCENT, SELECTED = "#1565c0", "#d6e6fa"
GOOD, CAUTION, BAD = "#1a7f37", "#96610a", "#c62828"
SERIES = (ACCENT, "#d95f02", "#1b9e77", "#8e44ad", "#c2185b", "#7a6a00")

_MM_PER_INCH = 25.4


def new_figure(width_mm: float, height_mm: float) -> Figure:
    """White, and laid out so that no label is clipped. Pass each of its axes to `styled`."""
    size = width_mm / _MM_PER_INCH, height_mm / _MM_PER_INCH
    return Figure(figsize=size, facecolor="white", layout="constrained")


def styled(axes: Axes, x_label: str = "", y_label: str = "", title: str = "") -> Axes:
    """Light axes with a grid. The labels are shown as they are written."""
    axes.set_facecolor("white")
    axes.set_axisbelow(True)
    axes.grid(color=GRID, linewidth=0.5)
    for side, spine in axes.spines.items():
        spine.set(visible=side in ("left", "bottom"), color=MUTED, linewidth=0.6)
    axes.tick_params(labelsize=FONT_SIZE, labelcolor=INK, color=MUTED, width=0.6, length=2.5)
    axes.set_xlabel(plain(x_label), fontsize=FONT_SIZE, color=INK)
    axes.set_ylabel(plain(y_label), fontsize=FONT_SIZE, color=INK)
    if title:
        axes.set_title(plain(title), fontsize=FONT_SIZE + 1, color=INK, fontweight="bold", loc="left")
    return axes


def legend_below(figure: Figure, columns: int, **options: Any) -> None:
    """Of every labelled artist, or of the `handles` given."""
    figure.legend(
        loc="outside lower center",
        ncols=columns,
        frameon=False,
        fontsize=FONT_SIZE,
        title_fontsize=FONT_SIZE,
        labelcolor=INK,
        **options,
    )


@cache
def _glyphs() -> frozenset[int]:
    font = FT2Font(str(Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")))
    return frozenset(font.get_charmap())


def plain(text: str) -> str:
    """A user's text for any label: never mathtext, and with a mark for each letter that the font lacks."""
    known = _glyphs()
    shown = "".join(c if c == "\n" or ord(c) in known else " " if c.isspace() else "�" for c in text)
    return shown.replace("$", r"\$")


def _rendered(figure: Figure, kind: str, **options: Any) -> bytes:
    for text in figure.findobj(Text):  # whatever the user's own matplotlibrc says
        text.set_fontfamily(FONT)
        text.set_usetex(False)
    data = io.BytesIO()
    figure.savefig(data, format=kind, facecolor="white", transparent=False, **options)
    return data.getvalue()


def svg_bytes(figure: Figure) -> bytes:
    return _rendered(figure, "svg", metadata={"Date": None, "Creator": None})


def png_bytes(figure: Figure, dpi: int = 200) -> bytes:
    return _rendered(figure, "png", dpi=dpi, metadata={"Software": None})


def save_figure(figure: Figure, path: str | os.PathLike[str]) -> None:
    """As PNG or SVG, by the path's ending."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".png", ".svg"):
        raise InputError(f"{path}: a picture of a plot ends in .png or .svg.")
    data = png_bytes(figure, dpi=300) if suffix == ".png" else svg_bytes(figure)
    with replacing(path) as draft:
        draft.write_bytes(data)
