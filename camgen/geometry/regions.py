"""From closed contours to shapely's polygons, which know only straight lines."""

from collections.abc import Iterable

import shapely
from shapely.geometry.base import BaseGeometry

from camgen.geometry.contour import Contour


def to_shapely(contours: Iterable[Contour], sag: float) -> shapely.Polygon | shapely.MultiPolygon:
    """The area inside an odd number of the contours, whichever way they run, with arcs flattened."""
    rings = [points for contour in contours if len(points := contour.flatten(sag)) > 3]
    areas: list[BaseGeometry] = [shapely.Polygon(ring) for ring in rings]
    areas = [area if area.is_valid else shapely.make_valid(area, method="structure") for area in areas]
    # Pairwise, so that many holes cost n log n.
    while len(areas) > 1:
        areas = [*shapely.symmetric_difference(areas[:-1:2], areas[1::2]), *areas[len(areas) // 2 * 2 :]]
    polygons = _polygons(areas[0]) if areas else []
    return polygons[0] if len(polygons) == 1 else shapely.MultiPolygon(polygons)


def _polygons(geometry: BaseGeometry) -> list[shapely.Polygon]:
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return [part for part in parts if isinstance(part, shapely.Polygon) and not part.is_empty]
