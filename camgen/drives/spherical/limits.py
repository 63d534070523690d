"""The limits of a spherical roller drive, and of its satellite's rings."""

import math

from camgen.drives.checks import Change, Limit, at_least, at_most, below
from camgen.drives.raceways.limits import peak_limit, room_limits
from camgen.drives.spherical.drive import Row, ratio
from camgen.drives.spherical.motion import ring_stray, spin_per_input
from camgen.drives.spherical.satellite import Ring
from camgen.model.keys import LONGEST

ON_RACEWAY = 0.001  # mm: a program's last digit; the search itself is good to a twentieth of that


def drive_limits(fixed: Row, output: Row) -> list[Limit]:
    keys, both = fixed.keys, (fixed, output)
    wall = fixed.radius - output.radius - keys.roller_diameter
    apart = (_larger(fixed), Change("output_sphere_diameter", 2 * output.radius, 1), _thinner(fixed))
    loop, otherwise = math.degrees(min(row.loop_tilt for row in both)), "use fewer periods"
    shallower = Change("track_depth", keys.track_depth, 0.01)
    space = fixed.surface_radius - output.surface_radius
    limits = [
        at_least("raceway_wall", "wall between the raceways", wall, keys.min_wall, *apart),
        at_least("cam_gap", "gap between the cams", space, keys.min_wall, shallower, _larger(fixed)),
        below("tilt", "tilt", keys.tilt, loop, _flatter(fixed), unit="°", otherwise=otherwise),
        *room_limits([row.cam for row in both], _larger(output), _flatter(fixed), _thinner(fixed)),
    ]
    shaped = all(limit.ok for limit in limits)
    for row in both:
        label, changes = f"gap between rollers in the {row.name} raceway", (_thinner(row), _larger(row))
        gap = row.roller_gap
        limits.append(
            at_least(f"{row.name}_roller_gap", label, gap, keys.min_wall, *changes, otherwise=otherwise)
        )
    if shaped:
        limits += [peak_limit(row.cam, keys.max_peak_loss, _thinner(row), _flatter(row)) for row in both]
    return limits


def ratio_limit(fixed: Row, output: Row) -> Limit:
    spin, speed = spin_per_input(fixed), 1 / ratio(fixed.periods, output.periods)
    stray = max(ring_stray(fixed, spin, 0.0), ring_stray(output, spin, speed))
    label = "rollers' stray from the raceways at constant ratio"
    return at_most("constant_ratio", label, stray, ON_RACEWAY, _flatter(fixed))


def ring_limits(ring: Ring) -> list[Limit]:
    row, name, (bore, outside) = ring.row, ring.name, ring.diameters
    least = row.keys.min_wall
    joint = Change("ring_joint_diameter", ring.joint_diameter, 1 if row.fixed else LONGEST)
    changes = (joint, Change("ring_width", ring.width, 0.001), _larger(row))
    wider, edge = Change("ring_width", ring.width, LONGEST), (ring.width - ring.hole) / 2
    bridge = f"bridge between the {name} ring's holes"
    return [
        at_least(f"{name}_ring_wall", f"{name} ring's wall", (outside - bore) / 2, least, *changes),
        at_least(f"{name}_hole_bridge", bridge, ring.hole_bridge, least, _thinner(row), _larger(row)),
        *([at_least("hole_edge", "metal beside the holes", edge, least, wider)] if row.fixed else []),
    ]


def _larger(row: Row) -> Change:
    return Change(f"{row.name}_sphere_diameter", 2 * row.radius, LONGEST)


def _thinner(row: Row) -> Change:
    return Change("roller_diameter", row.keys.roller_diameter, 0.1)


def _flatter(row: Row) -> Change:
    return Change("tilt", row.keys.tilt, 0.1, "°")
