"""Where the tabs go on an outline."""

import numpy as np
import shapely

from camgen.geometry.profile import Profile
from camgen.geometry.vectors import Floats, cross, dot, left, norm
from camgen.model.errors import KeyMistake
from camgen.model.setup import Tab

_SAG = 0.001
_PLACES_TRIED = 81
_MARGIN = 1.0  # mm beside a tab that should be straight too, or the tab would wrap round a corner
_RAYS = 1000
_RAY_GAP = 0.05  # mm from the wall to where a ray starts
# A tab may slide this share of the spacing either way to find a good place.
_FREEDOM = 0.35
# A tab beside a slot would bar its mouth, so the outline counts a little this far to either side too.
_FLANKS = (2.0, 4.0, 8.0)
_FLANK_WEIGHT = 0.05


def place_tabs(outline: Profile, count: int, width: float, height: float) -> tuple[Tab, ...]:
    """Evenly spread, each on the straightest outermost stretch near by, where it is easily filed off."""
    ring = shapely.LinearRing(outline.sample(_SAG))
    stations, exposed = _exposed_lengths(ring)
    spacing = exposed[-1] / count
    if width > spacing * (1 - 2 * _FREEDOM):
        most = spacing * (1 - 2 * _FREEDOM)
        problem = f"{count} tabs {width:g} mm wide are too many. Give fewer, or under {most:.1f} mm."
        raise KeyMistake("workholding.tabs", problem)
    slides = np.linspace(-_FREEDOM, _FREEDOM, _PLACES_TRIED) * spacing
    places = np.interp(((np.arange(count) + 0.5) * spacing)[:, None] + slides, exposed, stations)
    half = width / 2 + _MARGIN
    spots = [
        shapely.line_interpolate_point(ring, (places + side * half) % ring.length) for side in (-1, 0, 1)
    ]
    before, middle, after = (shapely.get_coordinates(spot).reshape(count, -1, 2) for spot in spots)
    bend = np.abs(np.arctan2(cross(middle - before, after - middle), dot(middle - before, after - middle)))
    depth = shapely.distance(spots[1], ring.convex_hull.boundary)
    flanks = (
        shapely.line_interpolate_point(ring, (places + side * (width / 2 + reach)) % ring.length)
        for side in (-1, 1)
        for reach in _FLANKS
    )
    depth += _FLANK_WEIGHT * sum(shapely.distance(flank, ring.convex_hull.boundary) for flank in flanks)
    best = np.arange(count), np.argmin(depth + width * bend + 0.001 * np.abs(slides), axis=1)
    along = (after - before)[best]
    outward = -left(along) / norm(along)[:, None]
    return tuple(
        Tab((x, y), (out_x, out_y), width, height)
        for (x, y), (out_x, out_y) in zip(middle[best].tolist(), outward.tolist(), strict=True)
    )


def _exposed_lengths(ring: shapely.LinearRing) -> tuple[Floats, Floats]:
    """Lengths along the outline, and how much of each faces the plate. A tab in a slot would hold nothing."""
    stations = np.linspace(0, ring.length, _RAYS + 1)
    points = shapely.get_coordinates(shapely.line_interpolate_point(ring, stations))
    chords = np.diff(points, axis=0)
    middles, outward = points[:-1] + chords / 2, -left(chords) / norm(chords)[:, None]
    ends = middles[:, None] + outward[:, None] * np.array([[_RAY_GAP], [ring.length]])
    shapely.prepare(ring)
    free = ~shapely.intersects(ring, shapely.linestrings(ends))
    return stations, np.append(0.0, np.cumsum(np.diff(stations) * free))
