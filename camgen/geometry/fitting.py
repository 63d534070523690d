"""Tangent arcs within a tolerance of an exact curve."""

import numpy as np

from camgen.geometry.biarcs import biarcs
from camgen.geometry.contour import Contour
from camgen.geometry.curve import Curve
from camgen.geometry.errors import GeometryError
from camgen.geometry.segments import Segments


def fit_curve(curve: Curve, tolerance: float, slide: tuple[bool, bool] = (False, False)) -> Contour:
    t = np.linspace(*curve.span, 3)
    for _ in range(30):
        fit = biarcs(curve.point(t), curve.velocity(t))
        probes = curve.point((t[:-1, None] + np.diff(t)[:, None] * np.linspace(0, 1, 33)).ravel())
        pair = np.repeat(np.arange(len(t) - 1), 33) * 2
        arcs = Segments.of([fit])
        errors = np.minimum(arcs[pair].closest(probes)[1], arcs[pair + 1].closest(probes)[1])
        bad = errors.reshape(-1, 33).max(axis=1) > 0.98 * tolerance
        if not bad.any():
            return fit
        t = np.sort(np.concatenate([t, (t[:-1] + t[1:])[bad] / 2]))
    raise GeometryError("the curve has a cusp or a break", curve.point(t)[np.argmax(bad)])
