"""Tries the tools' bodies against the stock's heights, at points under them and on their rims."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from camgen.geometry.roots import GOLDEN
from camgen.geometry.vectors import Floats, Ints
from camgen.model.tool import Tool, ToolKind
from camgen.verify.arrays import BATCH
from camgen.verify.body import POINTED_TOOLS, Section
from camgen.verify.contact import CORE, GRAZE, STEEPEST_RAMP, Contact, Contacts, in_runs
from camgen.verify.findings import SAME_VALUE, worst
from camgen.verify.flat.stock import StockHistory
from camgen.verify.flat.strokes import NO_LENGTH, Strokes
from camgen.verify.flat.tracing import FlatTrace

PROBE_SPACING = 0.2  # mm; between the points at which a body is tried against the stock


class FlatContacts(Contacts[Strokes]):
    def __init__(self, trace: FlatTrace, name: str, stock: StockHistory) -> None:
        super().__init__(trace, name)
        self.stock = stock

    def deepest(self, strokes: Strokes, section: Section) -> Contact | None:
        return _deepest(self.stock, strokes.carrying(section))

    def venturing(self, strokes: Strokes) -> Strokes:
        """Leaves out retracts, and returns into a peck."""
        upright = strokes.length <= NO_LENGTH
        safe = upright & (strokes.end[:, 2] >= strokes.start[:, 2])
        cuts, tool = self.trace.cuts, self.trace.table.tool
        rows = np.flatnonzero(upright & ~safe & (strokes.rank > 0))
        last = strokes.rank[rows] - 1
        same_place = (np.abs(cuts.end[last, :2] - strokes.end[rows, :2]) <= NO_LENGTH).all(axis=1)
        same_tool = tool[cuts.move[last]] == tool[strokes.move[rows]]
        safe[rows] = same_place & same_tool & (cuts.end[last, 2] <= strokes.low[rows])
        return strokes[~safe]

    def steep_cuts(self) -> Iterator[tuple[Tool, Contact]]:
        cuts = self.trace.cuts
        excess = cuts.start[:, 2] - cuts.end[:, 2] - cuts.length * math.tan(STEEPEST_RAMP)
        for tool, strokes in self.trace.by_tool(self.venturing(in_runs(cuts, excess, 0.0))):
            rim = 0.0 if tool.kind is ToolKind.BALL else (1 - CORE) * tool.radius
            if tool.kind not in POINTED_TOOLS and (hit := _deepest(self.stock, strokes, max(rim, GRAZE))):
                yield tool, hit

    def sideways(self, strokes: Strokes) -> Floats:
        return strokes.length


def _deepest(stock: StockHistory, bodies: Strokes, graze: float = GRAZE) -> Contact | None:
    """Where the bodies, made thinner by `graze`, go deepest into the stock that they find."""
    bodies = bodies[bodies.low < stock.top - GRAZE]
    bodies = bodies[np.argsort(np.maximum(bodies.low, stock.bottom), kind="stable")]
    bodies = replace(bodies, radius=np.maximum(bodies.radius - graze, NO_LENGTH))
    found: Contact | None = None
    for rows, x, y in _probes(stock, bodies):
        if found and stock.top - max(bodies.low[rows.min()], stock.bottom) <= found.depth + SAME_VALUE:
            break
        floor = np.maximum(bodies.floor(x, y, rows), stock.bottom)
        depth = stock.depth_above(x, y, floor, bodies.rank[rows])
        k = worst(depth, bodies.move[rows])
        if depth[k] > (found.depth + SAME_VALUE if found else GRAZE):
            found = Contact(float(depth[k]), int(bodies.move[rows[k]]), np.array([x[k], y[k], floor[k]]))
    return found


def _probes(stock: StockHistory, bodies: Strokes) -> Iterator[tuple[Ints, Floats, Floats]]:
    """Points under the bodies and on their rims, in the cells where stock may stand in their way."""
    grid = stock.grid
    count = math.ceil(grid.size / PROBE_SPACING)
    across = ((np.arange(count) + 0.5) / count - 0.5) * grid.size
    shift_x, shift_y = (shift.ravel() for shift in np.meshgrid(across, across))
    for rows, cells in grid.boxed(bodies):
        ceiling = stock.ceiling(cells, bodies.rank[rows])
        keep = np.flatnonzero(ceiling > np.maximum(bodies.low[rows], stock.bottom) + GRAZE)
        rows, (x, y) = rows[keep], grid.centres(cells[keep])
        keep = np.flatnonzero(bodies.distance(x, y, rows) <= bodies.radius[rows] + grid.reach)
        for start in range(0, len(keep), size := max(2 * BATCH // count**2, 1)):
            pairs = keep[start : start + size]
            # Each cell slides its points by its own amount, so that a thin rib cannot lie between their rows.
            share = (x[pairs] + math.pi * y[pairs]) / grid.size * GOLDEN % 1 - 0.5
            slide = (share * grid.size / count)[:, None]
            points = (x[pairs, None] + slide + shift_x).ravel(), (y[pairs, None] - slide + shift_y).ravel()
            probes = _onto_bodies(bodies, np.repeat(rows[pairs], count**2), *points, grid.size / count)
            if len(probes[0]):
                yield probes


def _onto_bodies(
    bodies: Strokes, rows: Ints, x: Floats, y: Floats, spacing: float
) -> tuple[Ints, Floats, Floats]:
    """The points within their body, and those near its rim, on either side, pulled onto the rim."""
    distance, radius = bodies.distance(x, y, rows), bodies.radius[rows]
    near = np.flatnonzero((np.abs(distance - radius) <= spacing) & (distance > NO_LENGTH))
    axis = bodies.at(rows[near], bodies.nearest_share(x[near], y[near], rows[near]))
    scale = (radius[near] - SAME_VALUE) / distance[near]
    order = np.concatenate([np.flatnonzero(distance <= radius), near])
    rows, x, y = rows[order], x[order], y[order]
    rim = slice(len(order) - len(near), None)
    x[rim], y[rim] = axis[:, 0] + (x[rim] - axis[:, 0]) * scale, axis[:, 1] + (y[rim] - axis[:, 1]) * scale
    return rows, x, y
