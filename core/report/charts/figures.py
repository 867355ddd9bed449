"""Line charts and the Monte Carlo distribution, for print."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from thermou.core import units
from thermou.core.analysis.distribution import Distribution
from thermou.core.report.charts import style
from thermou.core.report.charts.curves import AGREEING, Curves
from thermou.core.report.charts.scales import AGREES
from thermou.core.units import UnitSystem

_CROWD = "#b4bbc5"
_MOST_NAMED = 25


def curves_figure(chart: Curves) -> Figure:
    figure = style.new_figure(style.TEXT_WIDTH_MM, 120)
    axes = style.styled(figure.add_subplot(), chart.x_label, chart.y_label)
    for curve in chart.curves:
        axes.plot(
            chart.x,
            curve.y,
            color=_CROWD if curve.colour is None else style.SERIES[curve.colour],
            linewidth=1.8 if curve.line == "bold" else 0.8,
            linestyle="--" if curve.line == "dashed" else "-",
            zorder=2 + (curve.colour is not None) + (curve.line == "bold"),
            label=style.plain(curve.name) if curve.line != "thin" else None,
        )
    crowd = [curve.colour for curve in chart.curves if curve.line == "thin"]
    if AGREEING in crowd:
        axes.plot([], [], color=style.SERIES[AGREEING], linewidth=0.8, label=AGREES)
    if len(crowd) > _MOST_NAMED:
        axes.plot([], [], color=_CROWD, linewidth=0.8, label="One line for each correlation")
    elif crowd:
        _name_ends(axes, chart)
    if chart.level:
        axes.axhline(chart.level.value, color=style.BAD, linewidth=1, linestyle="--", label=chart.level.label)
    if chart.place:
        axes.axvline(
            chart.place.value, color=style.INK, linewidth=0.8, linestyle=":", label=chart.place.label
        )
    axes.set(xlim=(0, chart.x[-1]), ylim=chart.y_range)
    if axes.get_legend_handles_labels()[0]:
        style.legend_below(figure, 3)
    return figure


def _name_ends(axes: Axes, chart: Curves) -> None:
    """Evenly spread beside the plot, each with a line to its curve."""
    ranked = sorted(chart.curves, key=lambda curve: curve.y[-1])
    for curve, height in zip(ranked, np.linspace(0.12, 0.98, len(ranked)), strict=True):
        axes.annotate(
            style.plain(curve.name),
            (chart.x[-1], curve.y[-1]),
            (1.06, height),
            textcoords="axes fraction",
            va="center",
            fontsize=style.FONT_SIZE - 1,
            color=style.INK if curve.colour is None else style.SERIES[curve.colour],
            arrowprops={"arrowstyle": "-", "color": _CROWD, "linewidth": 0.4, "relpos": (0, 0.5)},
        )


def distribution_figure(result: Distribution, system: UnitSystem = "si") -> Figure:
    unit, value = units.U_VALUE.unit(system), result.estimate
    figure = style.new_figure(style.TEXT_WIDTH_MM, 90)
    axes = style.styled(figure.add_subplot(), f"U, {unit.symbol}", "Share of the draws, %")
    low, high = np.array(value.interval) * unit.factor
    axes.axvspan(low, high, color=style.SELECTED, zorder=0, label=f"95 %: {unit.span(value.interval)}")
    axes.stairs(result.shares, result.edges * unit.factor, fill=True, color=style.ACCENT)
    axes.axvline(unit.from_si(value.u), color=style.INK, label=f"U = {unit.rounded(value.u, value.interval)}")
    style.legend_below(figure, 2)
    return figure
