"""Flutes, shank and holder against the nuts, dowels, bases, clamps and jaws of the current stage."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from camgen.geometry.vectors import norm
from camgen.model.setup import Workholding
from camgen.model.solid import Prism
from camgen.verify.body import sections
from camgen.verify.contact import Contact
from camgen.verify.findings import Finding, worst
from camgen.verify.flat.nearest import least_gaps
from camgen.verify.flat.stock import plan_of
from camgen.verify.flat.strokes import Strokes
from camgen.verify.flat.tracing import FlatTrace
from camgen.verify.workholding import EDGE_SPACING, TOUCH, crash_message, may_cut

BOUNDS_SAG = 0.01  # mm; of the outline that tells which strokes come near


def workholding_findings(
    trace: FlatTrace, strokes: Strokes, items: tuple[Workholding[Prism], ...]
) -> Iterator[Finding]:
    """For feeds or for rapids."""
    for tool, own in trace.by_tool(strokes):
        stage = trace.table.stage[own.move]
        for item in items:
            present = np.isin(stage, item.stages)
            for section in sections(tool):
                top = item.solid.bottom if may_cut(section, item) else item.solid.top
                level = present & (own.low + section.bottom < top - TOUCH)
                level &= own.high + section.top > item.solid.bottom
                if not level.any():
                    continue
                body = (own if level.all() else own[level]).carrying(section)
                body = _near(body, item.solid).below(top - TOUCH)
                if deepest := _overlap(body, item.solid, top):
                    hit = replace(_first(body, item.solid, top, deepest.depth - TOUCH), depth=deepest.depth)
                    message = crash_message(trace.table, hit, tool, section, item)
                    if (first := _first(body, item.solid, top, 0.0).move) < hit.move:
                        message += f" They first meet at line {trace.line(first)}."
                    yield Finding(hit.depth, message, trace.line(hit.move), hit.position)


def _first(body: Strokes, solid: Prism, top: float, depth: float) -> Contact:
    """The first overlap that is at least `depth` deep; there must be one."""
    while len(body) > 1:
        early = body[: len(body) // 2]
        hit = _overlap(early, solid, top)
        body = early if hit and hit.depth >= depth else body[len(early) :]
    hit = _overlap(body, solid, top)
    assert hit
    return hit


def _overlap(body: Strokes, solid: Prism, top: float) -> Contact | None:
    """The deepest overlap: sideways or downwards, whichever is less."""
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
    place = np.append(np.vstack([edge[hit], tips[over, :2]])[k], max(body.low[rows[k]], solid.bottom))
    return Contact(float(depth.max()), int(body.move[rows[k]]), place)


def _near(body: Strokes, solid: Prism) -> Strokes:
    """The strokes that reach both the box and the circle round the solid."""
    points = solid.outline.flatten(BOUNDS_SAG)
    least, most = points.min(axis=0) - BOUNDS_SAG, points.max(axis=0) + BOUNDS_SAG
    bounds, centre = body.bounds(), (least + most) / 2
    rows = np.flatnonzero((bounds[:, :2] < most).all(axis=1) & (bounds[:, 2:] > least).all(axis=1))
    distance = body.distance(np.full(len(rows), centre[0]), np.full(len(rows), centre[1]), rows)
    return body[rows[distance < norm(points - centre).max() + BOUNDS_SAG + body.radius[rows]]]
