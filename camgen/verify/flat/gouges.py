"""Metal missing from the part.

A tool that comes from above cuts widest at the top of a wall, so each wall is measured there. A gouge's size
is how far it goes sideways or downwards, whichever is less.
"""

from dataclasses import dataclass

import numpy as np
import shapely

from camgen.geometry.vectors import Bools, Floats, Ints, norm
from camgen.model.setup import FlatSetup
from camgen.model.tool import ToolKind
from camgen.model.wording import spoken
from camgen.verify.body import POINTED_TOOLS, end_rise
from camgen.verify.checks import gouge_message
from camgen.verify.findings import SAME_VALUE, Finding, worst
from camgen.verify.flat.nearest import least_gaps
from camgen.verify.flat.shape import Shape
from camgen.verify.flat.strokes import Strokes
from camgen.verify.flat.tracing import FlatTrace

SAME_GOUGE = 3e-4  # mm; gouges this close are one fault, which the first of their lines began
CHAMFER_HEIGHTS = 5  # at which a chamfer is measured
BELOW_CHAMFER = 0.05  # mm; where the upright wall under it is measured
DEEPER_LOOKS = 8  # under a wide and shallow gouge, for a deeper one that it hides
MOST_MEASURED = 200  # of the cuts that lie wholly in the part, the deepest so many are sized


@dataclass(frozen=True, eq=False)
class WallGouges:
    """For each point of the walls."""

    depth: Floats
    move: Ints  # -1 where no move is to blame
    z: Floats


def wall_gouges(trace: FlatTrace, shape: Shape, setup: FlatSetup) -> WallGouges:
    walls, chamfer = shape.walls, setup.cut.chamfer
    found = WallGouges(np.zeros(len(walls.top)), np.full(len(walls.top), -1), walls.top.copy())
    skin = setup.tolerance + SAME_VALUE  # a shallower cut is within tolerance however wide it is
    for top in np.unique(walls.top):
        rows, cuts = np.flatnonzero(walls.top == top), trace.cuts
        if chamfer and top == shape.part.top:
            pointed = trace.made_by(cuts, POINTED_TOOLS)
            for down in np.linspace(0.0, chamfer, CHAMFER_HEIGHTS):
                # The chamfer's face is at 45°, so an error square to it is less than the same one sideways.
                _measure(found, shape, rows, cuts[pointed], top - down, chamfer - down, np.sqrt(0.5))
            _measure(found, shape, rows, cuts[pointed], top - chamfer - BELOW_CHAMFER)
            cuts = cuts[~pointed]
        down = skin
        for _ in range(DEEPER_LOOKS):
            widest = _measure(found, shape, rows, cuts, top - down)
            down = max(found.depth[rows].max() + skin, 2 * down)
            if widest <= down:
                break
    return found


def wall_gouge_finding(trace: FlatTrace, shape: Shape, found: WallGouges, limit: float) -> Finding | None:
    if not found.depth.any():
        return None
    deepest = float(found.depth.max())
    k = worst(found.depth, found.move, min(SAME_GOUGE, deepest / 2))
    name = shape.features[shape.walls.feature[k]].name
    message = gouge_message(trace.table.tool[found.move[k]], deepest, f"the wall of {spoken(name)}", limit)
    return Finding(deepest, message, trace.line(found.move[k]), (*shape.walls.points[k], found.z[k]))


def face_gouge_finding(trace: FlatTrace, shape: Shape, limit: float) -> Finding | None:
    """A tool whose axis is over the part. Any other can reach the part only across a wall."""
    cuts = trace.cuts.below(shape.part.top)
    every = np.arange(len(cuts))
    tips = np.vstack([cuts.end, cuts.at(every, np.full(len(cuts), 0.5)), cuts.start])
    rows = np.tile(every, 3)
    # A level stroke's start was measured as the end of the one before.
    fresh = np.append(True, (cuts.start[1:] != cuts.end[:-1]).any(axis=1))[: len(cuts)]
    keep = np.concatenate([np.ones(2 * len(cuts), bool), fresh])
    tips, rows = tips[keep], rows[keep]
    depth = shape.surface(tips[:, 0], tips[:, 1]) - tips[:, 2]
    hits = np.flatnonzero(depth > 0)
    hits = hits[~_drill_points(trace, shape, cuts[rows[hits]], tips[hits], limit)]
    if not len(hits):
        return None
    hits = hits[np.lexsort((rows[hits], -depth[hits]))[:MOST_MEASURED]]
    walls = shapely.MultiLineString([ring for feature in shape.features for ring in feature.rings])
    inward = shapely.distance(walls, shapely.points(tips[hits, :2]))
    size = np.minimum(depth[hits], inward + cuts.radius[rows[hits]])
    k = worst(size, rows[hits])
    move = int(cuts.move[rows[hits[k]]])
    message = gouge_message(trace.table.tool[move], size[k], "the part", limit)
    return Finding(float(size[k]), message, trace.line(move), tips[hits[k]])


def _measure(
    found: WallGouges,
    shape: Shape,
    rows: Ints,
    cuts: Strokes,
    z: float,
    allowed: float = 0.0,
    scale: float = 1.0,
) -> float:
    """Records the gouges at one height that are worse than those found. Returns the widest."""
    cuts = cuts.below(z)
    gaps, nearest = least_gaps(shape.walls.points[rows], cuts, z, 0.0)
    hit = gaps < -allowed
    rows, nearest, width = rows[hit], nearest[hit], (-gaps[hit] - allowed) * scale
    depth = np.minimum(width, shape.walls.top[rows] - cuts.low[nearest])
    worse = depth > found.depth[rows]
    rows = rows[worse]
    found.depth[rows], found.move[rows], found.z[rows] = depth[worse], cuts.move[nearest[worse]], z
    return float(width.max(initial=0.0))


def _drill_points(trace: FlatTrace, shape: Shape, cuts: Strokes, tips: Floats, limit: float) -> Bools:
    """Which tips are a drill's point under the floor of a blind hole that may be drilled."""
    shoulder = tips[:, 2] + end_rise(cuts.radius, cuts.slope, cuts.radius)
    drilled = np.zeros(len(cuts), bool)
    for space in shape.spaces:
        if space.hole and not space.hole.precise and not space.through:
            drilled |= (norm(tips[:, :2] - space.hole.centre) <= limit) & (shoulder >= space.floor - limit)
    return drilled & trace.made_by(cuts, (ToolKind.DRILL,)) & (tips[:, 2] > shape.part.bottom)
