"""The first step of an offset: every segment moved sideways, with joins at the corners."""

import math
from dataclasses import dataclass

import numpy as np

from camgen.geometry.contour import SAME_POINT, Contour
from camgen.geometry.segments import Segments
from camgen.geometry.vectors import Bools, Floats, Ints, left, runs

SAME_NODE = 1e-7  # points of an offset closer than this are one
SHARPEST_MITRE = 3.1  # radians of turn
MITRE_ERROR = 2e-9  # by which a corner, cut square instead of being rounded or crossed, may be off


@dataclass(frozen=True, eq=False)
class RawOffset:
    """Pieces among which lies the whole true offset. They may cross, and some lie too near the source."""

    pieces: Segments
    following: Ints  # the piece that runs on from each one's end, or -1
    contour: Ints  # where each came from


def raw_offset(contours: list[Contour], source: Segments, distance: float) -> RawOffset:
    """`source` holds the closed contours' segments, which move `distance` to their right."""
    counts = np.array([len(contour) for contour in contours])
    owner, place = runs(counts)
    after = np.arange(len(source)) - place + (place + 1) % counts[owner]
    # Each corner goes with the segment that ends there; `opening` is positive where the offset parts.
    opening = np.concatenate([contour.turns for contour in contours])[after] * math.copysign(1, distance)
    stretch = 1 + distance * source.curvatures
    moved = Segments(
        source.starts - distance * left(source.tangents),
        source.tangents,
        source.curvatures / np.where(stretch > 0, stretch, 1),
        source.lengths * np.maximum(stretch, 0),
    )
    end_cuts, mitred = _mitres(source, moved, after, opening, abs(distance))
    start_cuts = np.empty(len(source))
    start_cuts[after] = end_cuts
    sides = moved.cut(start_cuts, moved.lengths - end_cuts)
    end_tangents = source.tangent(source.lengths)
    joins = Segments(
        source.starts[after] - distance * left(end_tangents),
        end_tangents,
        np.full(len(source), 1 / distance),
        np.where(mitred, 0, opening * abs(distance)),
    )
    return _interleaved(sides, joins, after, mitred, owner)


def _mitres(
    source: Segments, moved: Segments, after: Ints, opening: Floats, reach: float
) -> tuple[Floats, Bools]:
    """How much to cut from both sides of each corner (negative extends), and whether they then meet.

    Only what is sure to lie too near the other side is cut, so this never harms the true offset.
    """
    cuts = -reach * np.tan(np.clip(opening, -SHARPEST_MITRE, SHARPEST_MITRE) / 2)
    bends = np.abs(moved.curvatures) + np.abs(source.curvatures)
    error = (bends + bends[after]) * cuts**2 + np.maximum(opening, 0) * np.abs(cuts)
    shorter = np.minimum(source.lengths, source.lengths[after])
    sound = (error < MITRE_ERROR) & (moved.lengths > 0) & (moved.lengths[after] > 0)
    sound &= opening > -SHARPEST_MITRE
    return np.where(sound, np.minimum(cuts, shorter), 0), sound & (cuts <= shorter)


def _interleaved(sides: Segments, joins: Segments, after: Ints, mitred: Bools, owner: Ints) -> RawOffset:
    count = len(sides)
    pieces = Segments.joined([sides, joins])[np.arange(2 * count).reshape(2, count).T.ravel()]
    kept = pieces.lengths > SAME_POINT
    following = np.empty(2 * count, np.intp)
    following[0::2] = np.where(mitred, 2 * after, np.arange(1, 2 * count, 2))
    following[1::2] = 2 * after
    renumbered = np.where(kept, np.cumsum(kept) - 1, -1)
    return RawOffset(pieces[kept], renumbered[following[kept]], np.repeat(owner, 2)[kept])
