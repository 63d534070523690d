"""Raceways written straight from their formulas, and distances to them by brute force."""

import math
from dataclasses import dataclass

import numpy as np

from camgen.geometry.carrier import Carrier
from camgen.geometry.space_curves import Helical, Meridian, Nutation, Sine


@dataclass(frozen=True)
class Track:
    surface: str  # cylinder, plane, cone or sphere
    facing: int
    law: str  # sine, helical, nutation or slot
    radius: float
    periods: int
    amplitude: float
    cone: float = 0.0  # radians; the radius grows with z where it is positive

    @property
    def curve(self):
        """The same in camgen's terms."""
        if self.surface == "plane":
            carrier = Carrier.plane(self.radius)
        else:
            carrier = Carrier(self.radius, self.cone, self.facing, self.surface == "sphere")
        if self.law == "slot":
            return Meridian(carrier, 0, self.amplitude, 0.7)
        kind = {"sine": Sine, "helical": Helical, "nutation": Nutation}[self.law]
        return kind(carrier, self.periods, self.amplitude)

    @property
    def span(self):
        return (-self.amplitude, self.amplitude) if self.law == "slot" else (0, 2 * math.pi)

    def pose(self, t):
        """The body's centre, and its axis out of the groove."""
        if self.law == "nutation":
            centre = nutation(self.radius, self.periods, self.amplitude / self.radius, t)
            return centre, self.facing * centre / self.radius
        if self.law == "slot":
            angle, w = np.full_like(t, 0.7), np.clip(t, *self.span)
        else:
            wave = np.sin(self.periods * t)
            angle, w = t, self.amplitude * (wave if self.law == "sine" else 2 / math.pi * np.arcsin(wave))
        if self.surface == "plane":
            return _turned(angle, self.radius + w, 0 * w), _turned(angle, 0 * w, 1 + 0 * w)
        if self.surface == "sphere":
            out = _turned(angle, np.cos(w / self.radius), np.sin(w / self.radius))
            return self.radius * out, self.facing * out
        sin, cos = math.sin(self.cone), math.cos(self.cone)
        centre = _turned(angle, self.radius + w * sin, w * cos)
        return centre, self.facing * _turned(angle, cos + 0 * w, -sin + 0 * w)

    def height(self, points):
        radius, z = np.hypot(points[:, 0], points[:, 1]), points[:, 2]
        if self.surface == "plane":
            return z
        if self.surface == "sphere":
            return self.facing * (np.hypot(radius, z) - self.radius)
        return self.facing * ((radius - self.radius) * math.cos(self.cone) - z * math.sin(self.cone))


def nutation(radius, periods, tilt, t):
    a, b = periods * t, (periods + 1) * t
    x = np.cos(a) * np.cos(b) + np.sin(a) * np.sin(b) * math.cos(tilt)
    y = np.cos(a) * np.sin(b) - np.sin(a) * np.cos(b) * math.cos(tilt)
    return radius * np.stack([x, y, np.sin(a) * math.sin(tilt)], axis=-1)


def least_over_sweep(track, points, distance, steps=700):
    """The least of distance(along the axis, from the axis) over the whole curve.

    The three deepest valleys of an even scan are each scanned again, ever finer.
    """

    def at(t):
        centre, axis = track.pose(t)
        offset = points[:, None, None] - centre
        along = (offset * axis).sum(axis=-1)
        return distance(along, np.linalg.norm(offset - along[..., None] * axis, axis=-1))

    grid, step = np.linspace(*track.span, steps, retstep=True)
    values = at(grid[None, None])[:, 0]
    walled = np.pad(values, ((0, 0), (1, 1)), constant_values=np.inf)
    valleys = np.where((values <= walled[:, :-2]) & (values <= walled[:, 2:]), values, np.inf)
    best = grid[np.argsort(valleys, axis=1)[:, :3]]
    for _ in range(7):
        trials = best[..., None] + np.linspace(-step, step, 17)
        values = at(trials)
        best, step = np.take_along_axis(trials, values.argmin(axis=-1)[..., None], -1)[..., 0], step / 8
    return values.min(axis=(1, 2))


def capsule(radius, low, high):
    return lambda along, beside: np.hypot(beside, along - np.clip(along, low, high)) - radius


def flat_ended(radius, floor):
    return lambda along, beside: square_corner(beside - radius, -floor - along)


def square_corner(first, second):
    outside = np.hypot(np.maximum(first, 0), np.maximum(second, 0))
    return np.where(outside > 0, outside, np.maximum(first, second))


def _turned(angle, radius, z):
    return np.stack([radius * np.cos(angle), radius * np.sin(angle), z], axis=-1)
