"""Sun, planets and ring of known tooth counts: their shifts, their tips and their places in mesh.

Along a mesh's line of action, a point's roll on one gear gives its roll on the other: the two add up to the
mesh's *line* for sun and planet, and differ by it for planet and ring.
"""

import math
from dataclasses import dataclass
from functools import cached_property

from camgen.drives.gear_bearing.gears import ADDENDUM, Gear, Rack
from camgen.drives.gear_bearing.parameters import FEWEST_TEETH, Parameters
from camgen.geometry.involute import leg
from camgen.geometry.involute_teeth import ToothForm

PLANET_GAP = 0.5  # mm between the tips of neighbours
BACKLASH = 0.04  # modules
CENTRE_GAP = 2.0  # modules
KEPT_CLEARANCE = 0.2  # modules between a tip and a root, to which tips are shortened
FORM_MARGIN = 0.02  # modules along the line of action, by which a shortened tip misses the fillet
SHAPER_DIAMETERS = (25, 38, 50, 75, 100, 125, 160, 200)  # the nominal pitch diameters of standard cutters
SHAPER_SHARE = 0.6  # of the ring's teeth, at most, so that the cutter can be fed in


def rack_for(keys: Parameters, module: float, helix_angle: float) -> Rack:
    backlash = BACKLASH * module if keys.backlash is None else keys.backlash
    return Rack(module, math.radians(helix_angle), math.radians(keys.pressure_angle), backlash)


def nominal_distance(keys: Parameters) -> float:
    return keys.centre_distance or (keys.bore_diameter + keys.outside_diameter) / 4


def ideal_teeth(keys: Parameters, rack: Rack) -> tuple[float, float, float]:
    """Of sun, planet and ring, were their pitch circles the bearing's raceways and roller."""
    middle, roller, tooth = nominal_distance(keys), keys.roller_diameter / 2, rack.pitch_radius(1)
    return (middle - roller) / tooth, roller / tooth, (middle + roller) / tooth


@dataclass(frozen=True)
class GearSet:
    """Whatever `keys` fixes stands; the rest is worked out."""

    keys: Parameters
    rack: Rack
    teeth: tuple[int, int, int]  # sun, planet, ring

    @property
    def sun_mesh(self) -> int:
        return self.teeth[0] + self.teeth[1]

    @property
    def ring_mesh(self) -> int:
        return self.teeth[2] - self.teeth[1]

    @cached_property
    def centre_distance(self) -> float:
        keys = self.keys
        sun, planet, ring = keys.sun_shift, keys.planet_shift, keys.ring_shift
        if not keys.centre_distance:
            if sun is not None and planet is not None:
                return self.rack.distance_for(self.sun_mesh, sun + planet)
            if ring is not None and planet is not None:
                return self.rack.distance_for(self.ring_mesh, ring - planet)
            if sun is not None and ring is not None:
                return self.rack.distance_for(self.sun_mesh + self.ring_mesh, sun + ring) / 2
        return nominal_distance(keys)

    @cached_property
    def lines(self) -> tuple[float, float]:
        """The sun's mesh's, and the ring's."""
        sun, ring = (self.rack.base_radius(teeth) for teeth in (self.sun_mesh, self.ring_mesh))
        return leg(self.centre_distance, sun), leg(self.centre_distance, ring)

    @cached_property
    def shifts(self) -> tuple[float, float, float]:
        keys, rack = self.keys, self.rack
        total, excess = (rack.shift_for(z, self.centre_distance) for z in (self.sun_mesh, self.ring_mesh))
        if keys.planet_shift is not None:
            planet = keys.planet_shift
        elif keys.sun_shift is not None:
            planet = total - keys.sun_shift
        elif keys.ring_shift is not None:
            planet = keys.ring_shift - excess
        else:
            # The ring's tips, at full height, must stop short of the planet's base tangent point.
            least_tip = math.hypot(rack.base_radius(self.teeth[2]), self.lines[1])
            least_ring = (least_tip - rack.pitch_radius(self.teeth[2])) / rack.module + ADDENDUM
            planet = max(least_ring - excess, rack.undercut_shift(self.teeth[1]), 0.0)
        sun = total - planet if keys.sun_shift is None else keys.sun_shift
        return sun, planet, excess + planet if keys.ring_shift is None else keys.ring_shift

    @cached_property
    def shaper_teeth(self) -> int:
        most = int(SHAPER_SHARE * self.teeth[2])
        standard = (round(diameter / 2 / self.rack.pitch_radius(1)) for diameter in SHAPER_DIAMETERS)
        fitting = (teeth for teeth in standard if max(self.teeth[1], FEWEST_TEETH) < teeth <= most)
        return self.keys.shaper_teeth or max(fitting, default=most)

    @cached_property
    def gears(self) -> tuple[Gear, Gear, Gear]:
        keys, rack, teeth, shifts = self.keys, self.rack, self.teeth, self.shifts
        return (
            Gear("sun", rack, teeth[0], shifts[0], 1, keys.sun_root_diameter),
            Gear("planet", rack, teeth[1], shifts[1], -1, keys.planet_root_diameter),
            Gear("ring", rack, teeth[2], shifts[2], -1, keys.ring_root_diameter, self.shaper_teeth),
        )

    def tip_limits(self, margin: float = 0.0) -> tuple[float, float, float]:
        """The radius past which each gear's tips would meet a fillet, or the shaper cutter's base circle."""
        (sun, planet, ring), (sun_line, ring_line) = self.gears, self.lines
        sun_form, planet_form = (max(gear.fillet.form_roll, 0.0) + margin for gear in (sun, planet))
        cutter_line = leg(ring.shaper_distance, self.rack.base_radius(ring.teeth - self.shaper_teeth))
        planet_roll = min(sun_line - sun_form, ring.fillet.form_roll - margin - ring_line)
        return (
            math.hypot(sun.base_radius, max(sun_line - planet_form, 0.0)),
            math.hypot(planet.base_radius, max(planet_roll, 0.0)),
            math.hypot(ring.base_radius, max(ring_line + planet_form, cutter_line)),
        )

    @cached_property
    def forms(self) -> tuple[ToothForm, ToothForm, ToothForm]:
        keys, (sun, planet, ring), distance = self.keys, self.gears, self.centre_distance
        limits = self.tip_limits(FORM_MARGIN * self.rack.module)
        clearance = KEPT_CLEARANCE * self.rack.module
        planet_room = min(distance - sun.root_radius, ring.root_radius - distance) - clearance
        sun_tip = min(sun.full_tip_radius, limits[0], distance - planet.root_radius - clearance)
        planet_tip = min(planet.full_tip_radius, limits[1], planet_room)
        ring_tip = max(ring.full_tip_radius, limits[2], distance + planet.root_radius + clearance)
        return (
            sun.form((keys.sun_tip_diameter or 2 * sun_tip) / 2),
            planet.form((keys.planet_tip_diameter or 2 * planet_tip) / 2),
            ring.form((keys.ring_tip_diameter or 2 * ring_tip) / 2),
        )

    @cached_property
    def neighbour_limit(self) -> float:
        """How many planets there is room for."""
        share = (2 * self.forms[1].tip_radius + PLANET_GAP) / (2 * self.centre_distance)
        return math.pi / math.asin(min(abs(share), 1.0))

    @cached_property
    def planet_counts(self) -> tuple[int, ...]:
        """Those that fit and assemble, the most first."""
        total = self.teeth[0] + self.teeth[2]
        return tuple(
            count for count in range(min(int(self.neighbour_limit), total), 2, -1) if total % count == 0
        )

    @property
    def planet_count(self) -> int:
        return self.keys.planet_count or max(self.planet_counts, default=3)

    @property
    def centre_gap(self) -> float:
        return self.keys.centre_gap or CENTRE_GAP * self.rack.module

    def planet_turn(self, azimuth: float, sun_turn: float = 0.0) -> float:
        """How far the planet that stands at `azimuth` is turned, at Z0."""
        sun, planet, _ = self.teeth
        return math.pi + math.pi / planet + azimuth + (azimuth - sun_turn) * sun / planet

    def ring_turn(self, azimuth: float = 0.0, sun_turn: float = 0.0) -> float:
        """Likewise the ring, where the first planet stands at `azimuth`."""
        sun, planet, ring = self.teeth
        return planet % 2 * math.pi / ring + azimuth + (azimuth - sun_turn) * sun / ring
