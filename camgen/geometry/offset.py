"""Exact offsets of regions bounded by lines and arcs, with round joins.

Every segment is moved sideways. The pieces are cut where they meet, the slices that lie nearer the source
than the distance are dropped, and the rest are stitched into loops. The result is then measured.
"""

import math
from collections.abc import Sequence

import numpy as np

from camgen.geometry.contour import Contour, polygon
from camgen.geometry.errors import GeometryError
from camgen.geometry.finder import Finder
from camgen.geometry.raw_offset import SAME_NODE, RawOffset, raw_offset
from camgen.geometry.segments import Segments
from camgen.geometry.slices import Slices, loops, meetings, sliced, stitched, without_doubles
from camgen.geometry.vectors import Bools, Floats, left, norm

TOO_NEAR = SAME_NODE / 4  # less than a node's size, so that two sides which both pass also meet
THINNEST_LOOP = 1e-6  # a loop of less mean width bounds no area
RESULT_ERROR = 1e-5  # the most by which a result may miss the distance
NUDGES = (0.0, 1.3e-6, 3.7e-6)  # added to the distance in turn, to step off a tie that rounding cannot settle
PROBE = 0.43  # of a slice's length: off its middle, where a symmetric shape may touch it by chance


def offset(contours: Sequence[Contour], distance: float) -> list[Contour]:
    """The region to the left of the closed contours, grown by `distance`, or shrunk if that is negative.

    The contours must not cross. Outlines run anticlockwise and holes clockwise, in the result too; a lone
    clockwise contour bounds the endless region round it. What shrinks to a line or a point is left out.
    Loops come in the order of their sources, and start beside their source's start unless that is cut away.
    """
    if not math.isfinite(distance):
        raise ValueError(f"cannot offset by {distance}")
    for contour in contours:
        if not contour.closed:
            raise GeometryError("a contour to be offset is open", contour.points[-1])
    source = [tidy for contour in contours if len(tidy := contour.tidied()) > 1]
    if not source or abs(distance) < RESULT_ERROR / 2:
        return source
    finder = Finder(source)
    for nudge in NUDGES[:-1]:
        try:
            return _offset(source, finder, distance + math.copysign(nudge, distance))
        except GeometryError:
            continue
    return _offset(source, finder, distance + math.copysign(NUDGES[-1], distance))


def parallel(contour: Contour, distance: float) -> Contour:
    """The contour, open or closed, moved `distance` to its right, with an arc round every corner.

    Nothing is trimmed: it doubles back at inside corners, and in bends tighter than the distance.
    """
    contour = contour.tidied()
    starts = contour.points[:-1] - distance * left(contour.tangents)
    ends = contour.points[1:] - distance * left(contour.end_tangents)
    points = np.vstack(
        [np.stack([starts, ends], axis=1).reshape(-1, 2), starts[0] if contour.closed else ends[-1]]
    )
    bulges = np.stack([contour.bulges, np.tan(np.roll(contour.turns, -1) / 4)], axis=1).ravel()
    return Contour(points, bulges).tidied()


def _offset(source: list[Contour], finder: Finder, distance: float) -> list[Contour]:
    reach = abs(distance)
    raw = raw_offset(source, finder.segments, distance)
    clear, buried = _judged(raw.pieces, finder, reach)
    if buried.all():
        return []
    pieces = raw.pieces[~buried]
    following = np.append(np.where(buried, -1, np.cumsum(~buried) - 1), -1)[raw.following[~buried]]
    pairs, stations = meetings(pieces, following)
    if clear.all() and not pairs.size and following.min() >= 0 and pieces.lengths.min() > SAME_NODE:
        return [loop for loop in _untrimmed(raw) if _has_area(loop)]
    slices = sliced(pieces, following, pairs, stations)
    slices = without_doubles(slices[np.flatnonzero(_judged(slices.segments, finder, reach)[0])])
    rings = loops(slices)
    result = [loop for ring in rings if _has_area(loop := stitched(slices, ring).tidied())]
    _check_distance(result, finder, reach)
    _check_leftovers(slices, rings, result, finder, distance)
    return result


def _judged(pieces: Segments, finder: Finder, reach: float) -> tuple[Bools, Bools]:
    """Whether each piece is clear of the source at its probe, and whether all of it is surely too near."""
    index, stations, distances = finder.closest(pieces.point(PROBE * pieces.lengths))
    clear = distances >= reach - TOO_NEAR
    if clear.all():
        return clear, ~clear
    feet = finder.segments[index].point(stations)
    furthest = np.maximum(norm(pieces.starts - feet), norm(pieces.ends - feet)) + pieces.rises
    return clear, furthest < reach - RESULT_ERROR


def _untrimmed(raw: RawOffset) -> list[Contour]:
    cuts = np.flatnonzero(np.diff(raw.contour)) + 1
    bulges = np.split(np.tan(raw.pieces.curvatures * raw.pieces.lengths / 4), cuts)
    corners = np.split(raw.pieces.starts, cuts)
    return [Contour(polygon(points).points, bulge) for points, bulge in zip(corners, bulges, strict=True)]


def _has_area(loop: Contour) -> bool:
    return len(loop) > 1 and abs(loop.area) > THINNEST_LOOP * loop.length / 2


def _check_distance(result: list[Contour], finder: Finder, reach: float) -> None:
    if result:
        segments = Segments.of(result)
        probes = np.vstack([segments.starts, segments.point(segments.lengths / 2)])
        _refuse(probes[np.abs(finder.closest(probes)[2] - reach) > RESULT_ERROR / 2])


def _check_leftovers(
    slices: Slices, rings: list[list[int]], result: list[Contour], finder: Finder, distance: float
) -> None:
    """A slice in no loop must lie on the result, or have no free area beside it: else a loop was lost."""
    used = np.zeros(len(slices.piece), dtype=bool)
    used[[index for ring in rings for index in ring]] = True
    spare = slices.segments[~used]
    stations = PROBE * spare.lengths
    beside = spare.point(stations) - math.copysign(RESULT_ERROR / 2, distance) * left(spare.tangent(stations))
    beside = beside[finder.closest(beside)[2] > abs(distance) + RESULT_ERROR / 4]
    if result and len(beside):
        beside = beside[Finder(result).closest(beside)[2] > RESULT_ERROR]
    _refuse(beside)


def _refuse(faults: Floats) -> None:
    if len(faults):
        raise GeometryError("the offset cannot be made; see that no outlines cross or double back", faults[0])
