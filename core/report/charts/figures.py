"""Line charts and the Monte Carlo distribution, for print."""

import numpy as np
from matplotlib.figure import Figure

from thermou.core import units
from thermou.core.analysis.distribution import Distribution
from thermou.core.report.charts import style
from thermou.core.report.charts.curves import Curves
from thermou.core.units import UnitSystem

_CROWD = "#b4bbc5"
_MOST_IN_LEGEND = 12


def curves_figure(chart: Curves) -> Figure:
    figure = style.new_figure(style.TEXT_WIDTH_MM, 120)
    axes = style.styled(figure.add_subplot(), chart.x_label, chart.y_label)
    coloured = [curve for curve in chart.curves if curve.colour is not None]
    named = sorted(coloured, key=lambda curve: curve.line == "thin")[:_MOST_IN_LEGEND]
    for curve in chart.curves:
        axes.plot(
            chart.x,
            curve.y,
            color=_CROWD if curve.colour is None else style.SERIES[curve.colour],
            linewidth=1.8 if curve.line == "bold" else 0.8,
            linestyle="--" if curve.line == "dashed" else "-",
            zorder=2 + (curve.colour is not None) + (curve.line == "bold"),
            label=style.plain(curve.name) if curve in named else None,
        )
    if others := len(chart.curves) - len(coloured):
        axes.plot(
            [], [], color=_CROWD, linewidth=0.8, label=f"{others} {'other ' if named else ''}correlations"
        )
    if chart.level:
        axes.axhline(chart.level.value, color=style.BAD, linewidth=1, linestyle="--", label=chart.level.label)
    if chart.place:
        axes.axvline(
            chart.place.value, color=style.INK, linewidth=0.8, linestyle=":", label=chart.place.label
        )
    axes.set(xlim=(0, chart.x[-1]), ylim=chart.y_range)
    style.legend_below(figure, 3 if len(named) > 2 else 2)
    return figure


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
