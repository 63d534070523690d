"""Takes the slight kinks out of lines and arcs that were fitted to a polyline."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from camgen.geometry.contour import Contour, chain
from camgen.geometry.finder import Finder
from camgen.geometry.free_arcs import free_arcs
from camgen.geometry.trace import Trace
from camgen.geometry.vectors import Bools, Floats, Ints, as_complex, cross, runs

NO_KINK = 1e-6  # radians
LARGEST_EASED_KINK = math.radians(25)
ARCS_EASED_AT_ONCE = 12
MORE_ARCS = (1.1, 1.4, 2.0)  # tried in turn, for each arc of the kinked fit
TIGHTER_BEND = 1.25  # than the kinked fit's tightest: any more is a wiggle, which would shut a cutter out
TRULY_STRAIGHT = 0.25  # of the tolerance; a line that needs more is only a flat stretch of a curve
LONG_LINE = 3  # times its neighbours' length: straight, even if it has reached a little way into them
ROWS_PER_ARC = 40
PROBES_PER_ARC = 32
PROBED_ERROR = 0.97  # the probes see at least this share of the peak between them


def eased(fit: Contour, line: Contour, joints: Ints, corners: Bools, tolerance: float) -> Contour:
    """The fit with its arcs made tangent, where they can be, to each other and to the lines beside them.

    `joints` are the points of `line` at which its segments meet, and `corners` those that start at one.
    """
    straight = _straights(fit, line, joints, tolerance)
    after_line = np.roll(straight, 1)
    kept = corners | (np.abs(fit.turns) > LARGEST_EASED_KINK)
    # The share of each kink that the segment after it takes up: more if it is short, none if it is a line.
    before = np.roll(fit.lengths, 1)
    share = np.where(after_line, 1.0, np.where(straight, 0.0, before / (before + fit.lengths)))
    swings = -fit.turns * share * ~kept, np.roll(fit.turns * (1 - share) * ~kept, -1)
    easer = _Easer(fit, line, joints, straight, swings, tolerance)
    parts = []
    for first, last in pairwise(
        np.union1d(np.flatnonzero(kept | straight | after_line), [0, len(fit)]).tolist()
    ):
        cuts = np.linspace(first, last, math.ceil((last - first) / ARCS_EASED_AT_ONCE) + 1).astype(np.intp)
        parts += [part for a, b in pairwise(cuts.tolist()) for part in easer.eased(a, b)]
    return chain(parts)


def _straights(fit: Contour, line: Contour, joints: Ints, tolerance: float) -> Bools:
    owner = runs(np.diff(joints))[0]
    heights = np.abs(cross(fit.tangents[owner], line.points[:-1] - fit.points[owner]))
    flat = np.maximum.reduceat(heights, joints[:-1]) <= TRULY_STRAIGHT * tolerance
    beside = np.maximum(np.roll(fit.lengths, 1), np.roll(fit.lengths, -1))
    among_lines = (np.roll(fit.bulges, 1) == 0) & (np.roll(fit.bulges, -1) == 0)
    meant = (flat & (among_lines | (fit.lengths > beside / LONG_LINE))) | (fit.lengths > LONG_LINE * beside)
    return np.asarray((fit.bulges == 0) & meant)


@dataclass(frozen=True, eq=False)
class _Easer:
    fit: Contour
    line: Contour
    joints: Ints
    straight: Bools
    swings: tuple[Floats, Floats]  # the turn that each segment's start and end should be given
    tolerance: float

    def eased(self, a: int, b: int) -> list[Contour]:
        """Segments `a` up to `b`. Those that cannot be eased together are tried by halves."""
        run = Contour(self.fit.points[a : b + 1], self.fit.bulges[a:b])
        swings = self.swings[0][a], self.swings[1][b - 1]
        if b - a == 1 and (self.straight[a] or max(map(abs, swings)) < NO_KINK):
            return [run]
        first, last = self.joints[a], self.joints[b]
        chords = Contour(self.line.points[first : last + 1], self.line.bulges[first:last])
        tightest = np.abs(self.fit.curvatures[np.arange(a - 1, b + 1) % len(self.fit)]).max()
        table = _table(run, chords, swings)
        guess = run.stations * (table.stations[-1] / run.stations[-1])
        for count in sorted({math.ceil(len(run) * more) for more in MORE_ARCS}):
            joints = np.interp(np.linspace(0, len(run), count + 1), np.arange(len(run) + 1), guess)
            arcs = free_arcs(table, joints, PROBED_ERROR**2 * self.tolerance, (False, False))
            if arcs and np.abs(arcs.curvatures).max() <= TIGHTER_BEND * tightest and self._near(arcs, chords):
                return [arcs]
        middle = (a + b) // 2
        return [run] if b - a == 1 else self.eased(a, middle) + self.eased(middle, b)

    def _near(self, arcs: Contour, chords: Contour) -> bool:
        # An arc strays most from a chord at its ends, or where the two run parallel.
        parts = math.ceil(PROBES_PER_ARC * len(arcs) / len(chords) / 2) * 2
        probes = chords.split(np.full(len(chords), parts)).points
        back = arcs.split(np.full(len(arcs), PROBES_PER_ARC)).points
        errors = Finder([arcs]).closest(probes)[2].max(), Finder([chords]).closest(back)[2].max()
        return bool(max(errors) <= PROBED_ERROR * self.tolerance)


def _table(run: Contour, line: Contour, swings: tuple[float, float]) -> Trace:
    """The line's points and some between, with headings taken from the arcs."""
    line = line.split(np.full(len(line), max(2, ROWS_PER_ARC * len(run) // (4 * len(line)))))
    kinks = np.append(run.turns[1:], 0) / 2
    turned = np.concatenate([[0.0], np.cumsum(run.sweeps + kinks + np.roll(kinks, 1))])
    turned[[0, -1]] += swings
    headings = np.interp(line.stations / line.stations[-1], run.stations / run.stations[-1], turned)
    start = math.atan2(run.tangents[0, 1], run.tangents[0, 0])
    # An odd stride takes the chords' middles as well as their ends.
    rows = np.append(np.arange(0, len(line), len(line) // (ROWS_PER_ARC * len(run)) | 1), len(line))
    return Trace(line.stations[rows], as_complex(line.points[rows]), start + headings[rows])
