"""How high the blank stands under a tool."""

import numpy as np

from camgen.geometry.vectors import Floats, norm
from camgen.model.solid import Axis, Revolved

_SAMPLES = 1500


class Silhouette:
    """The blank's section as points: a place across the tool (the radius upright, else X), and a Z."""

    def __init__(self, blank: Revolved) -> None:
        section, self.upright = blank.section, blank.axis is Axis.Z
        self.spacing = section.length / _SAMPLES
        points = np.vstack([section.points, section.at(np.arange(_SAMPLES) * self.spacing)[0]])
        self.places, self.heights = points.T[::-1] if self.upright else points.T

    def touching(self, poses: Floats, radius: float, ball: bool = False) -> Floats:
        """The Z of the tip at which a tool, let down over each pose, meets the blank; -inf beside it."""
        places = norm(poses[:, :2]) if self.upright else poses[:, 0]
        apart = np.maximum(np.abs(places[:, None] - self.places) - self.spacing / 2, 0)
        rim = radius - np.sqrt(np.maximum(radius**2 - apart**2, 0)) if ball else 0.0
        return np.asarray(np.where(apart <= radius, self.heights - rim, -np.inf).max(axis=1))
