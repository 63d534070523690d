"""What a set must satisfy."""

import math
from collections.abc import Iterator

from camgen.drives.checks import Change, Limit, amount, at_least, at_most
from camgen.drives.gear_bearing.gear_set import PLANET_GAP, GearSet
from camgen.drives.gear_bearing.gears import ADDENDUM, DEDENDUM, Gear
from camgen.drives.gear_bearing.parameters import TABLE
from camgen.drives.sizes import gap_on_circle
from camgen.geometry.involute_teeth import ToothForm
from camgen.model.report import Severity

COAXIAL = 0.002  # modules: shifts rounded to three decimals still pass
LEAST_CONTACT_RATIO = 1.1
USUAL_OVERLAP = 2.0
LEAST_TIP = 0.25  # modules
LEAST_ROOT = 0.1  # modules: the width of the generating tool's tip
LEAST_CLEARANCE = 0.1  # modules
RIM_SHARE = 1.2  # of a tooth's height: a thinner rim breaks before the tooth does
GROOVE_DEPTH = 0.1  # modules below the roots, so that the cutter runs out in air
_SHIFT_RANGE = 1.0  # either way, in the search for a value that passes


def limits(gears: GearSet) -> Iterator[Limit]:
    """One at a time, so that a search can stop at the first that fails."""
    yield _coaxiality(gears)
    yield from _spacing(gears)
    yield from _rims(gears)
    yield from (_undercut(gears, gear) for gear in gears.gears[:2])
    yield from _roots(gears)
    yield from _tip_interference(gears)
    yield from _contact(gears)
    yield from (_tip_thickness(gears, *pair) for pair in zip(gears.gears, gears.forms, strict=True))
    yield from _fouling(gears)


def _coaxiality(gears: GearSet) -> Limit:
    rack, (sun, planet, ring) = gears.rack, gears.shifts
    needed = (
        rack.distance_for(gears.sun_mesh, sun + planet),
        rack.distance_for(gears.ring_mesh, ring - planet),
    )
    error = max(abs(distance - gears.centre_distance) for distance in needed)
    sun_mesh, ring_mesh = (amount(round(distance, 4)) for distance in needed)
    why = f"change the teeth or shifts, with which the sun meshes at {sun_mesh} and the ring at {ring_mesh}"
    return at_most(
        "coaxiality", "meshes' error in centre distance", error, COAXIAL * rack.module, otherwise=why
    )


def _spacing(gears: GearSet) -> list[Limit]:
    count, total = gears.planet_count, gears.teeth[0] + gears.teeth[2]
    between = gap_on_circle(count, 2 * gears.centre_distance, 2 * gears.forms[1].tip_radius)
    counts = " or ".join(map(str, gears.planet_counts[:3]))
    way_out = f"set {TABLE}.planet_count = {counts} (now {count})" if counts else ""
    label = f"remainder of {total} sun and ring teeth over {count} planets"
    return [
        at_least("neighbours", "gap between planets", between, PLANET_GAP, otherwise=way_out),
        at_most("assembly", label, total % count, 0, unit="", otherwise=way_out),
    ]


def _undercut(gears: GearSet, gear: Gear) -> Limit:
    least = gear.shift - gear.fillet.form_roll * math.sin(gear.rack.transverse_angle) / gear.rack.module
    label = f"{gear.name}'s shift against undercut"
    changes = *_given_root(gear), *_shifts(gears)
    return at_least(f"{gear.name}_undercut", label, gear.shift, least, *changes, unit="")


def _tip_interference(gears: GearSet) -> list[Limit]:
    found = []
    for gear, form, limit in zip(gears.gears, gears.forms, gears.tip_limits(), strict=True):
        name, label = f"{gear.name}_tip_interference", f"{gear.name}'s tips' margin to the mating fillets"
        margin = gear.sense * (limit - form.tip_radius)
        found.append(at_least(name, label, margin, 0.0, _tip(gear, form, -1)))
    return found


def _fouling(gears: GearSet) -> list[Limit]:
    """Inside a ring, a pinion's tips must also miss the ring's as they leave the mesh."""
    (_, planet, ring), (_, planet_form, ring_form) = gears.gears, gears.forms
    planet_tip = planet_form.pitch / 2 - planet_form.gap_angle(planet_form.tip_radius)
    reach = ring.root_radius - ring.shaper_distance
    pinions = {
        "planet": (planet.teeth, gears.centre_distance, planet_form.tip_radius, planet_tip),
        "shaper": (gears.shaper_teeth, ring.shaper_distance, reach, ring.tool_tip / (2 * reach)),
    }
    fewer = {"shaper": f"give {TABLE}.shaper_teeth less than {gears.shaper_teeth}"}
    return [
        at_least(
            f"{name}_tip_fouling",
            f"{name}'s tips' way past the ring's",
            _way_past(ring_form, *pinion),
            0.0,
            otherwise=fewer.get(name, ""),
        )
        for name, pinion in pinions.items()
    ]


def _way_past(ring: ToothForm, teeth: int, distance: float, radius: float, half_tip: float) -> float:
    """Along the ring's tip circle, from the corner of its gap to where the pinion's corner crosses."""
    on_ring = (distance**2 + ring.tip_radius**2 - radius**2) / (2 * distance * ring.tip_radius)
    on_pinion = (ring.tip_radius**2 - distance**2 - radius**2) / (2 * distance * radius)
    crossing, turn = (math.acos(max(min(cos, 1.0), -1.0)) for cos in (on_ring, on_pinion))
    corner = (turn - half_tip) * teeth / ring.count + ring.gap_angle(ring.tip_radius)
    return (corner - crossing) * ring.tip_radius


def _contact(gears: GearSet) -> list[Limit]:
    keys, rack, (sun_line, ring_line) = gears.keys, gears.rack, gears.lines
    sun, planet, ring = (form.tip_roll for form in gears.forms)
    paths = {"sun": sun + planet - sun_line, "ring": planet + ring_line - ring}
    taller = (_tip(*pair, 1) for pair in zip(gears.gears, gears.forms, strict=True))
    changes = *(change for change in taller if getattr(keys, change.key)), *_shifts(gears)
    ratios = [
        at_least(
            f"{name}_contact_ratio",
            f"transverse contact ratio with the {name}",
            path / rack.base_pitch,
            LEAST_CONTACT_RATIO,
            *changes,
            unit="",
        )
        for name, path in paths.items()
    ]
    axial_pitch, toothed = math.pi * rack.module / math.sin(rack.helix_angle), keys.width - gears.centre_gap
    narrower = Change("centre_gap", gears.centre_gap, rack.module)
    overlap = at_least(
        "axial_overlap",
        "axial overlap of both helices",
        toothed / axial_pitch,
        USUAL_OVERLAP,
        unit="",
        otherwise="a steeper helix or a smaller module runs more smoothly",
        severity=Severity.ADVICE,
    )
    return [
        *ratios,
        overlap,
        at_least("helix_width", "width of one helix", toothed / 2, rack.module, narrower),
    ]


def _tip_thickness(gears: GearSet, gear: Gear, form: ToothForm) -> Limit:
    across = form.tip_radius * (form.pitch - 2 * form.gap_angle(form.tip_radius))
    normal = across / math.hypot(1, form.twist * form.tip_radius)
    name, label = f"{gear.name}_tip_thickness", f"{gear.name}'s tip thickness"
    return at_least(name, label, normal, LEAST_TIP * gear.rack.module, _tip(gear, form, -1), *_shifts(gears))


def _roots(gears: GearSet) -> list[Limit]:
    (sun, planet, ring), distance, module = gears.forms, gears.centre_distance, gears.rack.module
    clearance = min(
        distance - sun.tip_radius - planet.root_radius,
        distance - planet.tip_radius - sun.root_radius,
        ring.root_radius - distance - planet.tip_radius,
        ring.tip_radius - distance - planet.root_radius,
    )
    shorter = (_tip(*pair, -1) for pair in zip(gears.gears, gears.forms, strict=True))
    shallower = (change for gear in gears.gears for change in _given_root(gear))
    narrowest = min(gear.tool_tip for gear in gears.gears)
    lowest = min(form.sense * (form.tip_radius - form.root_radius) for form in gears.forms)
    return [
        at_least("tooth_height", "least height of a tooth", lowest, module),
        at_least("root_clearance", "least root clearance", clearance, LEAST_CLEARANCE * module, *shorter),
        at_least("root_width", "narrowest generating tool's tip", narrowest, LEAST_ROOT * module, *shallower),
    ]


def _rims(gears: GearSet) -> list[Limit]:
    keys, (sun, planet, ring), module = gears.keys, gears.gears, gears.rack.module
    least = max(keys.min_rim or RIM_SHARE * (ADDENDUM + DEDENDUM) * module, 2 * GROOVE_DEPTH * module)
    rims = {
        "sun": sun.root_radius - keys.bore_diameter / 2,
        "ring": keys.outside_diameter / 2 - ring.root_radius,
    }
    found = [at_least(f"{name}_rim_thickness", f"{name}'s rim", rim, least) for name, rim in rims.items()]
    if bore := keys.planet_bore_diameter:
        smaller = Change("planet_bore_diameter", bore, 0.0)
        found.append(
            at_least("planet_rim_thickness", "planet's rim", planet.root_radius - bore / 2, least, smaller)
        )
    return found


def _shifts(gears: GearSet) -> list[Change]:
    """Either way, for each shift that the job fixes."""
    given = [gear for gear in gears.gears if getattr(gears.keys, f"{gear.name}_shift") is not None]
    return [
        Change(f"{gear.name}_shift", gear.shift, gear.shift + way * _SHIFT_RANGE, "")
        for gear in given
        for way in (1, -1)
    ]


def _tip(gear: Gear, form: ToothForm, way: int) -> Change:
    """Taller teeth for a `way` of 1, shorter for -1."""
    end = form.root_radius if way < 0 else gear.full_tip_radius + gear.sense * gear.rack.module
    return Change(f"{gear.name}_tip_diameter", 2 * form.tip_radius, 2 * end)


def _given_root(gear: Gear) -> list[Change]:
    given, end = gear.given_root_diameter, 2 * gear.pitch_radius
    return [Change(f"{gear.name}_root_diameter", given, end)] if given else []
