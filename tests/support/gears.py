"""Gear bearings for tests, and gear geometry written out again from the textbook."""

import math
from dataclasses import dataclass

import numpy as np

from camgen.drives.gear_bearing import Parameters, design

BEARING = {"bore_diameter": 120, "outside_diameter": 215, "width": 40, "roller_diameter": 24}
PUBLISHED = BEARING | {"module": 1.5, "helix_angle": 15}
# Few teeth, a steep helix and another pressure angle.
SMALL = {
    "bore_diameter": 12,
    "outside_diameter": 84,
    "width": 16,
    "roller_diameter": 20,
    "module": 1.5,
    "helix_angle": 30,
    "pressure_angle": 25,
}


def designed(part="planet", base=PUBLISHED, **keys):
    return design(Parameters(**(base | keys)), part)


def settings(base, **keys):
    """As overrides of a sample job."""
    return {f"gear_bearing.{name}": value for name, value in (base | keys).items()}


def inv(angle):
    return np.tan(angle) - angle


@dataclass
class Textbook:
    """An external herringbone gear with a gap on +X at Z0. Angles are in radians."""

    teeth: int
    module: float
    helix: float  # above Z0; negative for a left hand
    pressure: float
    shift: float
    backlash: float

    @classmethod
    def of(cls, name, figures, keys):
        helix = math.radians(figures["helix_angle"]) * (1 if name == "sun" else -1)
        pressure = math.radians(keys.get("pressure_angle", 20))
        teeth, shift = figures[f"{name}_teeth"], figures[f"{name}_shift"]
        return cls(teeth, figures["module"], helix, pressure, shift, figures["backlash"])

    def __post_init__(self):
        self.radius = self.module * self.teeth / (2 * math.cos(self.helix))
        self.transverse = math.atan(math.tan(self.pressure) / math.cos(self.helix))
        self.base = self.radius * math.cos(self.transverse)
        self.base_helix = math.atan(math.tan(self.helix) * math.cos(self.transverse))
        self.twist = math.tan(self.helix) / self.radius
        thinning = self.backlash / 2 / math.cos(self.pressure)
        self.thickness = self.module * (math.pi / 2 + 2 * self.shift * math.tan(self.pressure)) - thinning

    def flank(self, radii, z, gap=0, side=1):
        """Points on the involute."""
        half_tooth = self.thickness / (self.module * self.teeth) + inv(self.transverse)
        half_gap = math.pi / self.teeth - (half_tooth - inv(np.arccos(self.base / radii)))
        angles = side * half_gap + gap * math.tau / self.teeth + self.twist * np.abs(z)
        return np.stack(np.broadcast_arrays(radii * np.cos(angles), radii * np.sin(angles), z), axis=-1)

    def hobbed_depth(self, points):
        """How far points are in the metal, found by rolling the basic rack past each of them."""
        radii, pitch = np.hypot(points[:, 0], points[:, 1])[:, None], math.tau / self.teeth
        angles = np.arctan2(points[:, 1], points[:, 0]) - self.twist * np.abs(points[:, 2])
        angles = (angles - pitch * np.round(angles / pitch))[:, None]
        best, reach = np.zeros_like(radii), 1.0
        for count in (101, 21, 21, 21, 21):
            rolls = best + np.linspace(-reach, reach, count)
            along = (radii * np.sin(rolls) + self.radius * (angles - rolls)) * math.cos(self.helix)
            distances = self._rack_distance(np.abs(along), radii * np.cos(rolls) - self.radius)
            best, reach = np.take_along_axis(rolls, distances.argmin(1)[:, None], 1), 2 * reach / (count - 1)
        return distances.min(axis=1)

    def _rack_distance(self, x, y):
        """From a tooth in the rack's normal section: a trapezium, rounded."""
        sin, cos, tan = math.sin(self.pressure), math.cos(self.pressure), math.tan(self.pressure)
        tip = (self.shift - 1.25) * self.module
        half_tip = (math.pi * self.module - self.thickness) / 2 + tip * tan
        corner = min(0.25 * self.module / (1 - sin), 0.9 * half_tip * cos / (1 - sin))
        x, y = x - (half_tip - corner * (1 - sin) / cos), y - (tip + corner)
        by_corner = (x > 0) & (x * sin + y * cos < 0)
        return np.where(by_corner, np.hypot(x, y), np.maximum(x * cos - y * sin, -y)) - corner
