"""The satellite's two rings: plain tubes, one inside the other, each drilled for one row of rollers."""

import math
from dataclasses import dataclass

from camgen.drives.sizes import gap_in_bore, rounded_down, rounded_up
from camgen.drives.spherical.drive import Row
from camgen.model.radial_hole import RadialHole
from camgen.model.solid import Axis
from camgen.model.turned import TurnedPart, tube

WIDTH_PER_ROLLER = 1.75
SIZE_STEP = 0.1  # mm: the diameters that face the cams are rounded to this, away from them


@dataclass(frozen=True)
class Ring:
    row: Row

    @property
    def name(self) -> str:
        return "outer" if self.row.fixed else "inner"

    @property
    def width(self) -> float:
        keys = self.row.keys
        return keys.ring_width or max(WIDTH_PER_ROLLER * keys.roller_diameter, self.hole + 2 * keys.min_wall)

    @property
    def hole(self) -> float:
        return self.row.keys.roller_diameter + self.row.keys.hole_allowance

    @property
    def joint_diameter(self) -> float:
        keys = self.row.keys
        return keys.ring_joint_diameter or (keys.fixed_sphere_diameter + keys.output_sphere_diameter) / 2

    @property
    def diameters(self) -> tuple[float, float]:
        """The bore and the outside. A ring clears its cam at any tilt, and ends where the ball ends begin."""
        row, clearance = self.row, self.row.keys.ring_clearance
        if row.fixed:
            corner = max(row.surface_radius - clearance, self.width / 2)
            outside = 2 * min(row.radius, math.sqrt(corner**2 - self.width**2 / 4))
            return self.joint_diameter, rounded_down(outside, SIZE_STEP)
        bore = 2 * max(row.radius, row.surface_radius + clearance)
        return rounded_up(bore, SIZE_STEP), self.joint_diameter

    @property
    def hole_bridge(self) -> float:
        """Between two holes, in the bore, where they are nearest."""
        return gap_in_bore(self.row.roller_count, self.diameters[0], self.hole)

    def part(self) -> TurnedPart:
        """Hole 1 is at angle zero, and they count anticlockwise."""
        (bore, outside), count = self.diameters, self.row.roller_count
        through = math.sqrt(bore**2 - self.hole**2) / 2
        holes = tuple(
            RadialHole(f"hole {k + 1}", 2 * math.pi * k / count, 0.0, self.hole, outside / 2, through)
            for k in range(count)
        )
        section = tube(outside, -self.width / 2, self.width / 2, bore)
        return TurnedPart(f"satellite, {self.name} ring", section, holes).mounted(Axis.X)
