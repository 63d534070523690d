"""A spline as it is drawn, parted into stretches that are each straight, round or smooth."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from camgen.geometry.contour import Contour, polyline
from camgen.geometry.segments import Segments
from camgen.geometry.spline import Spline
from camgen.geometry.vectors import Floats, angle_between, cross, norm
from camgen.job.drawing.entities import Shape

SAME_SHAPE = 5e-5  # mm; a circle whose weights are written to four digits is still this round
STRAIGHT = 1e-7  # mm from the chord
SMOOTH_JOINT = 1e-4  # radians; control points written to six digits kink this much
STALLED = 0.02  # of a span's greatest speed: below it there is a cusp, or a bend with no radius
_SHARES = np.linspace(0, 1, 33)
_STEP = 1e-4  # of a span, over which its speed is taken


def stretches(spline: Spline) -> Iterator[Shape]:
    spline = Spline(spline.net[norm(np.diff(spline.controls, axis=1)).sum(axis=1) > STRAIGHT])
    if not len(spline.net):
        return
    controls = spline.controls
    chords = controls[:, -1] - controls[:, 0]
    heights = np.abs(cross(chords[:, None], controls - controls[:, :1])).max(axis=1)
    straight = heights < STRAIGHT * norm(chords)
    speeds = norm(_probes(spline, _SHARES + _STEP) - _probes(spline, _SHARES))
    odd = straight | (speeds.min(axis=1) < STALLED * speeds.max(axis=1))
    kinks = angle_between(controls[:-1, -1] - controls[:-1, -2], controls[1:, 1] - controls[1:, 0])
    parted = (np.abs(kinks) > SMOOTH_JOINT) | (norm(controls[1:, 0] - controls[:-1, -1]) > STRAIGHT)
    cuts = np.flatnonzero(parted | odd[:-1] | odd[1:]) + 1
    for first, last in pairwise([0, *cuts.tolist(), len(controls)]):
        stretch = Spline(spline.net[first:last])
        if straight[first]:
            yield polyline(controls[first, [0, -1]])
        elif odd[first]:
            yield polyline(stretch.flatten(SAME_SHAPE))
        else:
            yield _as_arc(stretch) or stretch


def _probes(spline: Spline, shares: Floats) -> Floats:
    """Points in one row for each span."""
    index = np.arange(len(spline.net))[:, None]
    return spline.on_spans(index, np.broadcast_to(shares, (len(index), len(shares))))


def _as_arc(spline: Spline) -> Contour | None:
    """One arc for each span, if they all lie on one circle."""
    probes = _probes(spline, _SHARES[::4])
    starts, middles, ends = probes[:, 0], probes[:, 4], probes[:, -1]
    if norm(ends - starts).min() < SAME_SHAPE:
        return None
    arcs = Contour(np.vstack([starts, ends[-1]]), np.tan(angle_between(middles - starts, ends - middles) / 2))
    if np.ptp(arcs.curvatures) * min(arcs.length, 2 / np.abs(arcs.curvatures).max()) ** 2 > 16 * SAME_SHAPE:
        return None
    return arcs if Segments.of([arcs]).closest(probes.swapaxes(0, 1))[1].max() < SAME_SHAPE else None
