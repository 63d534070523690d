"""What meets the stock as it then is, and should not: rapids, shanks, plunges, a stopped cutter."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from camgen.geometry.vectors import Floats, Ints
from camgen.model.report import Check
from camgen.model.tool import Tool, ToolKind
from camgen.verify.arrays import BATCH
from camgen.verify.body import AXIAL_TOOLS, END_MILLS, POINTED_TOOLS, sections
from camgen.verify.findings import SAME_VALUE, Finding, judge, worst
from camgen.verify.limits import spindle_idle
from camgen.verify.stock import StockHistory
from camgen.verify.strokes import GOLDEN, NO_LENGTH, Strokes
from camgen.verify.tracing import Trace

GRAZE = 0.005  # mm; a body may come this far into a surface already cut, since two roundings lie between them
RUBBING = 0.02  # mm; a shank this near a wall rubs it
PROBE_SPACING = 0.2  # mm; between the points at which a body is tried against the stock
STEEPEST_RAMP = math.radians(45)
CORE = 0.8  # share of the radius within which stock under a descending tool makes a plunge


@dataclass(frozen=True)
class Contact:
    depth: float  # of the stock above the body's end
    move: int
    position: Floats


def deepest(stock: StockHistory, bodies: Strokes, graze: float = GRAZE) -> Contact | None:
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


def rapid_findings(trace: Trace, stock: StockHistory, name: str) -> Iterator[Finding]:
    for tool, strokes in trace.by_tool(_venturing(trace, trace.rapids)):
        for section in sections(tool):
            body = strokes.carrying(section.radius, section.bottom) if section.bottom else strokes
            if hit := deepest(stock, body):
                message = (
                    f"A rapid takes the {section.name} of T{tool.number} through {name}, {hit.depth:.3f} mm "
                    f"deep{dog_leg_note(trace, hit.move)}. Retract first, or make it a feed move."
                )
                yield _finding(trace, hit, message)


def dog_leg_note(trace: Trace, move: int) -> str:
    several = np.count_nonzero(trace.table.travel[move]) > 1
    return " (each axis may run at its own speed)" if several else ""


def shank_findings(trace: Trace, stock: StockHistory, name: str) -> Iterator[Finding]:
    """A shank no thicker than the flutes is left to `flute_length_check`."""
    for tool, strokes in trace.by_tool(trace.cuts):
        for section in sections(tool)[1:]:
            if section.radius > tool.radius and (
                hit := deepest(stock, strokes.carrying(section.radius, section.bottom))
            ):
                message = (
                    f"The {section.name} of T{tool.number} runs {hit.depth:.3f} mm deep into {name}. "
                    f"{section.key} is {section.bottom:g} mm: give over {section.bottom + hit.depth:.3f} mm."
                )
                yield _finding(trace, hit, message)


def flute_length_check(trace: Trace, stock: StockHistory) -> Check:
    """Above the flutes nothing may meet stock, or rub a wall. A relieved neck may follow them down."""
    passed = "No cut is deeper than the flutes."
    checks = []
    for tool, strokes in trace.by_tool(trace.cuts):
        neck = tool.radius if tool.kind in AXIAL_TOOLS else min(tool.shank_diameter / 2, tool.radius)
        if hit := deepest(stock, strokes.carrying(max(tool.radius, neck + RUBBING), tool.flute_length)):
            depth = tool.flute_length + hit.depth
            message = (
                f"T{tool.number} cuts {depth:.3f} mm deep, and tools.{tool.name}.flute_length is "
                f"{tool.flute_length:g} mm. Use a tool with at least {depth:.3f} mm of flute."
            )
            finding = replace(_finding(trace, hit, message), value=depth)
            checks.append((hit.depth, judge("flute_length", [finding], tool.flute_length, passed)))
    return max(checks, key=lambda item: item[0])[1] if checks else judge("flute_length", [], 0.0, passed)


def plunge_check(trace: Trace, stock: StockHistory) -> Check:
    cuts = trace.cuts
    steep = cuts.start[:, 2] - cuts.end[:, 2] > cuts.length * math.tan(STEEPEST_RAMP) + SAME_VALUE
    found = []
    for tool, strokes in trace.by_tool(_venturing(trace, cuts[steep & ~trace.made_by(cuts, POINTED_TOOLS)])):
        rim = 0.0 if tool.kind is ToolKind.BALL else (1 - CORE) * tool.radius
        if hit := deepest(stock, strokes, max(rim, GRAZE)):
            way_out = "Ramp or helix in, or go down beside it" if tool.kind in END_MILLS else "Drill first"
            message = f"{_named(tool)} plunges {hit.depth:.3f} mm into solid stock. {way_out}."
            found.append(_finding(trace, hit, message))
    return judge("plunge", found, 0.0, "No end mill plunges into solid stock.")


def spindle_findings(trace: Trace, stock: StockHistory, name: str) -> Iterator[Finding]:
    """The first cut that is made with the spindle stopped or reversed."""
    idle = _venturing(trace, trace.cuts[spindle_idle(trace.table)[trace.cuts.move]])
    hit = deepest(stock, idle)
    while hit and (earlier := deepest(stock, idle[idle.move < hit.move])):
        hit = earlier
    if hit:
        state = "stopped" if trace.table.rpm[hit.move] == 0 else "reversed"
        message = f"The tool cuts {name} with the spindle {state}. Give S and M03 before this line."
        yield _finding(trace, hit, message)


def sideways_findings(trace: Trace, stock: StockHistory) -> Iterator[Finding]:
    cuts = trace.cuts
    for tool, strokes in trace.by_tool(cuts[trace.made_by(cuts, AXIAL_TOOLS) & (cuts.length > GRAZE)]):
        if hit := deepest(stock, strokes):
            message = f"{_named(tool)} moves sideways through stock. Call an end mill for this cut."
            yield _finding(trace, hit, message)


def _named(tool: Tool) -> str:
    return f"T{tool.number} (tools.{tool.name}, {tool.kind})"


def _finding(trace: Trace, hit: Contact, message: str) -> Finding:
    return Finding(hit.depth, message, trace.line(hit.move), hit.position)


def _venturing(trace: Trace, strokes: Strokes) -> Strokes:
    """Without the upright strokes that only go where the tool has been: retracts, and returns into a peck."""
    upright = strokes.length <= NO_LENGTH
    safe = upright & (strokes.end[:, 2] >= strokes.start[:, 2])
    cuts, tool = trace.cuts, trace.table.tool
    rows = np.flatnonzero(upright & ~safe & (strokes.rank > 0))
    last = strokes.rank[rows] - 1
    same_place = (np.abs(cuts.end[last, :2] - strokes.end[rows, :2]) <= NO_LENGTH).all(axis=1)
    same_tool = tool[cuts.move[last]] == tool[strokes.move[rows]]
    safe[rows] = same_place & same_tool & (cuts.end[last, 2] <= strokes.low[rows])
    return strokes[~safe]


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
            slide = (((x[pairs] + math.pi * y[pairs]) / grid.size * GOLDEN % 1 - 0.5) * grid.size / count)[
                :, None
            ]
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
