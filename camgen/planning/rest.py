"""The stock that roughing leaves."""

import shapely
from shapely.geometry.base import BaseGeometry

from camgen.geometry.regions import to_shapely
from camgen.planning.passes import Pass
from camgen.planning.roughing.clearing import Clearing
from camgen.planning.roughing.linking import LEAST_HELIX, swept
from camgen.planning.site import REGION_SAG

SKIN = 0.06  # mm: so little is put down to fits and polygons, and left to the finishing lap
_ROUND = 32  # chords to a quarter circle


def rest_stock(clearing: Clearing) -> BaseGeometry:
    """What the cutter is too large to get at. A nook too tight to helix into is taken to be uncut."""
    radius, wall = clearing.radius, clearing.wall
    enclosed = to_shapely(wall.rough_loops(radius + clearing.allowance), REGION_SAG)
    centres = enclosed if wall.inside else clearing.stock.envelope.buffer(4 * radius).difference(enclosed)
    centres = centres.difference(clearing.keep_out)
    entered = [
        part
        for part in shapely.get_parts(centres)
        if part.length > 8 * radius or not part.buffer(-LEAST_HELIX * radius).is_empty
    ]
    return clearing.waste.difference(
        shapely.union_all(shapely.buffer(entered, radius + SKIN, quad_segs=_ROUND))
    )


def left_by(passes: list[Pass], clearing: Clearing) -> BaseGeometry:
    """What these passes leave. Where they stop short at a tab, wedges stand between their ends."""
    paths = [stroke.path for one in passes for stroke in one.strokes]
    return clearing.waste.difference(swept(paths, clearing.radius + SKIN))
