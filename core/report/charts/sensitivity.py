"""The ratios U/U1 and U/U2, and the ranked error sources."""

from collections.abc import Collection, Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from thermou.core import units
from thermou.core.analysis.sensitivity import FORMULAS, Sensitivity
from thermou.core.findings import InputError
from thermou.core.physics.outdoor import WIND_CORRELATIONS
from thermou.core.report.charts import style
from thermou.core.report.charts.scales import AGREES, ranked_shares, share_text, wind_colours, wind_key
from thermou.core.units import UnitSystem

_IDS = [correlation.id for correlation in WIND_CORRELATIONS]


def ratio_figure(
    result: Sensitivity,
    system: UnitSystem = "si",
    chosen: str | None = None,
    agreeing: Collection[str] = (),
    height_mm: float = 185.0,
) -> Figure:
    """One row for each correlation. `chosen` is shaded, and those in `agreeing` get a tick."""
    if result.ratios is None:
        raise InputError(f"There is nothing to plot. {result.sentence}")
    figure = style.new_figure(style.TEXT_WIDTH_MM, height_mm)
    rows, colours = np.arange(len(_IDS)), wind_colours(len(result.winds))
    both = figure.subplots(1, 2)
    for axes, (ratio, formula), values in zip(both, FORMULAS.items(), result.ratios, strict=True):
        style.styled(axes, ratio, title=formula)
        _draw_rows(axes, chosen, agreeing)
        axes.axvline(1, color=style.BAD, linewidth=0.8, linestyle="--")
        for column, colour in enumerate(colours):
            axes.plot(values[:, column], rows, "o", color=colour, markersize=3.2, markeredgewidth=0)
    key = wind_key(result.winds, system)
    handles = [Line2D([], [], marker="o", linestyle="", color=colour, label=text) for text, colour in key]
    title = f"Wind at the wall, {units.SPEED.unit(system).symbol}"
    title += f"      {AGREES}" if set(agreeing) & set(_IDS) else ""
    style.legend_below(figure, len(handles), handles=handles, title=title, handletextpad=0, columnspacing=0.8)
    return figure


def _draw_rows(axes: Axes, chosen: str | None, agreeing: Collection[str]) -> None:
    """Names as plain text, which costs a fraction of what as many ticks do."""
    axes.set_yticks([])
    axes.set_ylim(len(_IDS) - 0.5, -0.5)
    across = axes.get_yaxis_transform()
    shades = dict.fromkeys(range(1, len(_IDS), 2), style.BAND)
    if chosen in _IDS:
        shades[_IDS.index(chosen)] = style.SELECTED
    axes.hlines(list(shades), 0, 1, colors=list(shades.values()), transform=across, linewidth=7, zorder=0)
    for row, id in enumerate(_IDS):
        axes.text(
            -0.015,
            row,
            f"✓ {id}" if id in agreeing else id,
            transform=across,
            ha="right",
            va="center_baseline",
            fontsize=6.5,
            color=style.GOOD if id in agreeing else style.INK,
            fontweight="bold" if id == chosen else "normal",
            in_layout=row == len(_IDS) - 1 or id in agreeing or id == chosen,
        )


def budget_figure(
    budget: Mapping[str, float], title: str = "", width_mm: float = style.TEXT_WIDTH_MM
) -> Figure:
    """`budget` is a `UValue`'s. Sources that add nothing are left out."""
    ranked = ranked_shares(budget)
    shares = list(ranked.values())
    figure = style.new_figure(width_mm, 16 + 5.5 * max(len(ranked), 3) + (6 if title else 0))
    axes = style.styled(figure.add_subplot(), "Share of the variance of U, %", title=title)
    bars = axes.barh(range(len(ranked)), shares, height=0.65, color=style.ACCENT)
    axes.bar_label(bars, list(map(share_text, shares)), padding=3, fontsize=style.FONT_SIZE, color=style.INK)
    axes.set_yticks(range(len(ranked)), list(ranked))
    axes.set(xlim=(0, 1.12 * max(shares, default=100)), ylim=(max(len(ranked), 1) - 0.4, -0.6))
    axes.grid(False, axis="y")
    return figure
