"""How much stock is removed, and how fast: the lattice's points, each with the time at which it is cut."""

import numpy as np

from camgen.geometry.vectors import Floats
from camgen.model.report import Report
from camgen.verify.body import END_MILLS, sections
from camgen.verify.checks import removal_report
from camgen.verify.turned.cloud import NEVER
from camgen.verify.turned.stock import Stock

WINDOW_POINTS = 400  # the rate is averaged over the time that so many take; fewer would show their scatter


def removal(stock: Stock, seconds: Floats) -> Report:
    trace, cell = stock.trace, stock.pitch**3
    minutes = seconds[trace.cuts.move] * trace.shares / 60
    begins = np.cumsum(minutes) - minutes
    rates, milling_rates = [0.0], [0.0]
    for tool, strokes in trace.cuts_by_tool:
        points = np.flatnonzero(np.isin(stock.cut_at, strokes.rank[minutes[strokes.rank] > 0]))
        ranks = stock.cut_at[points]
        shares = trace.cuts.entries(sections(tool)[0], stock.points[points], ranks)
        rates.append(cell * _peak(np.sort(begins[ranks] + minutes[ranks] * shares)))
        if tool.kind in END_MILLS:
            milling_rates.append(rates[-1])
    return removal_report(cell * int((stock.cut_at < NEVER).sum()), max(rates), max(milling_rates))


def _peak(times: Floats) -> float:
    """Points a minute, over the quickest window."""
    window = min(WINDOW_POINTS, len(times) // 2)
    shortest = float((times[window:] - times[:-window]).min()) if window else 0.0
    return window / shortest if shortest else 0.0
