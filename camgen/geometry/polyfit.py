"""Few lines and arcs through a dense polyline."""

import shapely
from numpy.typing import ArrayLike

from camgen.geometry.contour import Contour, polygon, polyline


def fit_points(points: ArrayLike, tolerance: float, closed: bool = False) -> Contour:
    line = polyline(polygon(points).points if closed else points)
    return polyline(shapely.get_coordinates(shapely.LineString(line.points).simplify(tolerance)))
