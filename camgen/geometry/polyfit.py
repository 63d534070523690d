"""Few lines and arcs through a dense polyline.

Between corners, each line or arc is made to reach as many points as it can. That leaves slight kinks, which
an offset would have to round one by one, so runs of arcs are then eased until they are tangent.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from camgen.geometry.contour import Contour, polygon, polyline
from camgen.geometry.easing import eased
from camgen.geometry.free_arcs import LARGEST_RADIUS
from camgen.geometry.vectors import Bools, Complexes, Floats, Ints, angle_between, as_complex

SHARP_TURN = math.radians(25)  # a corner wherever it is
SLIGHT_TURN = math.radians(1)  # a corner where it stands out from its neighbours by the factor below
STANDS_OUT = 4
CORNER_HEIGHT = 8  # tolerances by which a turn must carry the line aside, else it is noise
LARGEST_HALF_SWEEP = math.radians(61)  # so that three arcs make a circle
STEADY_CORNER = 0.3  # of a slight corner's turn, by which it may differ when seen from further off
FEWEST_CHORDS = 3  # in an arc; any two would fit one


def fit_points(points: ArrayLike, tolerance: float, closed: bool = False) -> Contour:
    """Lines and arcs within `tolerance` of the polyline, both ways, that keep its ends and its corners.

    A closed fit starts at the first corner, if there is one.
    """
    rows = np.asarray(points, dtype=float)
    if not (tolerance > 0 and len(rows) and np.isfinite(rows).all()):
        raise ValueError("a fit needs finite points and a positive tolerance")
    line = (polygon(rows) if closed else polyline(rows)).tidied()
    if len(line) < 2:
        return line
    corners = corners_of(line, tolerance)
    if closed and corners.any():
        first = int(np.argmax(corners))
        line, corners = line.rolled(first), np.roll(corners, -first)
    stops = np.flatnonzero((corners | _ends_of_straights(line))[1:]) + 1
    joints, bulges = _greedy(as_complex(line.points), [*stops.tolist(), len(line)], tolerance)
    return eased(Contour(line.points[joints], bulges), line, joints, corners[joints[:-1]], tolerance)


def corners_of(line: Contour, tolerance: float) -> Bools:
    """Whether each segment starts at a corner."""
    turns = np.abs(line.turns)
    beside = np.maximum(np.roll(turns, 1), np.roll(turns, -1))
    corners: Bools = (turns > SHARP_TURN) | (turns > np.maximum(SLIGHT_TURN, STANDS_OUT * beside))
    index = np.flatnonzero(corners)
    reach = CORNER_HEIGHT * tolerance / turns[index]
    # Seen over a reach, the turn is the corner's plus a part that grows with the reach, which is the curve's.
    wide, middle, narrow = (_turn_over(line, index, reach / parts) / line.turns[index] for parts in (1, 2, 4))
    steady = np.maximum(np.abs(2 * middle - wide - 1), np.abs(2 * narrow - middle - 1)) < STEADY_CORNER
    long_sides = np.minimum(line.lengths[index], line.lengths[index - 1]) > reach / 2
    corners[index] = long_sides | np.where(turns[index] > SHARP_TURN, middle > 0.5, steady)
    return corners


def _turn_over(line: Contour, index: Ints, reach: Floats) -> Floats:
    here, stations = line.points[index], line.stations[index]
    turn = angle_between(here - line.at(stations - reach)[0], line.at(stations + reach)[0] - here)
    return np.asarray(np.unwrap([line.turns[index], turn], axis=0)[1])


def _ends_of_straights(line: Contour) -> Bools:
    """Whether each segment starts where a long line runs into an evenly drawn arc, or out of one."""
    found = np.zeros(len(line), dtype=bool)
    for long, chords, inner in ((-1, (0, 1, 2), (1, 2)), (0, (-1, -2, -3), (-1, -2))):
        longest = np.max([np.roll(line.lengths, -step) for step in chords], axis=0)
        first, second = (np.roll(line.turns, -step) for step in inner)
        found |= (np.roll(line.lengths, -long) > STANDS_OUT * longest) & (
            np.abs(first - second) < (np.abs(first) - SLIGHT_TURN / 100) / STANDS_OUT
        )
    return found


def _greedy(points: Complexes, stops: list[int], tolerance: float) -> tuple[Ints, Floats]:
    """The points at which segments join, which include every stop, and the segments' bulges."""
    joints, bulges, stride = [0], [], 2
    for stop in stops:
        while (start := joints[-1]) < stop:
            # Double the reach until it fails, then halve the gap; the last segment's reach is a good guess.
            good, bad, bulge = start + 1, stop + 1, 0.0
            trial = start + max(stride, FEWEST_CHORDS)
            while bad - good > 1:
                trial = min(trial, bad - 1)
                found = _bulge(points[start : trial + 1], tolerance)
                good, bad, bulge = (good, trial, bulge) if found is None else (trial, bad, found)
                trial = 2 * good - start if bad > stop else (good + bad) // 2
            stride = good - start
            joints.append(good)
            bulges.append(bulge)
    return np.array(joints), np.array(bulges)


def _bulge(points: Complexes, tolerance: float) -> float | None:
    """Of a line, or else an arc, from the first point to the last that fits them all."""
    chord = points[-1] - points[0]
    half = abs(chord) / 2
    if half == 0:
        return None
    local = (points - points[0]) * (chord.conjugate() / (2 * half)) - half
    x, y = local.real, local.imag
    if np.abs(x).max() > half * (1 + 1e-12) or (np.maximum.accumulate(x) - x).max() > tolerance:
        return None  # the points run past an end, or double back
    if np.abs(y).max() <= tolerance:
        return 0.0
    # The arc of sweep 2h through both ends is where power · sin h = y · cos h.
    power = (x * x + y * y - half * half) / (2 * half)
    angle = math.atan2(power @ y, power @ power)
    curvature = math.sin(angle) / half
    if len(points) <= FEWEST_CHORDS or abs(angle) > LARGEST_HALF_SWEEP or abs(curvature) < 1 / LARGEST_RADIUS:
        return None
    outside = (power * math.sin(angle) - y * math.cos(angle)) * math.copysign(1, angle)
    margin = 1 + abs(curvature) * tolerance  # `outside` is a distance only to first order
    if np.abs(outside).max() * margin > tolerance:
        return None
    # Along each chord it is a parabola, which may dip lower than at either end.
    bow, rise = np.abs(points[1:] - points[:-1]) ** 2 * (abs(curvature) / 2), outside[1:] - outside[:-1]
    share = np.clip(0.5 - rise / (2 * bow), 0, 1)
    deepest = (outside[:-1] + share * (rise - bow * (1 - share))).min()
    return math.tan(angle / 2) if -deepest * margin <= tolerance else None
