"""A program's moves as polylines on the part, for pictures of any kind."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from camgen.geometry.vectors import Bools, Floats, Ints, norm, runs, turned
from camgen.model.move import Move, MoveKind

_TRAVELLING = (MoveKind.RAPID, MoveKind.LINE, MoveKind.ARC)
_WIDEST_STEP = np.radians(15)  # so that an arc smaller than the sag still looks round
_MOST_CHORDS = 4_000_000  # beyond this, curves are drawn coarser and memory stays bounded
_MOST_PIECES = 500  # that one chord is split into
_HOME_SHARE = 0.15  # home is drawn this share of the program's size above its highest point


@dataclass(frozen=True, eq=False)
class Trace:
    """Straight chords in the order they are run. All coordinates are finite."""

    starts: Floats  # X, Y, Z; one row a chord
    ends: Floats
    moves: Ints  # the index of each chord's move
    angles: Floats  # of A, in radians, at each chord's start and end

    def __len__(self) -> int:
        return len(self.moves)

    def only(self, chosen: Bools | Ints) -> "Trace":
        return Trace(self.starts[chosen], self.ends[chosen], self.moves[chosen], self.angles[chosen])

    def finer(self, longest: float) -> "Trace":
        """The same line in chords no longer than `longest`, but for those that run very far."""
        counts = np.ceil(np.linalg.norm(self.ends - self.starts, axis=1) / longest).clip(1, _MOST_PIECES)
        chord, step = runs(counts.astype(np.intp))
        whole, shares = self.only(chord), (step[:, None] + (0, 1)) / counts[chord, None]
        starts, ends = (whole.starts * (1 - share) + whole.ends * share for share in shares.T[..., None])
        return Trace(starts, ends, whole.moves, whole.angles[:, :1] + np.diff(whole.angles) * shares)

    @property
    def points(self) -> Floats:
        """Both ends of every chord."""
        return np.vstack([self.starts, self.ends])

    def polyline(self) -> Floats:
        """The chords end to end, with a row of NaN wherever one does not start where the last ended."""
        if not len(self):
            return np.empty((0, 3))
        jumps = np.flatnonzero((self.starts[1:] != self.ends[:-1]).any(axis=1)) + 1
        restarts = np.stack([np.full((len(jumps), 3), np.nan), self.starts[jumps]], axis=1).reshape(-1, 3)
        return np.vstack([self.starts[:1], np.insert(self.ends, np.repeat(jumps, 2), restarts, axis=0)])


def trace_moves(moves: Sequence[Move], sag: float, *, doglegs: bool = True) -> Trace:
    """The path of the tool's tip, within `sag`, as seen from a part that turns with A.

    With `doglegs`, the axes of a rapid all run at one speed and each stops when it arrives. Home is drawn a
    little above the rest. A move made while X or Y is unknown is left out.
    """
    index = np.array([i for i, move in enumerate(moves) if move.kind in _TRAVELLING], dtype=np.intp)
    starts, ends = _known_ends([moves[i] for i in index])
    placed = np.isfinite(starts).all(axis=1)
    index, starts, ends = index[placed], starts[placed], ends[placed]
    motion = _Motion([moves[i] for i in index], starts, ends, doglegs)

    counts = motion.chord_counts(sag)
    owner, step = runs(counts + 1)
    points = motion.points(owner, step, counts[owner])
    first = np.flatnonzero(step < counts[owner])
    angles = np.radians(points[first[:, None] + (0, 1), 3])
    trace = Trace(points[first, :3], points[first + 1, :3], index[owner[first]], angles)
    return trace.only((trace.starts != trace.ends).any(axis=1))


def _known_ends(moves: Sequence[Move]) -> tuple[Floats, Floats]:
    """Each move's start and end, with a stand-in for each coordinate that is unknown at one end only."""
    ends = np.array([(move.start, move.end) for move in moves], dtype=float).reshape(-1, 2, 4)
    known = np.isfinite(ends)
    ends[..., ~known.any(axis=(0, 1))] = 0.0  # an axis that the program never uses
    ends[..., 2][~np.isfinite(ends[..., 2])] = _home_height(ends)
    ends = np.where(np.isfinite(ends), ends, ends[:, ::-1])
    ends[..., 3] = np.nan_to_num(ends[..., 3])
    return ends[:, 0], ends[:, 1]


def _home_height(ends: Floats) -> float:
    if not len(ends):
        return 0.0
    given = [axis[np.isfinite(axis)] for axis in ends.reshape(-1, 4).T[:3]]
    return float(given[2].max() + _HOME_SHARE * max(1.0, *(np.ptp(axis) for axis in given)))


class _Motion:
    """Moves as columns."""

    def __init__(self, moves: Sequence[Move], starts: Floats, ends: Floats, doglegs: bool) -> None:
        self.starts, self.ends = starts, ends
        self.travel = ends - starts
        self.dogleg = np.array([doglegs and move.kind is MoveKind.RAPID for move in moves], dtype=bool)
        self.sweeps = np.array([move.sweep for move in moves], dtype=float)
        self.axes = np.array([move.plane.value[:2] for move in moves], dtype=np.intp).reshape(-1, 2)
        self.centres = np.array([move.centre or (np.nan, np.nan) for move in moves], float).reshape(-1, 2)
        self.spokes = np.take_along_axis(starts, self.axes, axis=1) - self.centres
        self.radii = np.nan_to_num(norm(self.spokes))
        self.end_radii = np.nan_to_num(norm(np.take_along_axis(ends, self.axes, axis=1) - self.centres))
        self.cornered = self.dogleg & (self.travel[:, 3] == 0)

    def chord_counts(self, sag: float) -> Ints:
        swing = np.maximum(norm(self.starts[:, 1:3]), norm(self.ends[:, 1:3])) + 2 * self.radii
        swing += 2 * norm(self.travel[:, 1:3])  # moving across the axis while it turns bends the path more
        counts = _steps(self.sweeps, np.maximum(self.radii, self.end_radii), sag)
        counts += _steps(np.radians(self.travel[:, 3]), swing, sag)
        counts *= min(1.0, _MOST_CHORDS / max(counts.sum(), 1.0))
        return np.where(self.cornered, 3, np.maximum(np.ceil(counts), 1)).astype(np.intp)

    def points(self, owner: Ints, step: Ints, count: Ints) -> Floats:
        """Where move `owner` is after `step` of its `count` chords, and its A."""
        share = step / count
        points = self.starts[owner] + self.travel[owner] * share[:, None]

        rows = np.flatnonzero(self.dogleg[owner])
        points[rows, :3] = self._on_dogleg(owner[rows], step[rows], share[rows])

        rows = np.flatnonzero(self.radii[owner] > 0)
        points[rows[:, None], self.axes[owner[rows]]] = self._on_arc(owner[rows], share[rows])

        # Exact ends let consecutive moves join into one line.
        points[step == 0], points[step == count] = self.starts, self.ends
        points[:, 1:3] = turned(points[:, 1:3], np.radians(points[:, 3]))
        return points

    def _on_dogleg(self, move: Ints, step: Ints, share: Floats) -> Floats:
        travel = self.travel[move, :3]
        arrivals = np.sort(np.abs(travel), axis=1)
        corners = arrivals[np.arange(len(move)), np.clip(step - 1, 0, 2)]
        run = np.where(self.cornered[move], corners, share * arrivals[:, 2])[:, None]
        return np.where(
            np.abs(travel) <= run, self.ends[move, :3], self.starts[move, :3] + np.sign(travel) * run
        )

    def _on_arc(self, move: Ints, share: Floats) -> Floats:
        growth = 1 + share * (self.end_radii[move] / self.radii[move] - 1)
        spokes = turned(self.spokes[move], self.sweeps[move] * share)
        return np.asarray(self.centres[move] + spokes * growth[:, None])


def _steps(angles: Floats, radii: Floats, sag: float) -> Floats:
    return np.asarray(np.abs(angles) * np.maximum(np.sqrt(radii / (8 * sag)), 1 / _WIDEST_STEP))
