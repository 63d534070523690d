"""The exact shape of each kind of entity, seen from above.

A *placement* is the 3 by 3 matrix of an affine map, which multiplies rows of (x, y, 1).
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from camgen.geometry.contour import Contour
from camgen.geometry.spline import Spline, as_spline, b_spline, round_through, through
from camgen.geometry.vectors import Floats, norm
from camgen.job.drawing.limits import HIGHEST_DEGREE, UnusableDrawing

Shape = Contour | Spline
Entity = Any  # ezdxf's, whose attributes have no types

UPRIGHT = 1e-6  # radians by which an extrusion may lean
SAME_ANGLE = 1e-9
SAME_SCALE = 1e-9  # a placement this near a turn and a scale keeps arcs round
LARGEST_BULGE = 1e8
_MIRROR = np.diag([-1.0, 1.0, 1.0])
_NO_BULGE = np.zeros(1)
_SPLINE_FRAME = 16  # the flag of a POLYLINE's vertex that is not on it


def shape_of(entity: Entity) -> Shape | None:
    """None for an entity with no length."""
    return READERS[entity.dxftype()](entity)


def placed(shape: Shape, placement: Floats) -> Shape:
    if isinstance(shape, Spline):
        return shape.mapped(placement)
    (a, b), (c, d) = placement[:2, :2].tolist()
    side = math.copysign(1, a * d - b * c)
    if shape.bulges.any() and math.hypot(a - side * d, b + side * c) > SAME_SCALE * math.hypot(a, b):
        return as_spline(shape.tidied()).mapped(placement)
    return Contour(shape.points @ placement[:2, :2] + placement[2, :2], shape.bulges * side)


def facing(entity: Entity) -> float:
    """1 for an entity drawn from above, -1 for one drawn from below."""
    x, y, z = entity.dxf.extrusion
    if not math.hypot(x, y) <= UPRIGHT * abs(z):
        raise refusal(entity, "is not drawn in the XY plane. Export a flat view of the part")
    return math.copysign(1, z)


def refusal(entity: Entity, problem: str) -> UnusableDrawing:
    return UnusableDrawing(
        f'the {entity.dxftype()} with handle {entity.dxf.handle} on layer "{entity.dxf.layer}" {problem}.'
    )


def _from_above(entity: Entity, contour: Contour) -> Shape:
    return contour if facing(entity) > 0 else placed(contour, _MIRROR)


def _line(entity: Entity) -> Shape:
    start, end = entity.dxf.start, entity.dxf.end
    return Contour(np.array([(start.x, start.y), (end.x, end.y)]), _NO_BULGE)


def _unit_arc(start: float, end: float) -> Contour:
    """Anticlockwise on the unit circle. Ends at one angle make a whole turn."""
    sweep = (end - start) % math.tau
    whole = min(sweep, math.tau - sweep) < SAME_ANGLE
    count = 4 if whole else math.ceil(sweep / math.pi)
    angles = start + np.arange(count + 1) * ((math.tau if whole else sweep) / count)
    points = np.column_stack([np.cos(angles), np.sin(angles)])
    if whole:
        points[-1] = points[0]
    return Contour(points, np.full(count, math.tan((angles[1] - angles[0]) / 4)))


def _arc(entity: Entity) -> Shape | None:
    dxf = entity.dxf
    start, end = (dxf.start_angle, dxf.end_angle) if entity.dxftype() == "ARC" else (0, 360)
    if abs(end - start) < math.degrees(SAME_ANGLE) or dxf.radius == 0:
        return None
    arc = _unit_arc(math.radians(start), math.radians(end))
    return _from_above(entity, Contour(arc.points * abs(dxf.radius) + tuple(dxf.center.vec2), arc.bulges))


def _ellipse(entity: Entity) -> Shape:
    dxf = entity.dxf
    (x, y), minor = dxf.major_axis.vec2, dxf.ratio * facing(entity)
    placement = np.array([(x, y, 0), (-y * minor, x * minor, 0), (*dxf.center.vec2, 1)])
    return placed(_unit_arc(dxf.start_param, dxf.end_param), placement)


def _lwpolyline(entity: Entity) -> Shape | None:
    rows = np.array(entity.lwpoints.values, dtype=float).reshape(-1, 5)[:, [0, 1, 4]]
    return _from_above(entity, _bulged(rows, entity.closed)) if len(rows) > 1 else None


def _polyline(entity: Entity) -> Shape | None:
    if not (entity.is_2d_polyline or entity.is_3d_polyline):
        raise refusal(entity, "is a mesh. Export a flat view of the part, or leave out its layer")
    vertices = [vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & _SPLINE_FRAME]
    if len(vertices) < 2:
        return None
    contour = _bulged(np.array([(*dxf.location.vec2, dxf.bulge) for dxf in vertices]), entity.is_closed)
    return _from_above(entity, contour) if entity.is_2d_polyline else contour


def _bulged(rows: Floats, closed: bool) -> Contour:
    """From rows of X, Y and the bulge of the segment that starts there."""
    if not (np.abs(rows[:, 2]) < LARGEST_BULGE).all():
        raise ValueError("a bulge is no number")
    rows = np.vstack([rows, rows[:1]]) if closed else rows
    return Contour(rows[:, :2], rows[:-1, 2])


def _spline(entity: Entity) -> Shape | None:
    if not len(entity.control_points):
        return _fitted_spline(entity)
    controls, degree = np.array(entity.control_points, dtype=float)[:, :2], entity.dxf.degree
    if not 1 <= degree <= HIGHEST_DEGREE:
        raise refusal(entity, f"has degree {degree}, and the limit is {HIGHEST_DEGREE}. Redraw it as a cubic")
    weights = np.array(entity.weights if len(entity.weights) else np.ones(len(controls)), dtype=float)
    even = np.clip(np.arange(-degree, len(controls) + 1), 0, len(controls) - degree)
    knots = np.array(entity.knots if len(entity.knots) else even, dtype=float)
    counted = len(weights) == len(controls) > degree and len(knots) == len(even)
    if not (counted and (weights > 0).all() and (np.diff(knots) >= 0).all()):
        raise refusal(entity, "has knots or weights that do not suit its control points. Export it again")
    spline = b_spline(controls, weights, knots)
    return spline if len(spline.net) else None


def _fitted_spline(entity: Entity) -> Shape | None:
    points = np.array(entity.fit_points, dtype=float).reshape(-1, 3)[:, :2]
    line = _bulged(np.column_stack([points, np.zeros(len(points))]), entity.closed) if len(points) else None
    if line is None or not len(line := line.tidied()):
        return None
    given = (np.array(entity.dxf.get(name, (0, 0, 0)))[:2] for name in ("start_tangent", "end_tangent"))
    start, end = (tangent if norm(tangent) > 0 else None for tangent in given)
    if entity.closed and start is None and end is None:
        return round_through(line.points[:-1])
    return through(line.points, start, end)


READERS: dict[str, Callable[[Entity], Shape | None]] = {
    "LINE": _line,
    "ARC": _arc,
    "CIRCLE": _arc,
    "ELLIPSE": _ellipse,
    "LWPOLYLINE": _lwpolyline,
    "POLYLINE": _polyline,
    "SPLINE": _spline,
}
