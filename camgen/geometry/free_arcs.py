"""Tangent arcs whose joints are free, placed so that the greatest error is least.

The arcs are laid one after another from the start, so they are tangent by construction. The *unknowns* are
each arc's curvature, the station at which each ends, and the start's slide along its normal. Changing one
turns everything after it as a rigid body, which gives the derivatives. Gauss-Newton steps then meet the far
end exactly, while Lawson's reweighting turns their least squares into a least maximum.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from camgen.geometry.contour import Contour
from camgen.geometry.trace import Trace
from camgen.geometry.vectors import Complexes, Floats, as_rows

MOST_STEPS = 12
REWEIGHTINGS = 6  # a step
LEAST_WEIGHT = 0.003  # of the mean; a row of no weight could not come back when the joints move
JOINT_DAMPING = 0.3  # moving a joint by an arc's length costs as much as this many tolerances of error
LARGEST_SHRINK = 0.4  # of an arc's length, in one step
HOPELESS = 1.03  # tolerances: the weighted error, a floor under the greatest, at which to give up
END_GAP = 1e-11  # mm and radians by which the last arc may miss the end before it is moved there
LARGEST_RADIUS = 5000.0  # controls lose accuracy on flatter arcs, so these become lines or bend more


@dataclass(frozen=True, eq=False)
class _Arcs:
    trace: Trace
    unknowns: Floats

    @cached_property
    def count(self) -> int:
        return len(self.unknowns) // 2

    @cached_property
    def curvatures(self) -> Floats:
        return self.unknowns[: self.count]

    @cached_property
    def stations(self) -> Floats:
        return np.concatenate([[0.0], self.unknowns[self.count : -1]])

    @cached_property
    def lengths(self) -> Floats:
        return self.stations[1:] - self.stations[:-1]

    @cached_property
    def headings(self) -> Floats:
        return np.concatenate([self.trace.headings[:1], self.curvatures * self.lengths]).cumsum()

    @cached_property
    def tangents(self) -> Complexes:
        return np.asarray(np.exp(1j * self.headings))

    @cached_property
    def joints(self) -> Complexes:
        half = self.curvatures * self.lengths / 2
        chords = self.tangents[:-1] * np.exp(1j * half) * self.lengths * np.sinc(half / math.pi)
        start = self.trace.points[:1] + 1j * self.tangents[0] * self.unknowns[-1]
        return np.concatenate([start, chords]).cumsum()

    @cached_property
    def centroids(self) -> Complexes:
        """By Simpson's rule: two thirds of the way from the chord to the arc."""
        bulges = np.tan(self.curvatures * self.lengths / 4)
        return self.joints[:-1] + (self.joints[1:] - self.joints[:-1]) * (0.5 - 1j * bulges / 3)

    @cached_property
    def jumps(self) -> Floats:
        """The turn given to all that follows by moving each arc's end forward."""
        return np.asarray(self.curvatures - np.append(self.curvatures[1:], 0.0))

    def errors(self) -> tuple[Floats, Floats]:
        """How far the arcs lie to the left of each row, and the derivatives of that."""
        points = self.trace.points
        stations = self.trace.stations * (self.stations[-1] / self.trace.stations[-1])
        arc = np.searchsorted(self.stations[1:-1], stations)
        local, k = (points - self.joints[arc]) * self.tangents[arc].conj(), self.curvatures[arc]
        square = local.real**2 + local.imag**2
        errors = (k * square - 2 * local.imag) / (1 + np.abs(1 + 1j * k * local))
        against = np.exp(-1j * self.trace.headings)[:, None]
        passed = np.arange(self.count) < arc[:, None]
        by_bend = ((points[:, None] - self.centroids) * against).real * self.lengths * passed
        by_bend[np.arange(len(arc)), arc] = square / 2
        by_joint = ((points[:, None] - self.joints[1:]) * against).real * self.jumps * passed
        return errors, np.hstack([by_bend, by_joint, (self.tangents[0] * against).real])

    def misses(self, slide: tuple[bool, bool], pins: dict[int, float]) -> tuple[Floats, Floats]:
        """What must come to zero, and its derivatives: the ends' conditions, and curvatures held fixed."""
        end, against = self.joints[-1], np.exp(-1j * self.trace.headings[-1])
        turns = np.concatenate([self.lengths, self.jumps, [0.0]])
        moves = 1j * turns * (end - np.concatenate([self.centroids, self.joints[1:], [end]]))
        moves[-2:] = self.tangents[-1], 1j * self.tangents[0]
        moves *= against
        gap = (end - self.trace.points[-1]) * against
        rows = [(self.headings[-1] - self.trace.headings[-1], turns), (gap.real, moves.real)]
        if not slide[1]:
            rows.append((gap.imag, moves.imag))
        for index, value in (pins if slide[0] else {**pins, -1: 0.0}).items():
            rows.append((self.unknowns[index] - value, np.eye(len(turns))[index]))
        return np.array([row[0] for row in rows]), np.array([row[1] for row in rows])

    def moved(self, step: Floats) -> "_Arcs":
        shrink = -np.diff(np.concatenate([[0.0], step[self.count : -1]])) / self.lengths
        return _Arcs(self.trace, self.unknowns + step * (LARGEST_SHRINK / max(shrink.max(), LARGEST_SHRINK)))


def free_arcs(trace: Trace, joints: Floats, tolerance: float, slide: tuple[bool, bool]) -> Contour | None:
    """Arcs within `tolerance` of the rows, from a guess at the stations of their joints and both ends.

    They keep the trace's end headings, and its end points unless these may `slide` along their normals.
    """
    curvatures = np.diff(np.interp(joints, trace.stations, trace.headings)) / np.diff(joints)
    arcs = _settled(_Arcs(trace, np.concatenate([curvatures, joints[1:], [0.0]])), tolerance, slide, {})
    if arcs is None:
        return None
    flat = np.flatnonzero(np.abs(arcs.curvatures) < 1 / LARGEST_RADIUS)
    pins = {int(index): round(arcs.curvatures[index] * LARGEST_RADIUS) / LARGEST_RADIUS for index in flat}
    if pins:
        arcs = _settled(arcs, tolerance, slide, pins) or arcs
    points, sweeps = arcs.joints.copy(), arcs.curvatures * arcs.lengths
    if not slide[0]:
        points[0] = trace.points[0]
    if not slide[1]:
        points[-1] = trace.points[-1]
    return Contour(as_rows(points), np.where(np.abs(sweeps) < END_GAP, 0.0, np.tan(sweeps / 4)))


def _settled(arcs: _Arcs, tolerance: float, slide: tuple[bool, bool], pins: dict[int, float]) -> _Arcs | None:
    weights = np.full(len(arcs.trace.points), 1 / len(arcs.trace.points))
    errors, slopes = arcs.errors()
    try:
        for attempt in range(MOST_STEPS):
            system = _System(arcs, errors, slopes, tolerance, *arcs.misses(slide, pins))
            step, weights, floor = system.minimax(weights)
            if attempt >= 2 and not floor < HOPELESS * tolerance:
                return None
            arcs = arcs.moved(step)
            errors, slopes = arcs.errors()
            if np.abs(errors).max() <= tolerance and (closed := _closed(arcs, system, slide, pins)):
                arcs, (errors, slopes) = closed, closed.errors()
                if np.abs(errors).max() <= tolerance:
                    return arcs
    except np.linalg.LinAlgError:  # more conditions than these few arcs can meet
        return None
    return None


def _closed(arcs: _Arcs, system: "_System", slide: tuple[bool, bool], pins: dict[int, float]) -> _Arcs | None:
    """The arcs with the ends' conditions met exactly, by the change that disturbs the errors least."""
    for _ in range(MOST_STEPS):
        misses, slopes = arcs.misses(slide, pins)
        if np.abs(misses).max() < END_GAP:
            return arcs
        arcs = arcs.moved(system.closing(misses, slopes))
    return None


class _System:
    """One step's linear model: weighted least squares under exact conditions, by Lagrange multipliers."""

    def __init__(
        self,
        arcs: _Arcs,
        errors: Floats,
        slopes: Floats,
        tolerance: float,
        misses: Floats,
        conditions: Floats,
    ) -> None:
        self.errors, self.slopes, self.size = errors, slopes, slopes.shape[1]
        self.matrix = np.zeros((self.size + len(misses),) * 2)
        self.target = np.concatenate([np.zeros(self.size), -misses])
        self._hold(conditions)
        reach = np.minimum(arcs.lengths, np.concatenate([arcs.lengths[1:], arcs.lengths[-1:]]))
        costs = np.concatenate([1e-4 * arcs.lengths**2, JOINT_DAMPING * tolerance / reach, [0.0]])
        self.damping = np.diag(costs**2 / arcs.count)

    def minimax(self, weights: Floats) -> tuple[Floats, Floats, float]:
        """The step, the weights to go on with, and a floor under the greatest error."""
        for _ in range(REWEIGHTINGS):
            weighted = self.slopes.T * weights
            self.matrix[: self.size, : self.size] = weighted @ self.slopes + self.damping
            self.target[: self.size] = -(weighted @ self.errors)
            step = np.linalg.solve(self.matrix, self.target)[: self.size]
            left = np.abs(self.errors + self.slopes @ step) + 1e-15
            floor = math.sqrt(weights @ left**2)
            weights = weights * left
            weights = weights / weights.sum() + LEAST_WEIGHT / len(weights)
        return step, weights, floor

    def closing(self, misses: Floats, conditions: Floats) -> Floats:
        self._hold(conditions)
        return np.linalg.solve(self.matrix, np.concatenate([np.zeros(self.size), -misses]))[: self.size]

    def _hold(self, conditions: Floats) -> None:
        self.matrix[self.size :, : self.size] = conditions
        self.matrix[: self.size, self.size :] = conditions.T
