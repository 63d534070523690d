"""From a program's moves to the strokes of its tools."""

from dataclasses import replace

import numpy as np

from camgen.geometry.vectors import Floats, Ints, norm
from camgen.model.errors import CannotJudge
from camgen.model.move import Plane
from camgen.model.setup import FlatSetup
from camgen.verify.arrays import steps
from camgen.verify.body import sections
from camgen.verify.flat.strokes import QUARTER, Strokes
from camgen.verify.rapids import legs, settle
from camgen.verify.table import MoveTable
from camgen.verify.trace import Trace, ranked

UPRIGHT_ARC_SAG = 1e-4  # mm; arcs under G18 and G19 become chords this close to them
STROKE_RADII = 2.0  # a stroke is at most so many tool radii long, so that its box is not much larger than it
SHORTEST_LIMIT = 4.0  # mm; but small tools need not split their moves finer than this
MOST_STROKES = 4000  # for one move; only a move far beyond any machine's travel would need more
MOST_IN_ALL = 1_500_000  # strokes; each takes some 3 kB while the stock is followed


FlatTrace = Trace[Strokes]


def trace_moves(table: MoveTable, setup: FlatSetup) -> FlatTrace:
    """Leaves out what runs above the whole set-up, and the moves of tools that the job does not list."""
    highest = max([setup.stock.solid.top, *(item.solid.top for item in setup.workholding)])
    start, end, known = settle(table, highest + 1)
    radius, slope = np.zeros(len(table)), np.zeros(len(table))
    for tool in setup.tools:
        own = table.tool == tool.number
        radius[own], slope[own] = tool.radius, sections(tool)[0].slope
    wanted = known & (radius > 0)
    longest = np.maximum(STROKE_RADII * radius, SHORTEST_LIMIT)

    def strokes(rows: Ints, first: Floats, last: Floats, sweep: Floats) -> Strokes:
        return Strokes(first[:, :3], last[:, :3], sweep, radius[rows], slope[rows], rows, rows).below(highest)

    cuts = strokes(*_feeds(table, np.flatnonzero(wanted & table.feeding), start, end, longest))
    rows = np.flatnonzero(wanted & table.rapid)
    start[:, 3] = end[:, 3] = 0.0
    leg, first, last = legs(start[rows], end[rows], setup.machine)
    piece, begin, finish = _pieces(table, rows[leg], norm(last - first) / longest[rows[leg]])
    first, way = first[piece], (last - first)[piece]
    rapids = strokes(rows[leg[piece]], first + way * begin[:, None], first + way * finish[:, None], 0 * begin)
    return Trace(table, setup.tools, *ranked(cuts, rapids), known, highest)


def during(trace: FlatTrace, stages: tuple[int, ...]) -> FlatTrace:
    cuts, rapids = (
        each[np.isin(trace.table.stage[each.move], stages)] for each in (trace.cuts, trace.rapids)
    )
    cuts, rapids = ranked(cuts, rapids)
    return replace(trace, cuts=cuts, rapids=rapids)


def _feeds(
    table: MoveTable, rows: Ints, start: Floats, end: Floats, longest: Floats
) -> tuple[Ints, Floats, Floats, Floats]:
    sweep, arc = np.abs(table.sweep[rows]), table.arc[rows]
    upright = arc & (table.axes[rows, 2] != Plane.XY.value[2])
    length = np.where(arc, table.lengths[rows], norm(end[rows] - start[rows]))
    chords = np.where(upright, np.sqrt(length * sweep / (8 * UPRIGHT_ARC_SAG)), 0.0)
    piece, begin, finish = _pieces(
        table, rows, np.maximum.reduce([length / longest[rows], sweep / QUARTER, chords])
    )
    rows, curved = rows[piece], np.flatnonzero(arc[piece])
    way = end[rows] - start[rows]
    first, last = start[rows] + way * begin[:, None], start[rows] + way * finish[:, None]
    first[curved], last[curved] = (
        table.at(rows[curved], begin[curved]),
        table.at(rows[curved], finish[curved]),
    )
    return rows, first, last, np.where(upright[piece], 0.0, table.sweep[rows] * (finish - begin))


def _pieces(table: MoveTable, rows: Ints, needed: Floats) -> tuple[Ints, Floats, Floats]:
    counts = np.clip(np.ceil(np.nan_to_num(needed) - 1e-9), 1, MOST_STROKES).astype(np.intp)
    if (last := np.searchsorted(np.cumsum(counts), MOST_IN_ALL, "right")) < len(rows):
        reason = (
            f"by here the path passes the limit of {MOST_IN_ALL:,} stretches, each up to a cutter's diameter "
            "long. Check the numbers and their units, or use a larger stepover or stepdown."
        )
        raise CannotJudge(int(table.line[rows[last]]), reason)
    return steps(counts)
