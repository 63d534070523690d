"""Blocks along an exact course, as few as keep the tool within a tolerance of it."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from camgen.geometry.polyfit import fit_points
from camgen.geometry.vectors import Floats
from camgen.model.keys import Units
from camgen.planning.spatial.path import SAME_PLACE, A, Path, Z, joined, over_part

Course = Callable[[Floats], Floats]  # from values of a parameter to poses

ANGLE_DIGIT = 0.001  # degrees
PROBED_SHARE = 0.96  # the probes see at least this much of a block's error
DENSE_SHARE = 0.04  # of the tolerance, for the polyline to which arcs are fitted
LONGEST_TURN = 30.0  # degrees of A in one block, so that its inverse time keeps the feed even
_PROBES = np.arange(1, 8) / 8
_FIRST_BLOCKS = 16
_EVENING_ROUNDS = 3
_EVENING_SLACK = 1.03  # more blocks than the estimate asks for, so that few need splitting afterwards
_MOST_SPLITS = 24


def rounding_error(units: Units, radius: float | None = None, off_centre: float = 0.0) -> float:
    """The farthest that the printed digits can move the tool.

    On the rotary, `radius` is the largest at which it cuts, and `off_centre` its largest Y.
    """
    digit = units.resolution / 2
    if radius is None:
        return math.sqrt(3) * digit
    turn = math.radians(ANGLE_DIGIT / 2)
    return math.hypot(digit, radius * turn + digit * (off_centre > 0), digit + off_centre * turn)


def sampled(course: Course, knots: Sequence[float], tolerance: float, height: float = 0.0) -> Path:
    """Lines from the first knot to the last; the course is smooth between knots.

    The tolerance holds at the tool's tip and `height` above it, while the control moves all axes evenly.
    """
    pieces = [course(_spaced(course, *ends, PROBED_SHARE * tolerance, height)) for ends in pairwise(knots)]
    poses = joined([Path.through(piece) for piece in pieces]).poses
    moved = np.abs(np.diff(poses, axis=0)).max(axis=1) > SAME_PLACE
    return Path.through(poses[np.concatenate([[True], moved])])


def fitted(course: Course, knots: Sequence[float], tolerance: float) -> Path:
    """Lines and arcs, for a course along which Z and A stand still."""
    dense = sampled(course, knots, DENSE_SHARE * tolerance)
    if len(dense) < 2:
        return dense
    fit = fit_points(dense.poses[:, :2], (1 - DENSE_SHARE) * tolerance)
    return Path(np.column_stack([fit.points, np.tile(dense.start[Z:], (len(fit.points), 1))]), fit.bulges)


def thinned(poses: Floats, slacks: Floats, height: float = 0.0) -> Path:
    """Lines through some of the poses, which pass each of the others within its own slack."""
    kept, spans = [0], [(0, len(poses) - 1)]
    while spans:
        first, last = spans.pop()
        move, inner = poses[last] - poses[first], slice(first + 1, last)
        misses = np.maximum(*(_misses(poses[inner], poses[first], move, level) for level in (0.0, height)))
        if (misses > slacks[inner]).any():
            worst = first + 1 + int(np.argmax(misses / slacks[inner]))
            spans += [(worst, last), (first, worst)]
        elif last > first:
            kept.append(last)
    return Path.through(poses[kept])


def _spaced(course: Course, start: float, end: float, tolerance: float, height: float) -> Floats:
    """A block's error grows with the square of its length, so its root is shared out evenly."""
    values = np.linspace(start, end, _FIRST_BLOCKS + 1)
    for _ in range(_EVENING_ROUNDS):
        needs = np.sqrt(_excesses(course, values, tolerance, height)) + SAME_PLACE
        total = np.concatenate([[0.0], np.cumsum(needs)])
        values = np.interp(
            np.linspace(0, total[-1], math.ceil(total[-1] * _EVENING_SLACK) + 1), total, values
        )
    for _ in range(_MOST_SPLITS):
        rough = np.flatnonzero(_excesses(course, values, tolerance, height) > 1)
        if not len(rough):
            break
        values = np.insert(values, rough + 1, (values[rough] + values[rough + 1]) / 2)
    return values


def _excesses(course: Course, values: Floats, tolerance: float, height: float) -> Floats:
    """Each block's error, in tolerances."""
    between = values[:-1, None] + np.diff(values)[:, None] * _PROBES
    poses = course(np.concatenate([values, between.ravel()]))
    ends, exact = poses[: len(values)], poses[len(values) :].reshape(-1, len(_PROBES), 4)
    starts, moves = ends[:-1, None], np.diff(ends, axis=0)[:, None]
    errors = [_misses(exact, starts, moves, level).max(axis=1) for level in {0.0, height}]
    return np.asarray(np.maximum(np.max(errors, axis=0) / tolerance, (moves[:, 0, A] / LONGEST_TURN) ** 2))


def _misses(exact: Floats, starts: Floats, moves: Floats, height: float) -> Floats:
    """How near each block brings the tool to exact poses."""
    along, wanted = over_part(exact, moves, height), over_part(exact, exact - starts, height)
    shares = (along * wanted).sum(axis=-1) / np.maximum((along**2).sum(axis=-1), SAME_PLACE**2)
    return np.asarray(np.linalg.norm(wanted - np.clip(shares, 0, 1)[..., None] * along, axis=-1))
