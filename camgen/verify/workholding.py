"""Flutes, shank and holder against the nuts, dowels, bases, clamps and jaws of the current stage."""

from collections.abc import Iterator

import numpy as np
import shapely

from camgen.geometry.vectors import Floats, norm
from camgen.model.setup import Workholding
from camgen.model.solid import Prism
from camgen.model.tool import Tool
from camgen.verify.body import Section, sections
from camgen.verify.contact import dog_leg_note
from camgen.verify.findings import Finding, worst
from camgen.verify.nearest import least_gaps
from camgen.verify.stock import plan_of
from camgen.verify.strokes import Strokes
from camgen.verify.tracing import Trace

TOUCH = 0.001  # mm; a smaller overlap is the rounding of a move that only touches
EDGE_SPACING = 0.1  # mm; between the points of an edge that are measured


def workholding_findings(
    trace: Trace, strokes: Strokes, items: tuple[Workholding[Prism], ...]
) -> Iterator[Finding]:
    """For feeds or for rapids. What the flutes do within a sacrificial body is judged as a cut in stock."""
    for tool, own in trace.by_tool(strokes):
        stage = trace.table.stage[own.move]
        for item in items:
            present = np.isin(stage, item.stages)
            for section in sections(tool):
                through = item.sacrificial and not section.bottom
                top = item.solid.bottom if through else item.solid.top
                level = present & (own.low + section.bottom < top - TOUCH)
                level &= own.high + section.top > item.solid.bottom
                if level.any():
                    body = own if level.all() else own[level]
                    body = body.carrying(section.radius, section.bottom) if section.bottom else body
                    body = _near(body, item.solid).below(top - TOUCH)
                    if hit := _overlap(body, item.solid, top):
                        _, move, position = _first(body, item.solid, top, hit[0] - TOUCH)
                        message = _message(trace, move, tool, section, item, hit[0])
                        if (first := _first(body, item.solid, top, 0.0)[1]) < move:
                            message += f" They first meet at line {trace.line(first)}."
                        yield Finding(hit[0], message, trace.line(move), position)


def _first(body: Strokes, solid: Prism, top: float, depth: float) -> tuple[float, int, Floats]:
    """The first overlap that is at least `depth` deep; there must be one."""
    while len(body) > 1:
        early = body[: len(body) // 2]
        hit = _overlap(early, solid, top)
        body = early if hit and hit[0] >= depth else body[len(early) :]
    hit = _overlap(body, solid, top)
    assert hit
    return hit


def _overlap(body: Strokes, solid: Prism, top: float) -> tuple[float, int, Floats] | None:
    """The deepest overlap, sideways or downwards, whichever is less; its move; and its place."""
    if not len(body):
        return None
    plan = plan_of(solid)
    edge = shapely.get_coordinates(shapely.segmentize(plan, EDGE_SPACING))
    gaps, rows = least_gaps(edge, body, top - TOUCH, 0.0)
    hit = gaps < -TOUCH
    tips = np.vstack([body.start, body.end])
    over = np.flatnonzero(shapely.contains_xy(plan, tips[:, 0], tips[:, 1]))
    rows = np.concatenate([rows[hit], over % len(body)])
    if not len(rows):
        return None
    depth = np.minimum(np.concatenate([-gaps[hit], np.full(len(over), np.inf)]), top - body.low[rows])
    k = worst(depth, body.move[rows], TOUCH)
    place = np.vstack([edge[hit], tips[over, :2]])[k]
    return float(depth.max()), int(body.move[rows[k]]), np.append(place, max(body.low[rows[k]], solid.bottom))


def _near(body: Strokes, solid: Prism) -> Strokes:
    """The strokes that reach both the box and the circle round the solid."""
    points = solid.outline.flatten(TOUCH * 10)
    least, most = points.min(axis=0) - TOUCH * 10, points.max(axis=0) + TOUCH * 10
    bounds, centre = body.bounds(), (least + most) / 2
    rows = np.flatnonzero((bounds[:, :2] < most).all(axis=1) & (bounds[:, 2:] > least).all(axis=1))
    distance = body.distance(np.full(len(rows), centre[0]), np.full(len(rows), centre[1]), rows)
    return body[rows[distance < norm(points - centre).max() + TOUCH * 10 + body.radius[rows]]]


def _message(
    trace: Trace, move: int, tool: Tool, section: Section, item: Workholding[Prism], depth: float
) -> str:
    body = f"{section.name} of T{tool.number}"
    if trace.table.rapid[move]:
        return (
            f"A rapid takes the {body} {depth:.3f} mm into the {item.name}{dog_leg_note(trace, move)}. "
            f"Stay above Z{item.solid.top - section.bottom:.3f} there, or change {item.key} or {section.key}."
        )
    if item.sacrificial and not section.bottom:
        return f"The {body} goes {depth:.3f} mm below the {item.name}. Cut less deep, or change {item.key}."
    return (
        f"The {body} runs {depth:.3f} mm into the {item.name}. "
        f"Change {item.key} or {section.key} to gain more than that."
    )
