"""Gouge and stock left, measured between exact points of the part and the cutters' exact sweeps."""

import math

import numpy as np

from camgen.geometry.vectors import Floats, Ints
from camgen.model.setup import TurnedSetup
from camgen.model.verdict import WallError
from camgen.model.wording import spoken
from camgen.verify.checks import gouge_message
from camgen.verify.findings import Finding, worst
from camgen.verify.turned.gaps import SAME_GAP, Gaps, gaps_and_dips, least_gaps
from camgen.verify.turned.shape import Errors, Samples, Shape
from camgen.verify.turned.tracing import TurnedTrace, top_of

NEAR = 0.01  # mm beyond the stock that is allowed; so far, every point is measured
FAR = 10.0  # mm; thicker stock counts as this
MOST_FAR = 10_000  # of the points with more stock than NEAR, so many are measured
THICKNESS_HALVINGS = 16
SEEDS, TRIES = 60, 12  # round each of the worst points, so many more are tried
ZOOMS = (0.7, 0.25, 0.08)  # in spacings, how far from them
PLOT_STEPS = 1440  # round a surface


class Walls:
    def __init__(self, trace: TurnedTrace, shape: Shape, setup: TurnedSetup) -> None:
        self.trace, self.shape, self.setup = trace, shape, setup
        self.allowed = setup.tolerance + setup.scallop
        self.milled_gaps, dips = gaps_and_dips(trace, shape, shape.milled, shape.net, self.allowed + NEAR)
        errors = self._errors(shape.milled, self.milled_gaps)
        self.milled = errors + dips + self._closer(errors, dips)
        self.face_gaps, dips = gaps_and_dips(trace, shape, shape.faces, len(shape.faces), 0.0)
        cut = np.flatnonzero(self.face_gaps.gap < 0)
        self.faces = Errors(shape.faces, self.face_gaps.gap, self.face_gaps.rank)[cut] + dips

    def gouge_findings(self) -> list[Finding]:
        found = []
        for errors in (self.milled, self.faces):
            if (depth := -float(errors.error.min(initial=0.0))) > 0:
                cut = errors[np.flatnonzero(errors.error < 0)]
                k = worst(-cut.error, cut.rank, min(SAME_GAP, depth / 2))
                name = spoken(self.shape.names[cut.samples.surface[k]])
                found.append(self._gouge(depth, cut.rank[k], name, cut.samples.points[k]))
        return found + self._buried(max((finding.value for finding in found), default=0.0))

    def stock_finding(self) -> Finding | None:
        errors = self.milled
        if errors.error.max(initial=0.0) <= 0:
            return None
        k = worst(errors.error)
        left, rank, name = float(errors.error[k]), errors.rank[k], self.shape.names[errors.samples.surface[k]]
        message = (
            f"{'Over ' if left >= FAR else ''}{left:.4f} mm of stock is left on {spoken(name)}, and "
            f"cut.tolerance with cut.scallop allows {self.allowed:g} mm. Look for a missing pass, or "
            "check that the tool's diameter and the units are the job's."
        )
        line = self.trace.line(self.trace.cuts.move[rank]) if rank >= 0 else None
        return Finding(left, message, line, errors.samples.points[k])

    def plots(self) -> tuple[WallError, ...]:
        """For each surface, the worst error at each step round it. A gouge past the tolerance comes first."""
        errors, plots = self.milled, []
        weight = np.abs(errors.error) + 2 * FAR * (errors.error < -self.setup.tolerance)
        for index in np.unique(errors.samples.surface):
            rows = np.flatnonzero(errors.samples.surface == index)
            steps = _steps_round(self.shape.part.mount.to_part(errors.samples.points[rows]))
            most, picked = np.zeros(PLOT_STEPS), np.full(PLOT_STEPS, -1)
            np.maximum.at(most, steps, weight[rows])
            np.maximum.at(picked, steps, np.where(weight[rows] == most[steps], rows, -1))
            picked = picked[picked >= 0]
            plots.append(
                WallError(self.shape.names[index], errors.samples.points[picked], errors.error[picked])
            )
        return tuple(plots)

    def _errors(self, samples: Samples, near: Gaps) -> Errors:
        """Finds the cutters that are beyond the horizon too. Stock ends where the blank does."""
        error, rank = np.minimum(near.gap, self.allowed + NEAR), near.rank.copy()
        self._within_blank(samples, error, np.flatnonzero(error > self.setup.tolerance))
        far = self.shape.random.permutation(np.flatnonzero(error >= self.allowed + NEAR))[:MOST_FAR]
        found = least_gaps(self.trace, samples[far].cloud, FAR)
        error[far], rank[far] = np.minimum(found.gap, max(FAR, self.allowed + NEAR)), found.rank
        self._within_blank(samples, error, far)
        return Errors(samples, error, rank)

    def _within_blank(self, samples: Samples, error: Floats, rows: Ints) -> None:
        """Cuts each of these errors down to the stock that there is along the normal."""

        def outside(rows: Ints, lengths: Floats) -> Floats:
            return -self.shape.body_depth(samples.points[rows] + samples.normals[rows] * lengths[:, None])

        rows = rows[outside(rows, error[rows]) > SAME_GAP]
        step = error[rows]
        for _ in range(THICKNESS_HALVINGS):
            step = step / 2
            error[rows] -= step * (outside(rows, error[rows] - step) > SAME_GAP)

    def _closer(self, errors: Errors, dips: Errors) -> Errors:
        """Climbs from the worst points, of stock and of gouge, to the worst places near them."""
        best = _extremes(errors) + _extremes(dips)
        for zoom in ZOOMS:
            seeds = best.samples[np.repeat(np.arange(len(best.rank)), TRIES)]
            tried = self.shape.scattered(seeds, zoom * self.shape.spacing)
            near = least_gaps(self.trace, tried.cloud, self.allowed + NEAR)
            best = _extremes(best + self._errors(tried, near))
        return best

    def _buried(self, known: float) -> list[Finding]:
        """A tip that is deeper in the part than any gouge `known` at its surfaces."""
        cuts = self.trace.cuts
        rows = np.flatnonzero(cuts.end[:, 2] < top_of(self.setup.stock.solid))
        tips = cuts.tips(rows, 1.0)
        depth = self.shape.depth(tips)
        if depth.max(initial=0.0) <= known + SAME_GAP:
            return []
        k = worst(depth, rows, SAME_GAP)
        return [self._gouge(float(depth.max()), rows[k], "the part", tips[k])]

    def _gouge(self, depth: float, rank: np.intp, where: str, position: Floats) -> Finding:
        move = self.trace.cuts.move[rank]
        tool, limit = self.trace.table.tool[move], self.setup.tolerance
        message = gouge_message(tool, depth, where, limit, turning=self.trace.turning)
        return Finding(depth, message, self.trace.line(move), position)


def _extremes(errors: Errors) -> Errors:
    if len(errors.error) <= 2 * SEEDS:
        return errors
    order = np.argpartition(errors.error, (SEEDS, -SEEDS))
    return errors[np.sort(np.concatenate([order[:SEEDS], order[-SEEDS:]]))]


def _steps_round(points: Floats) -> Ints:
    """Round the part's axis; or round its own middle, for a surface that lies to one side."""
    angles = np.arctan2(points[:, 1], points[:, 0])
    middle = np.array([np.cos(angles).mean(), np.sin(angles).mean()])
    if np.linalg.norm(middle) > 0.9:
        offsets = points - points.mean(axis=0)
        angles = np.arctan2(offsets[:, 2], offsets[:, :2] @ (-middle[1], middle[0]))
    return np.asarray((angles / math.tau * PLOT_STEPS).astype(np.intp) % PLOT_STEPS)
