"""The exact closed shape of a wall."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from camgen.geometry.contour import JOIN_GAP, Contour, chain, circle, polyline
from camgen.geometry.curve import Curve, ends, sample, swept_area
from camgen.geometry.errors import GeometryError
from camgen.geometry.fitting import fit_curve
from camgen.geometry.vectors import Floats, Point, cross, dot, norm, turned

SQUARE_TO_MIRROR = 1e-9  # radians: a curve that meets a mirror line this squarely runs on smoothly
SMOOTH_JOINT = 1e-7  # radians: a segment and its mirror image that kink by less are one


@dataclass(frozen=True, eq=False)
class Profile:
    """`pieces`, end to end and anticlockwise, make one of `repeats` equal sectors round the origin.

    Where `mirrored`, they make only its first half, and the rest is their image in the ray through their
    end. The whole is then turned by `angle` and moved to `centre`. Pieces may meet at corners.
    """

    pieces: tuple[Curve | Contour, ...]
    repeats: int = 1
    mirrored: bool = False
    angle: float = 0.0
    centre: Point = (0.0, 0.0)
    _fits: dict[float, Contour] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def area(self) -> float:
        swept = sum(
            piece.area + float(cross(piece.points[0], piece.points[-1])) / 2
            if isinstance(piece, Contour)
            else swept_area(piece)
            for piece in self.pieces
        )
        return swept * self.repeats * (2 if self.mirrored else 1)

    def placed(self, angle: float = 0.0, shift: Point = (0.0, 0.0)) -> "Profile":
        """Turned about the origin, then shifted."""
        x, y = turned(np.array(self.centre, dtype=float), angle) + shift
        moved = replace(self, angle=self.angle + angle, centre=(float(x), float(y)))
        object.__setattr__(moved, "_fits", self._fits)  # fits are kept unplaced, so they serve both
        return moved

    def sample(self, sag: float) -> Floats:
        """Points on the wall, the first repeated last, whose chords stray from it by at most `sag`.

        This owes nothing to the arc fitter, and so can judge it.
        """
        parts = (
            piece.flatten(sag) if isinstance(piece, Contour) else sample(piece, sag) for piece in self.pieces
        )
        return self._whole(chain(map(polyline, parts))).placed(self.angle, self.centre).points

    def fit(self, tolerance: float) -> Contour:
        """The wall as lines and arcs within `tolerance` of it, tangent except at its own corners."""
        if tolerance not in self._fits:
            part = chain(self._fit_piece(index, tolerance) for index in range(len(self.pieces)))
            whole = self._whole(part)
            self._fits[tolerance] = _merged(whole, len(part)) if self.mirrored else whole
        return self._fits[tolerance].placed(self.angle, self.centre)

    def _fit_piece(self, index: int, tolerance: float) -> Contour:
        piece = self.pieces[index]
        if isinstance(piece, Contour):
            return piece.fit(tolerance)
        points, velocities = ends(piece), piece.velocity(np.array(piece.span, dtype=float))
        square = np.abs(dot(points, velocities)) < SQUARE_TO_MIRROR * norm(points) * norm(velocities)
        on_mirror = square & self.mirrored & (index == 0, index == len(self.pieces) - 1)
        return fit_curve(piece, tolerance, slide=(bool(on_mirror[0]), bool(on_mirror[1])))

    def _whole(self, part: Contour) -> Contour:
        """The closed contour of which `part` is the first sector, or half of it."""
        if self.mirrored:
            part = chain([part, part.mirrored(math.atan2(part.points[-1, 1], part.points[-1, 0])).reversed()])
        pitch = 2 * math.pi / self.repeats
        if norm(turned(part.points[0], pitch) - part.points[-1]) > JOIN_GAP:
            raise GeometryError("the profile does not close", part.points[-1])
        points = turned(
            part.points[None, :-1], pitch * np.arange(self.repeats, dtype=np.float64)[:, None]
        ).reshape(-1, 2)
        return Contour(np.vstack([points, points[:1]]), np.tile(part.bulges, self.repeats))


def _merged(whole: Contour, half: int) -> Contour:
    """Makes one segment of each that runs on across a mirror line; those are `half` segments apart."""
    on_mirror = np.arange(0, len(whole), half)
    smooth = np.abs(whole.turns[on_mirror]) < SMOOTH_JOINT
    smooth &= np.abs(whole.sweeps[on_mirror]) <= math.pi / 2
    if half == 1 and smooth.all():
        return whole
    keep = np.setdiff1d(np.arange(len(whole)), on_mirror[smooth])
    sweeps = np.add.reduceat(np.roll(whole.sweeps, -keep[0]), keep - keep[0])
    return Contour(whole.points[np.append(keep, keep[0])], np.tan(sweeps / 4))


def exact(contour: Contour) -> Profile:
    """The wall that a closed contour of lines and arcs is, whichever way that runs."""
    return Profile((contour.anticlockwise(),))


def disc(radius: float, centre: Point = (0.0, 0.0)) -> Profile:
    return Profile((circle(radius),), centre=centre)
