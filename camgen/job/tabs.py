"""Where the tabs go on an outline."""

import numpy as np
import shapely

from camgen.geometry.profile import Profile
from camgen.geometry.vectors import angle_between, left, norm
from camgen.model.errors import KeyMistake
from camgen.model.setup import Tab

_SAG = 0.001
_PLACES_TRIED = 81
# A tab may slide this share of the spacing either way to find a good place.
_FREEDOM = 0.35
_MARGIN = 1.0  # mm beside a tab that should be straight too, or the tab would wrap round a corner
# A tab beside a slot would bar its mouth, so the outline counts a little this far to either side too.
_FLANKS = (0.0, 2.0, 4.0, 8.0)
_FLANK_WEIGHT = 0.05
_BEND_WEIGHT = 0.25  # tab widths of depth that are as bad as a radian of bend


def place_tabs(outline: Profile, count: int, width: float, height: float) -> tuple[Tab, ...]:
    """Evenly spread round the hull, since a tab in a slot or between teeth would hold nothing.

    Each is on the straightest outermost stretch near by, where it is easily filed off.
    """
    ring = shapely.LinearRing(outline.sample(_SAG))
    hull = shapely.LinearRing(shapely.get_coordinates(shapely.orient_polygons(ring.convex_hull)))
    spacing = hull.length / count
    if width > (most := spacing * (1 - 2 * _FREEDOM)):
        problem = f"{count} tabs {width:g} mm wide are too many. Give fewer, or under {most:.1f} mm."
        raise KeyMistake("workholding.tabs", problem)
    slides = np.linspace(-_FREEDOM, _FREEDOM, _PLACES_TRIED) * spacing
    start = hull.project(shapely.Point(ring.coords[0]))
    places = start + ((np.arange(count) + 0.5) * spacing)[:, None] + slides

    def spots(aside: float) -> np.ndarray:
        return np.asarray(shapely.line_interpolate_point(hull, (places + aside) % hull.length))

    before, middle, after = (
        shapely.get_coordinates(spots(side * (width / 2 + _MARGIN))).reshape(count, -1, 2)
        for side in (-1, 0, 1)
    )
    bend = np.abs(angle_between(middle - before, after - middle))
    flanks = (spots(side * (width / 2 + reach)) for side in (-1, 1) for reach in _FLANKS)
    depth = shapely.distance(spots(0), ring) + _FLANK_WEIGHT * sum(shapely.distance(f, ring) for f in flanks)
    best = np.arange(count), np.argmin(depth + _BEND_WEIGHT * width * bend + 0.001 * np.abs(slides), axis=1)
    positions = shapely.get_coordinates(shapely.shortest_line(ring, spots(0)[best]))[::2]
    along = (after - before)[best]
    outward = -left(along) / norm(along)[:, None]
    return tuple(
        Tab((x, y), (out_x, out_y), width, height)
        for (x, y), (out_x, out_y) in zip(positions.tolist(), outward.tolist(), strict=True)
    )
