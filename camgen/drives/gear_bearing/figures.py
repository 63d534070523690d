"""A set's figures, and the data that a gear shaper needs for its ring."""

import math

from camgen.drives.checks import amount, figure
from camgen.drives.gear_bearing.gear_set import GearSet
from camgen.drives.gear_bearing.gears import Gear
from camgen.drives.gear_bearing.limits import GROOVE_DEPTH
from camgen.geometry.involute_teeth import ToothForm
from camgen.model.report import Figure, Report

SHORTENED = 1e-6  # mm; a tip that is lower than this is worth a word


def set_report(gears: GearSet) -> Report:
    rack, distance = gears.rack, gears.centre_distance
    figures = (
        figure("module", rack.module, "normal module"),
        _angle("helix_angle", rack.helix_angle, "helix angle"),
        *(Figure(f"{gear.name}_teeth", gear.teeth, "", f"{gear.name}'s teeth") for gear in gears.gears),
        Figure("planet_count", gears.planet_count, "", "planets"),
        Figure("planet_counts", gears.planet_counts, "", "counts that assemble"),
        figure("neighbour_limit", gears.neighbour_limit, "planets there is room for", ""),
        figure("centre_distance", distance, "centre distance"),
        figure("shift_sum", gears.shifts[0] + gears.shifts[1], "sun's and planet's shifts", ""),
        *(figure(f"{gear.name}_shift", gear.shift, f"{gear.name}'s shift", "") for gear in gears.gears),
        figure("backlash", rack.backlash, "backlash of a mesh"),
        figure("centre_gap", gears.centre_gap, "centre gap"),
        _angle("transverse_pressure_angle", rack.transverse_angle, "transverse pressure angle"),
        _angle(
            "working_pressure_angle", rack.working_angle(gears.sun_mesh, distance), "working pressure angle"
        ),
    )
    return Report(figures)


def gear_report(gears: GearSet, gear: Gear, form: ToothForm) -> Report:
    return Report(_sizes(gear, form), notices=_shortening(gears, gear, form))


def groove_radius(gear: Gear) -> float:
    return gear.root_radius - GROOVE_DEPTH * gear.rack.module


def shaper_report(gears: GearSet) -> Report:
    """The cutter is unshifted. Each half takes a cutter and a guide of its own hand."""
    rack, ring, teeth = gears.rack, gears.gears[2], gears.shaper_teeth
    lead = 2 * math.pi * rack.pitch_radius(teeth) / math.tan(rack.helix_angle)
    return Report(
        (
            _angle("pressure_angle", rack.pressure_angle, "normal pressure angle"),
            figure("transverse_module", 2 * rack.pitch_radius(1), "transverse module"),
            figure("ring_gap_width", ring.gap_width, "ring's normal gap width at pitch"),
            figure("ring_half_width", gears.keys.width / 2, "width of a ring half"),
            Figure("shaper_teeth", teeth, "", "shaper cutter's teeth"),
            figure("shaper_pitch_diameter", 2 * rack.pitch_radius(teeth), "its pitch diameter"),
            figure("shaper_tip_diameter", 2 * (ring.root_radius - ring.shaper_distance), "its tip diameter"),
            figure("shaper_corner_radius", ring.fillet.corner_radius, "its corner radius"),
            figure("shaper_guide_lead", lead, "lead of its guide"),
            figure("shaper_centre_distance", ring.shaper_distance, "its final centre distance"),
            figure("shaper_depth", gears.forms[2].height, "its depth of cut"),
        )
    )


def _sizes(gear: Gear, form: ToothForm) -> tuple[Figure, ...]:
    radii = {
        "pitch": gear.pitch_radius,
        "base": gear.base_radius,
        "tip": form.tip_radius,
        "root": form.root_radius,
        "form": form.form_radius,
        **({} if form.internal else {"groove": groove_radius(gear)}),
    }
    name = gear.name
    return (
        *(
            figure(f"{name}_{kind}_diameter", 2 * radius, f"{name}'s {kind} diameter")
            for kind, radius in radii.items()
        ),
        figure(f"{name}_lead", 2 * math.pi / abs(form.twist), f"{name}'s lead"),
    )


def _shortening(gears: GearSet, gear: Gear, form: ToothForm) -> tuple[str, ...]:
    lost = gear.sense * (gear.full_tip_radius - form.tip_radius)
    if lost < SHORTENED or getattr(gears.keys, f"{gear.name}_tip_diameter"):
        return ()
    return (
        f"The {gear.name}'s tips are {amount(round(lost, 4))} short, to clear the mating roots and fillets.",
    )


def _angle(name: str, radians: float, label: str) -> Figure:
    return figure(name, math.degrees(radians), label, "°")
