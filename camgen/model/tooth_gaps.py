"""The gaps between helical teeth."""

import math
from dataclasses import dataclass

import numpy as np

from camgen.geometry.involute_teeth import ToothForm, screwed
from camgen.geometry.vectors import Floats
from camgen.model.turned import Surface, TurnedPart, in_batches

_BATCH = 4096  # points at a time
_OTHER_SIDE = (1.0, -1.0, -1.0)  # a half turn about the gap's middle line swaps its flanks
_OTHER_HAND = (1.0, 1.0, -1.0)


@dataclass(frozen=True)
class ToothGaps:
    """All that lies beyond a gear's toothed surface. The tips themselves are the body's, and turned.

    Above Z0 the teeth follow `form`. Below it they are its mirror image, of the other hand, so a body on both
    sides is a herringbone and a body on one side is a plain helical gear.
    """

    name: str
    form: ToothForm
    bands: tuple[tuple[float, float], ...]  # where along Z the body has teeth; none spans Z0

    @property
    def centre_gap(self) -> float:
        """Between a herringbone's two bands."""
        return self.bands[-1][0] - self.bands[0][1]

    def turn(self, z: Floats) -> Floats:
        """How far the section at each height is turned from the one at Z0."""
        return self.form.twist * np.abs(z)

    def clearance(self, points: Floats) -> Floats:
        def above(rows: Floats) -> Floats:
            return self.form.depth_at(np.column_stack([rows[:, :2], np.abs(rows[:, 2])]))

        return in_batches(above, points, _BATCH)

    def surfaces(self, spacing: float) -> tuple[Surface, ...]:
        """Named "flanks" and "roots"; the roots take in the fillets."""
        return (
            self._swept("flanks", *self.form.flank_points(spacing), spacing),
            self._swept("roots", *self.form.root_points(spacing), spacing),
        )

    def _swept(self, name: str, points: Floats, normals: Floats, spacing: float) -> Surface:
        """Half a gap's section, along every band of every gap."""
        form = self.form
        points, normals = (np.vstack([half, half * _OTHER_SIDE]) for half in (points, normals))
        step = spacing / math.hypot(1, form.twist * max(form.tip_radius, form.root_radius))
        z = np.concatenate([np.linspace(a, b, math.ceil((b - a) / step) + 1) for a, b in self.bands])
        angles = (form.pitch * np.arange(form.count)[:, None] + self.turn(z))[..., None]
        all_normals = screwed(normals, angles)
        all_normals[:, (z < 0) | (z.max() <= 0)] *= _OTHER_HAND
        return Surface(name, screwed(points, angles, z[:, None]).reshape(-1, 3), all_normals.reshape(-1, 3))


def tooth_gaps(part: TurnedPart) -> ToothGaps:
    """The one feature of a gear."""
    (gaps,) = part.features
    assert isinstance(gaps, ToothGaps)
    return gaps
