"""A part with grooves or radial holes as a drawing, a table of points and a solid."""

from collections.abc import Collection
from typing import TYPE_CHECKING

import numpy as np

from camgen.export.chart_csv import columns_csv
from camgen.export.turned.curves import Kind, carrier_of, part_lines
from camgen.geometry.contour import polyline
from camgen.model.errors import InputError
from camgen.model.keys import Units
from camgen.model.radial_hole import RadialHole
from camgen.model.turned import TurnedPart

if TYPE_CHECKING:
    from manifold3d import Manifold  # type: ignore[import-not-found,unused-ignore]

HOLES, STOCK, DEVELOPMENT = "holes", "stock", "development-"
_UP = np.array([0.0, 0.0, 1.0])


def dxf(part: TurnedPart, *, units: Units, tolerance: float, layers: Collection[str], r12: bool) -> bytes:
    """Every line in space, and again laid flat; on request, the blank's corners as circles."""
    from camgen.export.drawing import Drawing

    lines, drawing = part_lines(part, tolerance), Drawing(units, r12=r12)
    holes = [feature for feature in part.features if isinstance(feature, RadialHole)]
    flat = [line for line in lines if line.kind is not Kind.AXIS]
    always = {line.kind for line in lines} | {DEVELOPMENT + line.kind for line in flat}
    if unknown := sorted(set(layers) - always - {STOCK, *[HOLES][: len(holes)]}):
        raise InputError(f'{part.name} has no layer "{unknown[0]}"; only {STOCK} can be added')
    for line in lines:
        drawing.add_in_space(line.points, line.kind.value)
    for hole in holes:
        drawing.add_circle(hole.outer_radius * hole.axis + hole.z * _UP, hole.axis, hole.diameter / 2, HOLES)
    for line in flat:
        drawing.add(polyline(line.flat), DEVELOPMENT + line.kind)
    for z, radius in part.section.points[:-1] if STOCK in layers else ():
        if radius > tolerance:
            drawing.add_circle(z * _UP, _UP, radius, STOCK)
    return drawing.to_bytes()


def points(part: TurnedPart, *, units: Units, tolerance: float) -> bytes:
    """The drawing's lines, one point to a row."""
    lines = part_lines(part, tolerance)
    space, flat = np.vstack([line.points for line in lines]), np.vstack([line.flat for line in lines])
    return columns_csv(
        [
            ("curve", [line.name for line in lines for _ in line.points]),
            *((f"{name}_{units}", space[:, axis] / units.scale) for axis, name in enumerate("xyz")),
            ("angle_deg", np.degrees(flat[:, 0] / carrier_of(part).radius)),
            *((f"flat_{name}_{units}", flat[:, axis] / units.scale) for axis, name in enumerate("xy")),
        ]
    )


def solid(part: TurnedPart, tolerance: float) -> "Manifold":
    from camgen.export.turned.cam_solid import cam_solid

    return cam_solid(part, tolerance)
