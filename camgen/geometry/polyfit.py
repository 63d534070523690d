"""Few lines and arcs through a dense polyline.

Between corners, each line or arc is made to reach as many points as it can. That leaves slight kinks, which
an offset would have to round one by one, so runs of arcs are then eased until they are tangent.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from camgen.geometry.contour import Contour, chain, polygon, polyline
from camgen.geometry.finder import Finder
from camgen.geometry.free_arcs import LARGEST_RADIUS, free_arcs
from camgen.geometry.trace import Trace
from camgen.geometry.vectors import Bools, Complexes, Floats, Ints, angle_between, as_complex, runs

SHARP_TURN = math.radians(25)  # a corner wherever it is
SLIGHT_TURN = math.radians(1)  # a corner where it stands out from its neighbours by the factor below
STANDS_OUT = 4
CORNER_HEIGHT = 8  # tolerances by which a turn must carry the line aside, else it is noise
LARGEST_HALF_SWEEP = math.radians(61)  # so that three arcs make a circle
FEWEST_CHORDS = 3  # in an arc; any two would fit one
NO_KINK = 1e-6  # radians
LARGEST_EASED_KINK = math.radians(10)
ARCS_EASED_AT_ONCE = 12
MORE_ARCS = (1.05, 1.3, 1.6, 2.1)  # tried in turn, for each arc of the kinked fit
ROWS_PER_ARC = 40
PROBES_PER_CHORD = 8
PROBED_ERROR = 0.96  # the probes see at least this share of the peak between them


@dataclass(frozen=True)
class _Limits:
    points: float  # from the arcs to the points
    chords: float  # from the arcs to the lines between the points


def fit_points(
    points: ArrayLike, tolerance: float, closed: bool = False, *, chord_sag: float = 0.0, ease: bool = True
) -> Contour:
    """Lines and arcs within `tolerance` of the polyline, both ways, that keep its ends and its corners.

    Where the points are samples of a smooth curve, `chord_sag` lets arcs stand that much further from the
    lines between them. Without `ease` the fit is quicker, and its arcs meet at slight kinks. A closed fit
    starts at the first corner, if there is one.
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
    limits = _Limits(tolerance, tolerance + chord_sag)
    stops = np.flatnonzero((corners | _ends_of_straights(line))[1:]) + 1
    joints, bulges = _greedy(as_complex(line.points), [*stops.tolist(), len(line)], limits)
    fit = Contour(line.points[joints], bulges)
    return _eased(fit, line, joints, corners[joints[:-1]], limits) if ease else fit


def corners_of(line: Contour, tolerance: float) -> Bools:
    """Whether each segment starts at a corner."""
    turns = np.abs(line.turns)
    beside = np.maximum(np.roll(turns, 1), np.roll(turns, -1))
    corners: Bools = (turns > SHARP_TURN) | (turns > np.maximum(SLIGHT_TURN, STANDS_OUT * beside))
    index = np.flatnonzero(corners)
    reach, here = CORNER_HEIGHT * tolerance / turns[index], line.points[index]
    before, after = line.at(line.stations[index] - reach)[0], line.at(line.stations[index] + reach)[0]
    corners[index] = angle_between(here - before, after - here) / line.turns[index] > 0.5
    return corners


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


def _greedy(points: Complexes, stops: list[int], limits: _Limits) -> tuple[Ints, Floats]:
    """The points at which segments join, which include every stop, and the segments' bulges."""
    joints, bulges, stride = [0], [], 2
    for stop in stops:
        while (start := joints[-1]) < stop:
            # Double the reach until it fails, then halve the gap; the last segment's reach is a good guess.
            good, bad, bulge = start + 1, stop + 1, 0.0
            trial = start + max(stride, FEWEST_CHORDS)
            while bad - good > 1:
                trial = min(trial, bad - 1)
                found = _bulge(points[start : trial + 1], limits)
                good, bad, bulge = (good, trial, bulge) if found is None else (trial, bad, found)
                trial = 2 * good - start if bad > stop else (good + bad) // 2
            stride = good - start
            joints.append(good)
            bulges.append(bulge)
    return np.array(joints), np.array(bulges)


def _bulge(points: Complexes, limits: _Limits) -> float | None:
    """Of a line, or else an arc, from the first point to the last that fits them all."""
    chord = points[-1] - points[0]
    half = abs(chord) / 2
    if half == 0:
        return None
    local = (points - points[0]) * (chord.conjugate() / (2 * half)) - half
    x, y = local.real, local.imag
    if np.abs(x).max() > half * (1 + 1e-12) or (np.maximum.accumulate(x) - x).max() > limits.points:
        return None  # the points run past an end, or double back
    if np.abs(y).max() <= limits.points:
        return 0.0
    # The arc of sweep 2h through both ends is where power · sin h = y · cos h.
    power = (x * x + y * y - half * half) / (2 * half)
    angle = math.atan2(power @ y, power @ power)
    curvature = math.sin(angle) / half
    if len(points) <= FEWEST_CHORDS or abs(angle) > LARGEST_HALF_SWEEP or abs(curvature) < 1 / LARGEST_RADIUS:
        return None
    outside = (power * math.sin(angle) - y * math.cos(angle)) * math.copysign(1, angle)
    margin = 1 + abs(curvature) * limits.chords  # `outside` is a distance only to first order
    if np.abs(outside).max() * margin > limits.points:
        return None
    # Along each chord it is a parabola, which may dip lower than at either end.
    bow, rise = np.abs(points[1:] - points[:-1]) ** 2 * (abs(curvature) / 2), outside[1:] - outside[:-1]
    share = np.clip(0.5 - rise / (2 * bow), 0, 1)
    deepest = (outside[:-1] + share * (rise - bow * (1 - share))).min()
    return math.tan(angle / 2) if -deepest * margin <= limits.chords else None


def _eased(fit: Contour, line: Contour, joints: Ints, corners: Bools, limits: _Limits) -> Contour:
    """The fit with its arcs made tangent, where they can be, to each other and to the lines beside them."""
    straight = fit.bulges == 0
    after_line = np.roll(straight, 1)
    kept = corners | (np.abs(fit.turns) > LARGEST_EASED_KINK)
    # The share of each kink that the segment after it takes up; a line keeps its direction.
    share = np.where(after_line, 1.0, np.where(straight, 0.0, 0.5))
    leaving, arriving = -fit.turns * share * ~kept, np.roll(fit.turns * (1 - share) * ~kept, -1)
    breaks = np.union1d(np.flatnonzero(kept | straight | after_line), [0, len(fit)])
    parts = []
    for first, last in pairwise(breaks.tolist()):
        cuts = np.linspace(first, last, math.ceil((last - first) / ARCS_EASED_AT_ONCE) + 1).astype(np.intp)
        for a, b in pairwise(cuts):
            run = Contour(fit.points[a : b + 1], fit.bulges[a:b])
            if b - a > 1 or (run.bulges[0] and max(abs(leaving[a]), abs(arriving[a])) > NO_KINK):
                chords = polyline(line.points[joints[a] : joints[b] + 1])
                run = _tangent(run, chords, (leaving[a], arriving[b - 1]), limits) or run
            parts.append(run)
    return chain(parts)


def _tangent(run: Contour, line: Contour, swings: tuple[float, float], limits: _Limits) -> Contour | None:
    """Tangent arcs in place of `run`, with its end headings turned by `swings`."""
    table = _table(run, line, swings, halves=limits.chords < 2 * limits.points)
    guess = run.stations * (table.stations[-1] / run.stations[-1])
    chord, place = runs(np.full(len(line), PROBES_PER_CHORD))
    probes = line.along(chord, place / PROBES_PER_CHORD)
    allowed = np.where(place == 0, limits.points, PROBED_ERROR * limits.chords)
    for count in (math.ceil(len(run) * more) for more in MORE_ARCS):
        joints = np.interp(np.linspace(0, len(run), count + 1), np.arange(len(run) + 1), guess)
        arcs = free_arcs(table, joints, PROBED_ERROR**2 * limits.points, (False, False))
        if arcs is None or (Finder([arcs]).closest(probes)[2] > allowed).any():
            continue
        back = arcs.split(np.full(count, PROBES_PER_CHORD)).points
        if Finder([line]).closest(back)[2].max() <= limits.chords:
            return arcs
    return None


def _table(run: Contour, line: Contour, swings: tuple[float, float], halves: bool) -> Trace:
    """The line's points, and its chords' middles if they count, with headings taken from the arcs."""
    line = line.split(np.full(len(line), 2 if halves else 1))
    kinks = np.append(run.turns[1:], 0) / 2
    turned = np.concatenate([[0.0], np.cumsum(run.sweeps + kinks + np.roll(kinks, 1))])
    turned[[0, -1]] += swings
    headings = np.interp(line.stations / line.stations[-1], run.stations / run.stations[-1], turned)
    start = math.atan2(run.tangents[0, 1], run.tangents[0, 0])
    rows = np.append(np.arange(0, len(line), max(len(line) // (ROWS_PER_ARC * len(run)), 1)), len(line))
    return Trace(line.stations[rows], as_complex(line.points[rows]), start + headings[rows])
