"""Runs of short lines that stand for a curve."""

import numpy as np

from camgen.geometry.contour import Contour, polyline
from camgen.geometry.polyfit import FEWEST_CHORDS, STANDS_OUT, corners_of, fit_points
from camgen.geometry.spline import hermite
from camgen.geometry.vectors import Bools, Floats, turned

ROUNDED_SAG = 5e-5  # of the finer lines that follow the smooth curve
NOISE = 0.001  # mm; a turn that carries the line aside by no more than a few of these is no corner
MOST_ROUNDS = 4  # a line left straight changes its neighbours' bows, which are then taken again


class Facets(Contour):
    """Lines only. They are the wall as it is judged, but it is cut as the few arcs that fit them."""

    def fit(self, tolerance: float) -> Contour:
        return fit_points(self.points, tolerance, closed=self.closed)


def bows(line: Contour, most: float) -> Floats:
    """How far each line stands from the smooth curve through the points.

    It is zero where the line is taken to be meant: between corners, among few, or with a bow over `most`.
    """
    return _bows(line, *_swings(line, most))


def rounded(line: Contour, most: float) -> Facets:
    """The polyline with finer lines along that curve."""
    leaving, arriving = _swings(line, most)
    curve = hermite(line.points, turned(line.tangents, -leaving), turned(line.tangents, arriving))
    finer = polyline(curve.flatten(ROUNDED_SAG))
    return Facets(finer.points, finer.bulges)


def _bows(line: Contour, leaving: Floats, arriving: Floats) -> Floats:
    """The greatest height of the cubic over its chord."""
    t = np.linspace(0, 1, 17)[:, None]
    return np.asarray(np.abs(t * (1 - t) * (leaving * (1 - t) + arriving * t)).max(axis=0) * line.lengths)


def _swings(line: Contour, most: float) -> tuple[Floats, Floats]:
    """The angles between each line and the curve, at its start and at its end."""
    corners, lengths = corners_of(line, NOISE), line.lengths
    corners[0] |= not line.closed
    straight = lengths > STANDS_OUT * np.maximum(np.roll(lengths, 1), np.roll(lengths, -1))
    for _ in range(MOST_ROUNDS):
        broken = corners | straight | np.roll(straight, 1)
        run = np.cumsum(broken) % max(broken.sum(), 1)
        leaving, arriving = _shared_turns(line, broken | (np.bincount(run)[run] < FEWEST_CHORDS))
        coarse = _bows(line, leaving, arriving) > most
        if not coarse.any():
            break
        straight |= coarse
    return leaving * ~coarse, arriving * ~coarse


def _shared_turns(line: Contour, broken: Bools) -> tuple[Floats, Floats]:
    """A point's tangent is that of the circle through it and its neighbours; a `broken` one has two."""
    before = np.roll(line.lengths, 1)
    rate = np.where(broken, 0.0, line.turns / (before + line.lengths))
    leaving, arriving = rate * line.lengths, np.roll(rate, -1) * line.lengths
    return np.where(broken, arriving, leaving), np.where(np.roll(broken, -1), leaving, arriving)
