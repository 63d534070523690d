"""A curve as a table, fine enough to fit arcs to."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from camgen.geometry.curve import Curve
from camgen.geometry.errors import GeometryError
from camgen.geometry.vectors import Complexes, Floats, as_complex, subdivided

FIRST_STEPS = 97  # a prime, so that the waves of a periodic curve do not fall in step with the rows
ROWS_PER_ARC = 12
LARGEST_STEP_TURN = 0.1  # radians from one row to the next
MOST_REFINEMENTS = 30
MOST_ROWS = 2_000_000
LARGEST_SWEEP = math.pi / 2
# Tangent arcs of length h stray from a spiral by h³ |dκ/ds| times this: the peak of Bernoulli's cubic over 6.
SPIRAL_ERROR = math.sqrt(3) / 216


@dataclass(frozen=True, eq=False)
class Trace:
    parameters: Floats
    points: Complexes
    headings: Floats  # unwrapped

    @cached_property
    def stations(self) -> Floats:
        steps = np.abs(np.diff(self.points)) / np.sinc(np.diff(self.headings) / (2 * math.pi))
        return np.concatenate([[0.0], np.cumsum(steps)])

    @cached_property
    def curvatures(self) -> Floats:
        """The mean between each row and the next."""
        return np.diff(self.headings) / np.maximum(np.diff(self.stations), 1e-12)

    def arcs_needed(self, tolerance: float) -> Floats:
        """A running estimate of the arcs that the curve takes, from its start to each row."""
        steps, changes = np.diff(self.stations), np.abs(np.diff(self.curvatures))
        changes = np.concatenate([changes[:1], changes, changes[-1:]])
        spiral = np.cbrt((changes[:-1] + changes[1:]) * steps**2 * (SPIRAL_ERROR / 2 / tolerance))
        needed = np.maximum(spiral, np.abs(np.diff(self.headings)) / LARGEST_SWEEP)
        return np.concatenate([[0.0], np.cumsum(needed + 1e-3 / len(steps))])


def trace(curve: Curve, span: tuple[float, float], tolerance: float) -> Trace:
    t = np.linspace(*span, FIRST_STEPS + 1)
    for _ in range(MOST_REFINEMENTS):
        table = _tabulated(curve, t)
        chords, turns = np.diff(table.points), np.diff(table.headings)
        # A chord that leaves the mean heading has stepped over a wave.
        skew = np.abs(np.angle(chords * np.exp(-1j * (table.headings[:-1] + turns / 2))))
        skew[np.abs(chords) < tolerance / 100] = 0
        parts = np.diff(table.arcs_needed(tolerance)) * ROWS_PER_ARC
        parts = np.maximum(parts, np.maximum(np.abs(turns), 4 * skew) / LARGEST_STEP_TURN)
        if parts.max() <= 1:
            return table
        worst = curve.point(t)[np.argmax(parts)]
        if not parts.sum() < MOST_ROWS:
            raise GeometryError(f"the curve is broken, or too long to fit within {tolerance:g} mm,", worst)
        t = np.unique(subdivided(t, np.clip(np.ceil(parts), 1, 8).astype(np.intp)))
    raise GeometryError("the curve has a cusp or a corner", worst)


def _tabulated(curve: Curve, t: Floats) -> Trace:
    velocities = as_complex(curve.velocity(t)).copy()
    speeds = np.abs(velocities)
    # Where the curve stands still, as an involute does on its base circle, its heading is that just beside.
    still = speeds <= 1e-12 * speeds.max()
    if still.any():
        velocities[still] = as_complex(curve.velocity(t[still] + 1e-9 * (t[len(t) // 3] - t[still])))
    turns = np.angle(velocities[1:] * velocities[:-1].conj())
    headings = np.angle(velocities[0]) + np.concatenate([[0.0], np.cumsum(turns)])
    return Trace(t, as_complex(curve.point(t)), headings)
