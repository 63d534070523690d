"""How much stock is removed, and how fast: the lattice's points, counted stroke by stroke."""

import numpy as np

from camgen.geometry.vectors import Floats, Ints
from camgen.model.report import Figure
from camgen.verify.body import END_MILLS
from camgen.verify.turned.cloud import NEVER
from camgen.verify.turned.stock import Stock

WINDOW_POINTS = 400  # the rate is averaged over the time that so many take; fewer would show their scatter


def removal_figures(stock: Stock, seconds: Floats) -> tuple[Figure, ...]:
    trace, cell = stock.trace, stock.pitch**3
    taken = np.bincount(stock.cut_at[stock.cut_at < NEVER], minlength=len(trace.cuts))
    minutes = seconds[trace.cuts.move] * trace.shares / 60
    mills = [tool.number for tool in trace.tools if tool.kind in END_MILLS]
    milling = np.isin(trace.table.tool[trace.cuts.move], mills)
    rates = [cell * _peak(taken * (own & (minutes > 0)), minutes) for own in (milling, ~milling)]
    return (
        Figure("removed_volume", cell * float(taken.sum()), "mm³", "stock removed"),
        Figure("peak_removal_rate", max(rates), "mm³/min", "peak removal rate"),
        Figure("peak_milling_rate", rates[0], "mm³/min", "peak removal rate of end mills"),
    )


def _peak(taken: Ints, minutes: Floats) -> float:
    """Points a minute, over the quickest window that begins with a stroke."""
    rows = np.flatnonzero(taken)
    if not len(rows):
        return 0.0
    taken, ends, minutes = taken[rows], np.cumsum(minutes)[rows], minutes[rows]
    total = np.cumsum(taken)
    window = min(WINDOW_POINTS, total[-1])
    goals = total - taken + window
    first = np.flatnonzero(goals <= total[-1])
    last = np.searchsorted(total, goals[first])
    reached = ends[last] - minutes[last] * (total[last] - goals[first]) / taken[last]
    return float(window / (reached - (ends - minutes)[first]).min())
