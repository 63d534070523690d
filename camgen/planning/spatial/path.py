"""Paths of the tool in the program's coordinates.

A *pose* is a row of X, Y and Z of the tool's tip, and A in degrees; upright, A is 0. To *lift* a pose is to
raise its Z. A lifted tool fills only space that it filled before, so no lift makes a safe path gouge.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from camgen.geometry.contour import Contour
from camgen.geometry.vectors import Floats, turned
from camgen.model.solid import Axis
from camgen.model.turned import Mount

SAME_PLACE = 1e-6  # mm, or degrees
Z, A = 2, 3


def poses_at(mount: Mount, tips: Floats, azimuths: Floats) -> Floats:
    """For tips in the part's frame. On the rotary, the tool is parallel to the radius at each azimuth."""
    placed = mount.to_program(tips)
    if mount.axis is Axis.Z:
        return np.column_stack([placed, np.zeros(len(tips))])
    return np.column_stack([placed[:, 0], turned(placed[:, 1:], -azimuths), np.degrees(azimuths)])


def over_part(poses: Floats, steps: Floats, height: float = 0.0) -> Floats:
    """How far small steps of the four axes move the tool over the part, `height` above its tip."""
    turn = np.radians(steps[..., A])
    across, up = steps[..., 1] - (poses[..., Z] + height) * turn, steps[..., Z] + poses[..., 1] * turn
    return np.stack(np.broadcast_arrays(steps[..., 0], across, up), axis=-1)


@dataclass(frozen=True, eq=False)
class Path:
    """N blocks between N + 1 poses. A block with a bulge is an arc in XY, and A stands still during it."""

    poses: Floats
    bulges: Floats

    @staticmethod
    def through(poses: Floats) -> "Path":
        return Path(poses, np.zeros(len(poses) - 1))

    def __len__(self) -> int:
        return len(self.bulges)

    @property
    def start(self) -> Floats:
        return np.asarray(self.poses[0])

    @property
    def end(self) -> Floats:
        return np.asarray(self.poses[-1])

    @property
    def heights(self) -> Floats:
        return self.poses[:, Z]

    @property
    def plan(self) -> Contour:
        return Contour(self.poses[:, :2], self.bulges)

    @cached_property
    def stations(self) -> Floats:
        """The way from the start to each pose, over the part and square to the tool."""
        steps = over_part(self.poses[1:], np.diff(self.poses, axis=0))
        lengths = np.hypot(steps[:, 0], steps[:, 1]) / np.sinc(2 * np.arctan(self.bulges) / math.pi)
        return np.concatenate([[0.0], np.cumsum(lengths)])

    @property
    def length(self) -> float:
        return float(self.stations[-1])

    def reversed(self) -> "Path":
        return Path(self.poses[::-1], -self.bulges[::-1])

    def lifted(self, lift: Floats | float) -> "Path":
        poses = self.poses.copy()
        poses[:, Z] += lift
        return Path(poses, self.bulges)

    def head(self, length: float) -> "Path":
        """The fewest whole blocks from the start that are this long, or else all of them."""
        return self.first(max(int(np.searchsorted(self.stations, length)), 1))

    def first(self, count: int) -> "Path":
        return Path(self.poses[: count + 1], self.bulges[:count])

    def turned(self, axis: Axis, angle: float) -> "Path":
        """The same cut, `angle` radians farther round the part."""
        poses = self.poses.copy()
        if axis is Axis.Z:
            poses[:, :2] = turned(poses[:, :2], angle)
        else:
            poses[:, A] += math.degrees(angle)
        return Path(poses, self.bulges)

    def mirrored(self, axis: Axis, azimuth: float) -> "Path":
        """Its image in the plane through the part's axis at an azimuth."""
        return Path(self.poses * (1, -1, 1, -1), -self.bulges).turned(axis, 2 * azimuth)


def joined(paths: Sequence[Path]) -> Path:
    """Each path must start where the one before ends."""
    poses = np.vstack([paths[0].poses[:1], *(path.poses[1:] for path in paths)])
    return Path(poses, np.concatenate([path.bulges for path in paths]))
