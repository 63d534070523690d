"""The set's parts and its assembly. Z0 is the bearing's middle plane, for every part."""

import cmath
import math
from dataclasses import replace
from functools import partial

from camgen.drives.checks import amount
from camgen.drives.gear_bearing.figures import gear_report, groove_radius, set_report, shaper_report
from camgen.drives.gear_bearing.gear_set import GearSet
from camgen.drives.gear_bearing.inspection import inspection, shop_sizes
from camgen.drives.gear_bearing.parameters import FEWEST_TEETH, MOST_TEETH, Parameters, mistake
from camgen.drives.gear_bearing.synthesis import nearest_miss, ranked
from camgen.drives.gear_bearing.verdict import another_way, checked, choice_report
from camgen.geometry.contour import polygon
from camgen.geometry.profile import disc
from camgen.model.design import Design, Member
from camgen.model.report import Check, Report
from camgen.model.solid import Axis
from camgen.model.tooth_gaps import ToothGaps
from camgen.model.turned import Mount, TurnedPart, tube

PARTS = ("planet", "sun", "ring")
INTERNAL_TEETH = (
    "the ring's internal helical teeth cannot be milled on three or four axes, since a cutter reaches into "
    "their gaps only from inside the bore. Have them cut on a gear shaper: `camgen check` gives its data."
)


def design(parameters: Parameters, part: str) -> Design:
    _require_sense(parameters)
    candidates = ranked(parameters)
    if not candidates:
        miss = nearest_miss(parameters)
        return Design(set_report(miss.gears) + checked(miss) if miss else _no_teeth(parameters))
    gears = candidates[0].gears
    report = _figures(gears, part) + choice_report(candidates) + checked(candidates[0])
    if part == "ring":
        return Design(report, _ring_halves(gears), assembly=partial(assembly, gears))
    piece, notices = _herringbone(gears, part)
    piece = replace(piece, sizes=shop_sizes(part, report))
    return Design(report + Report(notices=notices), (piece,), assembly=partial(assembly, gears))


def assembly(gears: GearSet) -> tuple[Member, ...]:
    """In the middle plane, with a gap of the sun and the first planet on +X."""
    keys, (sun, planet, ring) = gears.keys, (form.profile for form in gears.forms)
    members = [
        Member("ring", disc(keys.outside_diameter / 2), (ring.placed(gears.ring_turn()),)),
        Member("sun", sun, (disc(keys.bore_diameter / 2),)),
    ]
    for index in range(gears.planet_count):
        azimuth = 2 * math.pi * index / gears.planet_count
        place = cmath.rect(gears.centre_distance, azimuth)
        centre, bore = (place.real, place.imag), keys.planet_bore_diameter
        holes = (disc(bore / 2, centre),) if bore else ()
        members.append(Member("planets", planet.placed(gears.planet_turn(azimuth), centre), holes))
    return tuple(members)


def _figures(gears: GearSet, part: str) -> Report:
    """The job's own gear comes first: a picture has room for only so many."""
    report = set_report(gears)
    for gear, form in sorted(
        zip(gears.gears, gears.forms, strict=True), key=lambda pair: pair[0].name != part
    ):
        report += gear_report(gears, gear, form) + inspection(gears, gear, form)
        if gear.name == part == "ring":
            report += shaper_report(gears)
    return report


def _herringbone(gears: GearSet, name: str) -> tuple[TurnedPart, tuple[str, ...]]:
    keys, index = gears.keys, ("sun", "planet").index(name)
    form, groove = gears.forms[index], groove_radius(gears.gears[index])
    bore, tip = (keys.bore_diameter, keys.planet_bore_diameter)[index] / 2, form.tip_radius
    face, gap = keys.width / 2, gears.centre_gap / 2
    upper = [(face, bore), (face, tip), (gap, tip), (gap, groove)]
    section = polygon([*upper, *((-z, radius) for z, radius in reversed(upper))])
    teeth = ToothGaps("tooth", form, ((-face, -gap), (gap, face)))
    notice = (
        f"Turn the centre gap with the blank: {amount(round(2 * gap, 3))} wide, "
        f"down to diameter {amount(round(2 * groove, 3))}."
    )
    return TurnedPart(name, section, (teeth,), Mount(Axis.X)), (notice,)


def _ring_halves(gears: GearSet) -> tuple[TurnedPart, ...]:
    keys, form = gears.keys, gears.forms[2]
    halves = {"left": (0.0, keys.width / 2), "right": (-keys.width / 2, 0.0)}
    return tuple(
        TurnedPart(
            f"ring, {hand}-hand half",
            tube(keys.outside_diameter, *band, 2 * form.tip_radius),
            (ToothGaps("tooth", form, (band,)),),
            not_milled=INTERNAL_TEETH,
        )
        for hand, band in halves.items()
    )


def _require_sense(keys: Parameters) -> None:
    section = (keys.outside_diameter - keys.bore_diameter) / 2
    if section <= 0:
        problem = (
            f"{amount(keys.outside_diameter)} must be more than the bore's {amount(keys.bore_diameter)}."
        )
        raise mistake("outside_diameter", problem)
    if keys.roller_diameter >= section:
        problem = f"{amount(keys.roller_diameter)} must be less than the bearing's section, {amount(section)}"
        raise mistake("roller_diameter", f"{problem}. About half of that is usual.")
    if keys.ring_teeth:
        least = (keys.sun_teeth or FEWEST_TEETH) + 2 * (keys.planet_teeth or FEWEST_TEETH)
        if keys.ring_teeth <= max(keys.sun_teeth or 0, 2 * (keys.planet_teeth or 0)):
            raise mistake("ring_teeth", f"{keys.ring_teeth} cannot go round the others. Give about {least}.")


def _no_teeth(keys: Parameters) -> Report:
    message = (
        f"no tooth counts suit these sizes: a gear needs {FEWEST_TEETH} to {MOST_TEETH} teeth, and the ring "
        f"more than its shaper cutter; {another_way(keys)}"
    )
    return Report(checks=(Check("teeth", False, None, None, message),))
