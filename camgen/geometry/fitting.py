"""Few tangent arcs within a tolerance of an exact curve.

Candidates are tried from the fewest arcs up, and each is measured against the curve itself, both ways.
A stretch that none of them fits is halved; biarcs always fit a short enough one.
"""

import math
from collections.abc import Iterator

import numpy as np

from camgen.geometry.contour import SAME_POINT, Contour, chain
from camgen.geometry.curve import Curve
from camgen.geometry.errors import GeometryError
from camgen.geometry.free_arcs import free_arcs
from camgen.geometry.segments import Segments
from camgen.geometry.trace import Trace, trace
from camgen.geometry.vectors import Floats, as_rows, dot, norm, runs

MOST_FREE_ARCS = 24  # in one solution, whose cost grows with the cube of their number
MOST_HALVINGS = 40
HALVINGS_FOR_BEND = 3  # after so many, a biarc may bend more than the curve, as at a peak it must
COUNTS_TRIED = 3
SPARE_ARCS = 0.15  # the estimate runs low by at least this, where the curvature peaks and at the ends
PROBES_PER_ARC = 48
PROBED_ERROR = 0.995  # the probes see at least this share of the peak between them
AIM = 0.985  # of the tolerance, for the optimiser, which sees fewer points than the probes do
SMOOTH_END = 1e-9  # radians by which one arc may miss the curve's end headings
TIGHTER_BEND = 1e-5  # 1/mm by which an arc may bend more than the curve does anywhere


def fit_curve(curve: Curve, tolerance: float, slide: tuple[bool, bool] = (False, False)) -> Contour:
    """Tangent arcs that stray from the curve, and it from them, by at most `tolerance`.

    They start and end along the curve's own tangents, and on its own ends; except that an end that may
    `slide` lies anywhere on its normal, which saves arcs where that is a mirror line.
    """
    if not tolerance > 0:
        raise ValueError(f"the tolerance must be positive, not {tolerance}")
    return chain(_fitted(curve, curve.span, tolerance, slide, 0))


def _fitted(
    curve: Curve, span: tuple[float, float], tolerance: float, slide: tuple[bool, bool], depth: int
) -> list[Contour]:
    table = trace(curve, span, tolerance)
    if table.stations[-1] <= SAME_POINT:
        return [Contour(as_rows(table.points[:1]), np.zeros(0))]
    needed = table.arcs_needed(tolerance)
    if needed[-1] <= MOST_FREE_ARCS:
        for fit in _candidates(table, needed, tolerance, slide):
            too_tight = depth < HALVINGS_FOR_BEND and not _no_tighter(fit, table)
            if not too_tight and _error(curve, table, fit) <= PROBED_ERROR * tolerance:
                return [fit]
    if depth == MOST_HALVINGS:
        raise GeometryError(f"no arcs fit the curve within {tolerance:g} mm", as_rows(table.points[:1])[0])
    parts = max(2, math.ceil(needed[-1] / (MOST_FREE_ARCS - 2)))
    cuts = np.interp(np.linspace(0, needed[-1], parts + 1), needed, table.parameters)
    fits = []
    for part in range(parts):
        ends = slide[0] and part == 0, slide[1] and part == parts - 1
        fits += _fitted(curve, (cuts[part], cuts[part + 1]), tolerance, ends, depth + 1)
    return fits


def _candidates(
    table: Trace, needed: Floats, tolerance: float, slide: tuple[bool, bool]
) -> Iterator[Contour]:
    chord = table.points[-1] - table.points[0]
    leave, arrive = np.angle(np.exp(1j * table.headings[[0, -1]]) * chord.conjugate())
    gentle = np.ptp(table.headings) <= math.pi / 2 + SMOOTH_END
    if gentle and abs(leave + arrive) < SMOOTH_END:
        bulge = math.tan(arrive / 2) if abs(arrive) > SMOOTH_END else 0.0
        yield Contour(as_rows(table.points[[0, -1]]), np.array([bulge]))
    # An arc that runs on across a mirror line has only its half on this side.
    first, last = 0.5 * slide[0], 0.5 * slide[1]
    fewest = max(math.ceil(needed[-1] + SPARE_ARCS), 1 if all(slide) else 2)
    for count in range(fewest, fewest + COUNTS_TRIED):
        shares = np.clip((np.arange(count + 1) - first) / max(count - first - last, 0.5), 0, 1)
        shares[-1] = 1
        fit = free_arcs(table, np.interp(shares * needed[-1], needed, table.stations), AIM * tolerance, slide)
        if fit is not None and _no_tighter(fit, table):
            yield fit
    if gentle:
        lean = (leave - arrive) / 4
        joint = table.points[0] + chord * np.exp(1j * lean) / (2 * math.cos(lean))
        points = np.array([table.points[0], joint, table.points[-1]])
        yield Contour(as_rows(points), np.tan(np.array([lean - leave, arrive + lean]) / 2))


def _no_tighter(fit: Contour, table: Trace) -> bool:
    """Whether every cutter that fits the curve's bends, on either side, fits the arcs too."""
    right, left = min(table.curvatures.min(), 0), max(table.curvatures.max(), 0)
    return bool(right - TIGHTER_BEND <= fit.curvatures.min() and fit.curvatures.max() <= left + TIGHTER_BEND)


def _error(curve: Curve, table: Trace, fit: Contour) -> float:
    """The greater of the curve's distance from the arcs and theirs from it, probed all along."""
    arcs = Segments.of([fit])
    arc, place = runs(np.full(len(fit), PROBES_PER_ARC))
    shares = (place + 0.5) / PROBES_PER_ARC
    scale = table.stations[-1] / fit.stations[-1]
    stations = (fit.stations[arc] + shares * fit.lengths[arc]) * scale
    on_arcs, t = fit.along(arc, shares), np.interp(stations, table.stations, table.parameters)
    for _ in range(2):  # Newton's steps to the foot; any point of the curve gives a safe bound
        velocity = curve.velocity(t)
        t = t + dot(on_arcs - curve.point(t), velocity) / np.maximum(dot(velocity, velocity), 1e-300)
        t = np.clip(t, table.parameters[0], table.parameters[-1])
    from_curve = norm(on_arcs - curve.point(t)).max()
    # The rows cover the whole curve, so they catch any stretch of it that the feet skip.
    own = np.searchsorted(fit.stations[1:-1] * scale, table.stations)
    near = np.clip(own + np.array([[-1], [0], [1]]), 0, len(fit) - 1)
    from_arcs = arcs[near].closest(as_rows(table.points))[1].min(axis=0).max()
    return float(np.maximum(from_curve, from_arcs))
