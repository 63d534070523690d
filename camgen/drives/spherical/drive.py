"""The two rows of rollers, and the cam that each runs in."""

import math
from dataclasses import dataclass

from camgen.drives.raceways.cam import Cam
from camgen.drives.raceways.face_cams import as_face_cam
from camgen.drives.sizes import gap_on_circle
from camgen.drives.spherical.parameters import Construction, Parameters
from camgen.geometry.carrier import Carrier
from camgen.geometry.space_curves import Nutation
from camgen.model.groove import End


def ratio(fixed_periods: int, output_periods: int) -> float:
    return (fixed_periods + 1) * output_periods / (output_periods - fixed_periods)


@dataclass(frozen=True)
class Row:
    keys: Parameters
    name: str  # "fixed" or "output", as its keys begin
    periods: int

    @property
    def fixed(self) -> bool:
        return self.name == "fixed"

    @property
    def roller_count(self) -> int:
        return self.periods + 1

    @property
    def radius(self) -> float:
        return (self.keys.fixed_sphere_diameter if self.fixed else self.keys.output_sphere_diameter) / 2

    @property
    def tilt(self) -> float:
        return math.radians(self.keys.tilt)

    @property
    def loop_tilt(self) -> float:
        """From this tilt on, the centre curve runs backward at its crests."""
        return math.acos(self.periods / self.roller_count)

    @property
    def roller_gap(self) -> float:
        return gap_on_circle(self.roller_count, 2 * self.radius, self.keys.roller_diameter)

    @property
    def curve(self) -> Nutation:
        carrier = Carrier(self.radius, facing=-1 if self.fixed else 1, spherical=True)
        return Nutation(carrier, self.periods, self.radius * self.tilt)

    @property
    def surface_radius(self) -> float:
        """Of the sphere that the cam's blank is turned to."""
        sunk = self.keys.roller_diameter / 2 - self.keys.track_depth
        return self.radius + sunk if self.fixed else self.radius - sunk

    @property
    def split(self) -> bool:
        return self.fixed or self.keys.construction is Construction.HALVES

    @property
    def cam(self) -> Cam:
        keys, radius = self.keys, self.keys.roller_diameter / 2
        sizes = (None, keys.outside_diameter) if self.fixed else (keys.bore_diameter, None)
        depth = keys.track_depth
        cam = Cam(
            f"{self.name}-cam",
            self.curve,
            radius,
            End.BALL,
            depth - radius,
            depth,
            keys.min_wall,
            keys.rim_width,
            *sizes,
        )
        return as_face_cam(cam) if self.split else cam


def rows(keys: Parameters, periods: tuple[int, int]) -> tuple[Row, Row]:
    return Row(keys, "fixed", periods[0]), Row(keys, "output", periods[1])
