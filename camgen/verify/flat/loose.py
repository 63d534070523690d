"""Slugs and parts that come free under the cutter.

Each node of a grid has the moment at which it is cut through. It is held for as long as some way over uncut
nodes leads to workholding that grips. A node that outlasts its hold is a suspect, and the stock's outline at
that moment, as polygons, decides.
"""

from collections.abc import Iterator

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from camgen.geometry.vectors import Bools, Floats
from camgen.model.part import FlatPart
from camgen.model.setup import FlatSetup
from camgen.verify.arrays import steps
from camgen.verify.body import end_radius
from camgen.verify.findings import Finding
from camgen.verify.flat.stock import Grid, StockHistory, plan_of
from camgen.verify.flat.strokes import Strokes
from camgen.verify.flat.tracing import FlatTrace

FOIL = 0.02  # mm; a thinner floor holds nothing
CHIP = 1.0  # mm; a piece that is nowhere wider than this is a chip
NODE_SPACING = 0.7  # mm; so that every piece wider than a chip has a node in it
GRIP = 0.05  # mm; workholding this near the stock touches it
OUTLINE_SAG = 0.005  # mm; of the polygons
TAB_HOLDS = 0.75  # share of a tab's height that must be left, over the middle half of its width


def loose_finding(trace: FlatTrace, stock: StockHistory, setup: FlatSetup) -> Finding | None:
    """The first piece to come free. Its value is the piece's area in plan."""
    z = stock.bottom + FOIL
    through = stock.cuts.below(z)
    if not len(through):
        return None
    grid = Grid.over(stock.plan.bounds, NODE_SPACING)
    x, y = grid.centres(np.arange(len(grid)))
    lasts = np.where(stock.in_blank(x, y), stock.cleared_at(x, y, z), -1.0)
    stages = trace.table.stage[stock.cuts.move]
    for stage in np.unique(stages):
        begin, end = np.flatnonzero(stages == stage)[[0, -1]]
        grips = _grips(stock, setup, int(stage))
        anchors = _anchors(grips, x, y, lasts, grid.size)
        held = _held_until(lasts.reshape(grid.rows, -1), anchors.reshape(grid.rows, -1)).ravel()
        freed = np.maximum(held, begin)
        suspects = np.flatnonzero((freed < lasts) & (freed <= end))
        suspects = suspects[_roomy(stock, x[suspects], y[suspects], freed[suspects], z)]
        moments = np.unique(freed[suspects]).astype(np.intp)
        if found := _confirm(stock, through, grips, sorted({*moments, end}) if len(moments) else [], z):
            rank, piece = found
            move, point = stock.cuts.move[rank], piece.representative_point()
            message = (
                f"A piece of {piece.area:.1f} mm² comes free under the cutter: nothing grips it any more. "
                "Mill it away from its edge, leave tabs, or hold it with a clamp or a nut."
            )
            return Finding(piece.area, message, trace.line(move), (point.x, point.y, stock.bottom))
    return None


def tab_findings(
    trace: FlatTrace, stock: StockHistory, part: FlatPart, setup: FlatSetup
) -> Iterator[Finding]:
    """Tabs that have been cut down or cut away where they meet the part."""
    for number, tab in enumerate(setup.tabs, 1):
        (out_x, out_y), along = tab.outward, np.linspace(-0.25, 0.25, 5) * tab.width
        x, y = (
            tab.position[0] + CHIP / 2 * out_x - along * out_y,
            tab.position[1] + CHIP / 2 * out_y + along * out_x,
        )
        ranks = stock.cleared_at(x, y, part.bottom + TAB_HOLDS * tab.height)
        if np.isfinite(ranks[k := ranks.argmin()]):
            left = max(float(stock.height(x, y, len(stock.cuts)).min()) - part.bottom, 0.0)
            message = (
                f"Tab {number} is cut down to {left:.3f} mm of its {tab.height:g} mm and may not hold. "
                f"Lift the cutter to Z{part.bottom + tab.height:.3f} mm over it."
            )
            line = trace.line(stock.cuts.move[int(ranks[k])])
            yield Finding(tab.height - left, message, line, (x[k], y[k], part.bottom + left))


def _grips(stock: StockHistory, setup: FlatSetup, stage: int) -> list[shapely.Polygon]:
    return [
        plan_of(item.solid)
        for item in setup.workholding
        if item.grips
        and stage in item.stages
        and item.solid.bottom <= stock.top + GRIP
        and item.solid.top >= stock.bottom - GRIP
    ]


def _anchors(grips: list[shapely.Polygon], x: Floats, y: Floats, lasts: Floats, spacing: float) -> Bools:
    """The nodes under or beside a grip. With no grip at all, one piece is taken to be held somehow."""
    anchors = np.zeros(len(x), bool)
    for grip in grips:
        zone = grip.simplify(GRIP).buffer(spacing + GRIP, quad_segs=2)
        west, south, east, north = zone.bounds
        rows = np.flatnonzero((x > west) & (x < east) & (y > south) & (y < north) & (lasts >= 0))
        anchors[rows] |= shapely.contains_xy(zone, x[rows], y[rows])
    if not grips:
        anchors[lasts.argmax()] = True
    return anchors


def _held_until(lasts: Floats, anchors: Bools) -> Floats:
    """For each node the best, over all ways to an anchor, of the moment at which the way is first cut."""
    held = np.where(anchors, lasts, -1.0)
    while True:
        before = held.copy()
        for hold, last in ((held, lasts), (held.T, lasts.T)):
            for rows in (slice(None), slice(None, None, -1)):
                lines = list(hold[rows])
                for previous, line, limit in zip(lines, lines[1:], last[rows][1:], strict=False):
                    np.maximum(line, np.minimum(previous, limit), out=line)
        if np.array_equal(before, held):
            return held


def _roomy(stock: StockHistory, x: Floats, y: Floats, freed: Floats, z: float) -> Bools:
    """Drops the nodes in the tips of thin horns: no disc wider than a chip that holds one is all stock."""
    ring = np.exp(1j * np.arange(8) * np.pi / 4)
    centres = np.append(0, ring * 0.35 * CHIP)
    discs = (x + 1j * y)[:, None, None] + centres[:, None] + ring * 0.3 * CHIP
    ranks = np.repeat(freed.astype(np.intp) + 1, len(centres) * len(ring))
    solid = stock.height(discs.real.ravel(), discs.imag.ravel(), ranks) > z
    return np.asarray(np.any(solid.reshape(discs.shape).all(axis=2), axis=1))


def _confirm(
    stock: StockHistory, through: Strokes, grips: list[shapely.Polygon], moments: list[int], z: float
) -> tuple[int, BaseGeometry] | None:
    """The first stroke after which a piece is free, and the piece, if one is free at any of the moments."""
    plan: BaseGeometry = stock.plan
    done = -1

    def after(rank: int) -> BaseGeometry:
        return plan.difference(_footprint(through[(through.rank > done) & (through.rank <= rank)], z))

    for moment in moments:
        # Thin horns may hold a piece a little longer than the grid shows, so the next strokes count too.
        for rank in (moment, min(moment + _strokes_across(stock.cuts, moment), moments[-1])):
            if rank <= done:
                continue
            if piece := _free_piece(cut := after(rank), grips):
                while rank - done > 1:
                    if earlier := _free_piece(cut := after(middle := (rank + done) // 2), grips):
                        rank, piece = middle, earlier
                    else:
                        plan, done = cut, middle
                return rank, piece
            plan, done = cut, rank
    return None


def _strokes_across(cuts: Strokes, rank: int) -> int:
    """How many strokes after this one take the cutter on by its own radius."""
    way = np.cumsum(cuts.length[rank + 1 : rank + 1000])
    return int(np.searchsorted(way, cuts.radius[rank])) + 1


def _free_piece(plan: BaseGeometry, grips: list[shapely.Polygon]) -> BaseGeometry | None:
    pieces = sorted(shapely.get_parts(plan), key=lambda piece: -piece.area)
    for piece in pieces if grips else pieces[1:]:
        if not any(grip.dwithin(piece, GRIP) for grip in grips) and not piece.buffer(-CHIP / 2).is_empty:
            return piece  # type: ignore[no-any-return]
    return None


def _footprint(strokes: Strokes, z: float) -> BaseGeometry:
    """What the strokes clear at height `z`."""
    if not len(strokes):
        return shapely.Polygon()
    counts = np.ceil(np.sqrt(strokes.length * np.abs(strokes.sweep) / (8 * OUTLINE_SAG))).astype(np.intp)
    rows, first, last = steps(np.maximum(counts, 1))
    chords = np.stack([strokes.at(rows, first)[:, :2], strokes.at(rows, last)[:, :2]], axis=1)
    radius = end_radius(strokes.radius, strokes.slope, z - strokes.low)[rows]
    # Chord by chord: GEOS would simplify a longer line by a hundredth of the radius before buffering it.
    return shapely.union_all(shapely.buffer(shapely.linestrings(chords), radius + OUTLINE_SAG, quad_segs=16))
