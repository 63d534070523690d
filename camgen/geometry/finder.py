"""The nearest of many lines and arcs, for many points at once.

A *strip* is a run of consecutive segments, held as its chord and the width by which they stray from that.
Strips nest in a tree. They hug a smooth wall far closer than boxes do, so a point keeps only a few
candidates at each level, however densely the wall is drawn.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from camgen.geometry.contour import SAME_POINT, Contour
from camgen.geometry.segments import Segments
from camgen.geometry.vectors import Bools, Complexes, Floats, Ints, as_complex

BRANCHES = 4
MOST_PAIRS = 100_000  # of point and strip at one time, which bounds the memory


@dataclass(frozen=True, eq=False)
class _Strips:
    starts: Complexes
    chords: Complexes
    widths: Floats
    unbroken: Bools  # whether the strip lies in one contour, and so runs the whole length of its chord


class Finder:
    def __init__(self, contours: Sequence[Contour]) -> None:
        self.segments = Segments.of(contours)
        owners = np.repeat(_ranks(contours), [len(contour) for contour in contours])
        self._order = np.argsort(owners, kind="stable")
        owners, ordered = owners[self._order], self.segments[self._order]
        starts, ends = as_complex(ordered.starts), as_complex(ordered.ends)
        self._levels: list[_Strips] = []
        size = 1
        while size < len(starts) or size == 1:
            first = np.arange(0, len(starts), size)
            last, strip = np.minimum(first + size, len(starts)) - 1, np.arange(len(starts)) // size
            chords = ends[last] - starts[first]
            strays = _to_chords(np.stack([starts, ends]) - starts[first][strip], chords[strip]).max(axis=0)
            widths = np.maximum.reduceat(strays + ordered.rises, first)
            self._levels.append(_Strips(starts[first], chords, widths, owners[first] == owners[last]))
            size *= BRANCHES

    def closest(self, points: Floats) -> tuple[Ints, Floats, Floats]:
        """For each point: the nearest segment, the station on it and the distance."""
        index, stations, distances = (
            np.zeros(len(points), np.intp),
            np.zeros(len(points)),
            np.zeros(len(points)),
        )
        if not np.isfinite(points).all():
            raise ValueError("a point is not finite")
        spots = as_complex(points)
        work = [(len(self._levels), np.arange(len(points)), index.copy())] if len(points) else []
        while work:
            level, point, strip = work.pop()
            if len(point) * BRANCHES > MOST_PAIRS and point[0] != point[-1]:
                cut = np.searchsorted(point, (point[0] + point[-1] + 1) // 2)
                work += [(level, point[:cut], strip[:cut]), (level, point[cut:], strip[cut:])]
            elif level:
                work.append((level - 1, *_descend(self._levels[level - 1], spots, point, strip)))
            else:
                segment = self._order[strip]
                along, away = self.segments[segment].closest(points[point])
                best = np.flatnonzero(away <= _least_for_each(point, away))[::-1]
                found = point[best]
                index[found], stations[found], distances[found] = segment[best], along[best], away[best]
        return index, stations, distances


def _descend(strips: _Strips, spots: Complexes, point: Ints, parent: Ints) -> tuple[Ints, Ints]:
    """The pairs of point and strip, one level down, that may still hold the point's nearest."""
    strip = (parent[:, None] * BRANCHES + np.arange(BRANCHES)).ravel()
    real = strip < len(strips.widths)
    point, strip = np.repeat(point, BRANCHES)[real], strip[real]
    reach, widths = spots[point] - strips.starts[strip], strips.widths[strip]
    away = _to_chords(reach, strips.chords[strip])
    at_most = np.minimum(np.where(strips.unbroken[strip], away + widths, np.inf), np.abs(reach))
    keep = away - widths <= _least_for_each(point, at_most) + SAME_POINT
    return point[keep], strip[keep]


def _to_chords(reach: Complexes, chords: Complexes) -> Floats:
    share = (reach * chords.conj()).real / (chords.real**2 + chords.imag**2 + 1e-300)
    return np.asarray(np.abs(reach - chords * np.minimum(np.maximum(share, 0), 1)))


def _least_for_each(point: Ints, values: Floats) -> Floats:
    """For each pair, the least value among those of its point. The points are sorted, with none left out."""
    least = np.minimum.reduceat(values, np.searchsorted(point, np.arange(point[0], point[-1] + 1)))
    return np.asarray(least[point - point[0]])


def _ranks(contours: Sequence[Contour]) -> Ints:
    """An order for the contours that keeps neighbours together: up and down columns."""
    x, y = np.array([contour.points[0] for contour in contours]).T
    column = np.argsort(np.argsort(x)) // math.isqrt(len(x))
    return np.argsort(np.lexsort((np.where(column % 2, -y, y), column)))
