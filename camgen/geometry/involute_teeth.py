"""Helical involute teeth: their transverse section, and exact distances from their surface in space.

The surface is the section screwed along Z. A point's *angle* is its azimuth less the twist at its height, so
that a radius and an angle say all there is to say about it. A gap is centred on angle zero. A *roll* is the
length of the tangent from a point to the base circle.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from camgen.geometry.contour import SHORTEST_SEGMENT, Contour
from camgen.geometry.curve import Curve, reverse
from camgen.geometry.involute import Fillet, Involute, leg
from camgen.geometry.profile import Profile
from camgen.geometry.vectors import Floats, Ints, cross, left, norm, turned, unit

_LEAST_UNWINDING = 1e-5  # radians: on the base circle itself an involute has no direction
_FILLET_STEPS = 1024  # a tangent plane then strays from the fillet by under a millionth of a module
_FIRST_STRIDE = 128
_FINE = 512  # steps of the table from which even ones are read


@dataclass(frozen=True)
class ToothForm:
    count: int
    internal: bool
    base_radius: float
    base_gap: float  # half the angle that a gap would span on the base circle
    root_radius: float
    tip_radius: float
    fillet: Fillet
    twist: float  # radians a millimetre; positive for a right hand

    @property
    def sense(self) -> int:
        """1 where the teeth point outward, -1 inward."""
        return -1 if self.internal else 1

    @property
    def pitch(self) -> float:
        return 2 * math.pi / self.count

    @property
    def height(self) -> float:
        return abs(self.tip_radius - self.root_radius)

    @property
    def base_cosine(self) -> float:
        """Of the base helix angle: what turns a distance from the involute into one from the flank."""
        return 1 / math.hypot(1, self.twist * self.base_radius)

    @property
    def tip_roll(self) -> float:
        return leg(self.tip_radius, self.base_radius)

    @property
    def form_radius(self) -> float:
        """Where the fillet ends and the involute begins."""
        return math.hypot(self.base_radius, self.fillet.form_roll)

    def gap_angle(self, radius: float) -> float:
        """Half the angle between the involutes of a gap."""
        unwound = leg(radius, self.base_radius) / self.base_radius
        return self.base_gap + self.sense * (unwound - math.atan(unwound))

    @cached_property
    def flank(self) -> Curve:
        """From the fillet to the tip."""
        low, high = sorted(roll / self.base_radius for roll in (self.fillet.form_roll, self.tip_roll))
        curve = Involute(self.base_radius, self.base_gap, self.sense, (max(low, _LEAST_UNWINDING), high))
        return reverse(curve) if self.internal else curve

    @cached_property
    def root_angle(self) -> float:
        """Half the angle that the root circle spans between two fillets."""
        x, y = self.fillet.point(np.zeros(1))[0]
        return math.atan2(y, x)

    @cached_property
    def profile(self) -> Profile:
        """The section at Z0."""
        root = _arc(self.root_radius, 0.0, self.root_angle)
        tip = _arc(self.tip_radius, self.gap_angle(self.tip_radius), self.pitch / 2)
        return Profile((*root, self.fillet, self.flank, *tip), self.count, mirrored=True)

    def root_points(self, spacing: float) -> tuple[Floats, Floats]:
        """From the middle of the gap up to the flank: points in space at Z0, and normals out of the metal."""
        steps = math.ceil(self.root_radius * self.root_angle / spacing)
        outward = turned(np.array([1.0, 0.0]), np.linspace(0, self.root_angle, max(steps, 0), endpoint=False))
        floor = self._in_space(self.root_radius * outward, left(outward))
        points, normals = self._evenly(self.fillet, spacing)
        return np.vstack([floor[0], points[:-1]]), np.vstack([floor[1], normals[:-1]])

    def flank_points(self, spacing: float) -> tuple[Floats, Floats]:
        """Likewise from there to the tip."""
        return self._evenly(self.flank, spacing)

    def depth_at(self, points: Floats) -> Floats:
        """`depth` for points in space."""
        x, y, z = points.reshape(-1, 3).T
        return self.depth(np.sqrt(x * x + y * y), np.arctan2(y, x) - self.twist * z).reshape(
            points.shape[:-1]
        )

    def depth(self, radii: Floats, angles: Floats) -> Floats:
        """The signed distance into the metal. It is short only outside, where a tip's edge is nearest."""
        angles = np.abs(angles - self.pitch * np.rint(angles / self.pitch))
        above_root = self.sense * (radii - self.root_radius)
        found = self._flank_depth(radii, angles)
        nearer = (angles <= self.root_angle) & (np.abs(above_root) < np.abs(found))
        found[nearer] = -above_root[nearer]
        near = np.flatnonzero(self.sense * (radii - self.form_radius) < np.abs(found))
        fillet = self._fillet_depth(radii[near], angles[near])
        found[near] = np.where(np.abs(fillet) < np.abs(found[near]), fillet, found[near])
        if self.internal:
            found[radii < self.base_radius] = 0.0
        return np.minimum(found, self.height - above_root)

    def helix_squares(self, radii: Floats, others: Floats, apart: Floats) -> tuple[Floats, Floats]:
        """Squared distances between two helices `apart` in angle, and the angle across the shortest way.

        That angle e minimises 2 r r' (1 - cos e) + ((apart - e) / twist)², here with sin e to third order.
        """
        product = radii * others
        lead = product * self.twist**2
        across = apart / (1 + lead)
        across = across * (1 + lead / (6 + 6 * lead) * across * across)
        square = across * across
        chord = product * square * (1 - square / 12 * (1 - square / 30))
        return (radii - others) ** 2 + chord + ((apart - across) / self.twist) ** 2, across

    def _flank_depth(self, radii: Floats, angles: Floats) -> Floats:
        """A flank's normals are straight lines that touch the base cylinder. Endless off its lower end."""
        unwound = np.sqrt(np.maximum((radii / self.base_radius) ** 2 - 1, 0))
        gap = self.base_gap + self.sense * (unwound - np.arctan(unwound))
        depths = (angles - gap) * (self.base_radius * self.base_cosine)
        past_form = self.sense * (unwound * self.base_radius - self.fillet.form_roll)
        return np.where((unwound > 0) & (past_form + depths * self.base_cosine >= 0), depths, np.inf)

    def _fillet_depth(self, radii: Floats, angles: Floats) -> Floats:
        """Finds the nearest of the fillet's helices by halving, then measures from its tangent plane."""
        own_radii, own_angles, normals, step = self._fillet_table

        def squares(index: Ints) -> tuple[Floats, Floats]:
            return self.helix_squares(radii, own_radii[index], angles - own_angles[index])

        first = np.arange(0, len(own_radii), _FIRST_STRIDE)
        tried = squares(first[:, None])[0]
        best, least, stride = first[tried.argmin(axis=0)], tried.min(axis=0), _FIRST_STRIDE
        while stride := stride // 2:
            for index in (np.maximum(best - stride, 0), np.minimum(best + stride, _FILLET_STEPS)):
                trial = squares(index)[0]
                best, least = np.where(trial < least, index, best), np.minimum(trial, least)
        across = squares(best)[1]
        rise = (across - angles + own_angles[best]) / self.twist
        outward, around, along = normals[:, best]
        height = (
            outward * (radii * np.cos(across) - own_radii[best])
            + around * radii * np.sin(across)
            + along * rise
        )
        # Off either end the plane is nearer than the fillet is.
        return np.asarray(-np.copysign(np.sqrt(np.maximum(height**2, least - step**2)), height))

    @cached_property
    def _fillet_table(self) -> tuple[Floats, Floats, Floats, float]:
        """Radii, angles, the normals' radial, tangential and axial parts, and the step."""
        points, normals = self._in_steps(self.fillet, _FILLET_STEPS)
        angles = np.arctan2(points[:, 1], points[:, 0])
        local = np.vstack([turned(normals, -angles).T, normals[:, 2]])
        return norm(points), angles, local, float(norm(np.diff(points, axis=0)).max())

    def _evenly(self, curve: Curve, spacing: float) -> tuple[Floats, Floats]:
        return self._in_steps(curve, math.ceil(_stations(curve)[1][-1] / spacing))

    def _in_steps(self, curve: Curve, steps: int) -> tuple[Floats, Floats]:
        parameters, stations = _stations(curve)
        t = np.interp(np.linspace(0, stations[-1], steps + 1), stations, parameters)
        return self._in_space(curve.point(t), unit(curve.velocity(t)))

    def _in_space(self, points: Floats, tangents: Floats) -> tuple[Floats, Floats]:
        outward = -self.sense * left(tangents)
        normals = np.column_stack([outward, -self.twist * cross(points, outward)])
        normals /= np.linalg.norm(normals, axis=1, keepdims=True)
        return np.column_stack([points, np.zeros(len(points))]), normals


def screwed(vectors: Floats, angles: Floats | float, rise: Floats | float = 0.0) -> Floats:
    """Points or directions in space, turned about Z and then raised."""
    flat = turned(vectors, angles)
    return np.stack(np.broadcast_arrays(flat[..., 0], flat[..., 1], vectors[..., 2] + rise), axis=-1)


def _stations(curve: Curve) -> tuple[Floats, Floats]:
    """Parameters, and the length along the curve to each."""
    t = np.linspace(*curve.span, _FINE + 1)
    return t, np.concatenate([[0.0], np.cumsum(norm(np.diff(curve.point(t), axis=0)))])


def _arc(radius: float, start: float, end: float) -> tuple[Contour, ...]:
    """About the origin; none where it is too short to draw."""
    ends = turned(np.array([radius, 0.0]), np.array([start, end]))
    long_enough = radius * (end - start) > SHORTEST_SEGMENT
    return (Contour(ends, np.array([math.tan((end - start) / 4)])),) if long_enough else ()
