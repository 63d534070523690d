"""The groove that a ball or a roller sweeps along a space curve: a raceway, a face cam's face, or a slot.

Heights are the carrier's: along the body's axis from the centre curve, positive out of the groove. A wall's
*side* is 1 on the left of the curve's development, where w is greater, and -1 on the right.
"""

from dataclasses import dataclass
from enum import IntEnum, StrEnum
from functools import cached_property

import numpy as np

from camgen.geometry.envelope import Envelope
from camgen.geometry.space_curves import SpaceCurve
from camgen.geometry.sweep import Sweep, corner_distance
from camgen.geometry.vectors import Floats
from camgen.model.turned import ON_SURFACE, Surface, in_batches

_BATCH = 8192  # points at a time


class End(StrEnum):
    """What closes the groove below."""

    BALL = "ball"  # a ball, or a ball-ended roller; above the centre curve the walls rise straight
    FLAT = "flat"  # a roller's end face sweeps the floor; in a hollow cam that is parallel to the carrier
    OPEN = "open"  # nothing: the roller goes right through


class Side(IntEnum):
    LOWER = -1
    UPPER = 1


BOTH = (Side.LOWER, Side.UPPER)


@dataclass(frozen=True)
class Groove:
    """With one wall it is a face cam's, and everything on the other side goes too.

    A face cam's groove is either OPEN, or a BALL's with a `parting`: the OPEN groove that shapes the face
    beyond the ball's reach. No hollow of that is tighter than its radius, so a ball cutter makes it.
    """

    name: str
    curve: SpaceCurve
    radius: float  # of the body
    end: End
    floor: float  # how far below the curve the body reaches: a ball's radius; past the blank if OPEN
    surface: float  # the height of the cam's own surface
    top: float  # the height, past the blank, up to which the volume reaches
    walls: tuple[Side, ...] = BOTH  # the sides that keep metal
    parting: "Groove | None" = None

    @property
    def depth(self) -> float:
        """From the cam's surface to the floor."""
        return self.surface + self.floor

    @cached_property
    def envelope(self) -> Envelope:
        """The exact walls, for paths and drawings."""
        return Envelope(self.curve, self.radius, self.end is End.BALL)

    def edge(self, side: Side, spacing: float, height: float | None = None) -> Floats:
        """The trimmed line along which a wall passes a height, by default the cam's surface.

        A raceway's is closed and starts at a trough. A slot's runs from the middle of one end to the other's.
        """
        flank = self.envelope.edge(side, self.surface if height is None else height, spacing)
        if not self.curve.closed:
            return flank
        waves = self.curve.all_round(flank).reshape(-1, len(flank), 3)[:, :-1].reshape(-1, 3)
        return np.vstack([waves, waves[:1]])

    def clearance(self, points: Floats) -> Floats:
        found = in_batches(self._body_clearance, points, _BATCH)
        return np.minimum(found, self.parting.clearance(points)) if self.parting else found

    def surfaces(self, spacing: float) -> tuple[Surface, ...]:
        """Named "lower wall" and "upper wall", or "face" and "parting face"; and "floor"."""
        found = [Surface(self._wall_name(side), *self._wall(side, spacing)) for side in self.walls]
        if self.end is End.FLAT:
            found.append(Surface("floor", *self.envelope.floor(self.floor, spacing)))
        if self.parting:
            found.append(Surface("parting face", *self.parting._wall(self.walls[0], spacing)))
        trimmed = (each.where(np.abs(self.clearance(each.points)) <= ON_SURFACE) for each in found)
        return tuple(Surface(s.name, *map(self.curve.all_round, (s.points, s.normals))) for s in trimmed)

    def _wall(self, side: Side, spacing: float) -> tuple[Floats, Floats]:
        return self.envelope.wall(side, -self.floor, self.top, spacing)

    def _wall_name(self, side: Side) -> str:
        if not self.curve.closed:
            return "clockwise wall" if side is Side.UPPER else "anticlockwise wall"
        return f"{side.name.lower()} wall" if len(self.walls) == 2 else "face"

    @cached_property
    def _sweep(self) -> Sweep:
        # A flat end is measured on its own, so the axis runs past it: but not to a convex cam's far side.
        past = self.radius if self.curve.carrier.facing > 0 else np.inf
        lows = {End.BALL: 0.0, End.OPEN: -self.floor, End.FLAT: -self.floor - past}
        return Sweep(self.curve, lows[self.end], self.top)

    def _body_clearance(self, points: Floats) -> Floats:
        sweep, carrier = self._sweep, self.curve.carrier
        probes = sweep.probes(points)
        near = sweep.nearest(probes)
        distances = np.sqrt(np.maximum(sweep.squares(probes, near), 0))
        if self.end is End.FLAT and carrier.facing > 0:
            return sweep.roller_clearance(probes, near, self.radius, self.floor)
        if self.end is End.FLAT:
            below = -self.floor - carrier.locate(probes.radius, probes.z)[1]
            return corner_distance(distances - self.radius, below)
        if self.end is End.OPEN and len(self.walls) == 1:
            distances = np.copysign(distances, self.walls[0] * sweep.offsets(probes, near)[1])
        return np.asarray(distances - self.radius)
