"""Charts on one page, with a report's figures beside them and its failed checks below."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from camgen.export import lettering, style
from camgen.export.faults import fault_lines, list_faults, list_height
from camgen.export.page import MARGIN, ROW, Box, Page, new_page
from camgen.geometry.vectors import Floats
from camgen.model.design import Chart, Series
from camgen.model.keys import Units
from camgen.model.report import Report

_WIDTH = 18.0
_TABLE_WIDTH = 4.7
_TOP = 1.6
_PANEL_HEIGHT = 2.7
_BELOW_PANEL = 1.5  # ticks, the axis's label, the legend and the next title
_BESIDE_PANEL = 1.0
_BESIDE_NAMES = 2.5
_ONE_COLUMN_UP_TO = 2  # charts
_HEADROOM = 0.08  # of the curves' range
_LEAST_RANGE = 1e-3  # a curve that varies less is drawn flat, and not as its rounding noise
_LEGEND_DROP = 0.58
_COLOURS = (style.BLUE, "#d9730d", style.GOOD, "#7d4fa8", "#1793a3", "#8a5a2b")


def charts_png(
    charts: Sequence[Chart], title: str, report: Report, *, units: Units = Units.MM, subtitle: str = ""
) -> bytes:
    """A panel for each chart, in reading order. The table has as many of the figures as fit."""
    columns = 1 if len(charts) <= _ONE_COLUMN_UP_TO else 2
    height = _TOP + math.ceil(len(charts) / columns) * (_PANEL_HEIGHT + _BELOW_PANEL) - MARGIN
    room = _WIDTH - MARGIN - (_TABLE_WIDTH + MARGIN if report.figures else 0)
    listed = fault_lines(report.errors, _WIDTH)
    with new_page(_WIDTH, height + list_height(listed)) as page:
        badge = ("Passes its checks", style.GOOD) if report.ok else ("Fails its checks", style.BAD)
        page.heading(title, subtitle, badge if report.checks else None)
        for place, chart in enumerate(charts):
            row, column = divmod(place, columns)
            beside = _BESIDE_NAMES if chart.names else _BESIDE_PANEL
            top, width = row * (_PANEL_HEIGHT + _BELOW_PANEL), room / columns
            _draw(page, Box(column * width + beside, _TOP + top, width - beside, _PANEL_HEIGHT), chart)
        rows = [lettering.figure_row(figure, units) for figure in report.figures]
        page.table(room + MARGIN, _TOP, "Key figures", rows[: int((height - _TOP - MARGIN) / ROW)])
        list_faults(page, listed)
        return page.png()


def _draw(page: Page, box: Box, chart: Chart) -> None:
    axes = page.panel(box, chart.title)
    axes.grid(axis="x" if chart.names else "both", color=style.RULE, linewidth=0.4)
    axes.set_axisbelow(True)
    axes.ticklabel_format(useOffset=False)
    if chart.names:
        _draw_named(axes, chart)
    else:
        _draw_curves(axes, chart)
    if any(series.label for series in chart.series):
        anchor = (0, -_LEGEND_DROP / box.height)
        axes.legend(loc="upper left", bbox_to_anchor=anchor, ncols=4, fontsize=10, columnspacing=1)


def _draw_curves(axes: Axes, chart: Chart) -> None:
    solid = [series for series in chart.series if not series.dashed]
    for place, series in enumerate(solid):
        colour = _COLOURS[place % len(_COLOURS)]
        if series.bars:
            axes.stairs(series.y, series.x, fill=True, color=colour, alpha=0.6, label=series.label)
        else:
            axes.plot(series.x, _finite(series.y), color=colour, linewidth=1.5, label=series.label)
    for series in chart.series:
        if series.dashed:
            look = {"color": style.INK, "linewidth": 0.9, "linestyle": (0, (4, 3))}
            axes.plot(series.x, _finite(series.y), label=series.label, **look)  # type: ignore[arg-type]
    axes.set(xlabel=chart.x_label, ylabel=chart.y_label)
    places = np.concatenate([series.x for series in chart.series])
    if np.ptp(places) > 0:
        axes.set_xlim(places.min(), places.max())
    _scale(axes, chart.y_range, chart.series)


def _scale(axes: Axes, given: tuple[float, float] | None, series: Sequence[Series]) -> None:
    values = np.array(given) if given else np.concatenate([each.y for each in series])
    values = values[np.isfinite(values)]
    if not len(values):
        axes.set_yticks([])
        axes.text(0.5, 0.5, "No values", ha="center", color=style.MUTED, transform=axes.transAxes)
        return
    low, high = float(values.min()), float(values.max())
    spare = _HEADROOM * (high - low if high - low > _LEAST_RANGE else max(abs(high), 1))
    axes.set_ylim(0 if any(each.bars for each in series) else low - spare, high + spare)


def _draw_named(axes: Axes, chart: Chart) -> None:
    thickness = 0.8 / len(chart.series)
    rows = np.arange(len(chart.names))
    for place, series in enumerate(chart.series):
        middles = rows - 0.4 + thickness * (place + 0.5)
        axes.barh(middles, series.y, thickness, color=_COLOURS[place % len(_COLOURS)], label=series.label)
    axes.set_yticks(rows, chart.names, fontsize=10)
    axes.set(xlabel=chart.y_label, ylim=(len(rows) - 0.5, -0.5))


def _finite(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, np.nan)
