"""Pairs of tangent arcs between points of a curve: more arcs than a free fit needs, but it cannot fail."""

import numpy as np

from camgen.geometry.contour import Contour
from camgen.geometry.vectors import Floats, angle_between, turned


def biarcs(points: Floats, tangents: Floats) -> Contour:
    """Two arcs of equal chord between each point and the next, along the tangents given."""
    chords = np.diff(points, axis=0)
    leave, arrive = angle_between(chords, tangents[:-1]), angle_between(chords, tangents[1:])
    lean = (leave - arrive) / 4
    joints = points[:-1] + turned(chords, lean) / (2 * np.cos(lean))[:, None]
    corners = np.vstack([np.stack([points[:-1], joints], axis=1).reshape(-1, 2), points[-1:]])
    return Contour(corners, np.tan(np.stack([lean - leave, arrive + lean], axis=1).ravel() / 2))
