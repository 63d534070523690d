"""The keys of [gear_bearing]."""

import math
from dataclasses import replace

import numpy as np
import shapely

from camgen.drives.gear_bearing.gear_set import GearSet
from camgen.drives.gear_bearing.gears import ADDENDUM, DEDENDUM
from camgen.drives.gear_bearing.parts import assembly, design
from camgen.drives.gear_bearing.synthesis import ranked
from camgen.export.page import Box, Page
from camgen.geometry.involute import leg
from docs.pictures.drafting import (
    AMBER,
    DRAWN,
    OUTLINE,
    SAG,
    SAND,
    STEEL,
    THIN,
    View,
    arc,
    area,
    as_complex,
    polar,
    render,
)
from docs.pictures.samples import parameters

HEIGHT = 12.9
LOOKS = {"ring": SAND, "sun": STEEL, "planets": AMBER}


def draw(page: Page) -> None:
    gears = ranked(replace(parameters("gear-planet"), planet_bore_diameter=8))[0].gears
    page.heading("Herringbone gear bearing", "Names in blue are keys of the job's [gear_bearing] table.")
    _whole(View(page, Box(0.3, 1.5, 6.1, 6.6), "The middle plane", -8j, 244), gears)
    _mesh(View(page, Box(6.6, 1.5, 6.1, 6.6), "One planet", gears.centre_distance, 54), gears)
    _section(View(page, Box(0.3, 8.65, 4.0, 3.95), "A section through the axis", 7 + 88j, 72), gears)
    _planet(View(page, Box(4.5, 8.65, 4.0, 3.95), "A planet from the side", 2j, 50), gears)
    _rack(View(page, Box(8.7, 8.65, 4.0, 3.95), "The hob, in its normal section", 0.3j, 10), gears)


def _whole(view: View, gears: GearSet) -> None:
    keys, (sun, planet, ring), distance = gears.keys, gears.teeth, gears.centre_distance
    view.members(assembly(gears), {name: {**look, "linewidth": 0.6} for name, look in LOOKS.items()})
    view.line(arc(0, distance))
    view.cross(0)
    view.size(0, distance)
    view.write(10 + 1j, "aw: `centre_distance`", 1j)
    view.diameter(0, keys.bore_diameter, -121, "d: `bore_diameter`")
    view.diameter(0, keys.outside_diameter, -135, "D: `outside_diameter`")
    view.leader(polar(gears.forms[0].root_radius, 110), -4 + 36j, f"z1: `sun_teeth = {sun}`", -1j)
    words = f"z2: `planet_teeth = {planet}`\nk: `planet_count = {gears.planet_count}`"
    view.leader(polar(distance - 7, -80), -30j, words, 1j)
    view.leader(polar(gears.forms[2].root_radius, 130), -76 + 111j, f"z3: `ring_teeth = {ring}`", 0.1 + 1j)


def _mesh(view: View, gears: GearSet) -> None:
    (sun, planet, ring), centre, keys = gears.forms, gears.centre_distance, gears.keys
    view.members(assembly(gears)[:3], LOOKS)
    view.fill(shapely.box(0, -40, 200, -14), {"facecolor": "white", "edgecolor": "none"})
    view.cross(centre)
    view.line(arc(centre, keys.roller_diameter / 2), DRAWN)
    sizes = {
        "`planet_root_diameter`": (2 * planet.root_radius, -18),
        "Dw: `roller_diameter`": (keys.roller_diameter, -21.5),
        "`planet_tip_diameter`": (2 * planet.tip_radius, -25),
    }
    for words, (size, y) in sizes.items():
        view.diameter(centre, size, y, words)
    view.write(centre - 26j, "dashed: the roller that it replaces", -1j)
    view.leader(
        centre + polar(keys.planet_bore_diameter / 2, 90), centre - 2 + 15j, "`planet_bore_diameter`", 1j
    )
    circles = {
        "`sun_root_diameter`": sun.root_radius,
        "`sun_tip_diameter`": sun.tip_radius,
        "`ring_root_diameter`": ring.root_radius,
        "`ring_tip_diameter`": ring.tip_radius,
    }
    for row, (words, radius) in enumerate(circles.items()):
        y, side = 27.5 - 2.7 * row, math.copysign(1, centre - radius)
        edge = (sun if side > 0 else ring).tip_radius + 2 * side
        view.line(arc(0, radius, 8, 25))
        view.leader(complex(leg(radius, y), y), complex(leg(edge, y), y), words, side)


def _section(view: View, gears: GearSet) -> None:
    keys, centre, face = gears.keys, gears.centre_distance, gears.keys.width / 2
    for part, look, places in (("ring", SAND, (0,)), ("sun", STEEL, (0,)), ("planet", AMBER, (1, -1))):
        for piece in design(keys, part).pieces:
            outline = as_complex(piece.section.flatten(SAG))
            for side in places:
                view.fill(area(outline.real + 1j * (centre + side * outline.imag) if side else outline), look)
    view.line(np.array([-face - 2, face + 2]) + 1j * centre)
    top, gap = 0.5j * keys.outside_diameter, gears.centre_gap / 2
    view.across(top - face, top + face, top.imag + 7, "B: `width`")
    groove = 1j * (gears.forms[0].root_radius)
    view.across(groove - gap, groove + gap, 56, "`centre_gap`", 1)
    for words, radius in (("ring, in\ntwo halves", 103), ("planet", centre + 7), ("sun", 65)):
        view.write(complex(face + 1, radius), words, 1)


def _planet(view: View, gears: GearSet) -> None:
    """The tips that face the viewer, with the part's +Z to the right."""
    form, face, gap = gears.forms[1], gears.keys.width / 2, gears.centre_gap / 2
    view.fill(shapely.box(-gap, -form.root_radius, gap, form.root_radius), AMBER)
    z, land = np.linspace(gap, face, 40), form.pitch / 2 - form.gap_angle(form.tip_radius)
    for hand in (1, -1):
        view.fill(shapely.box(hand * gap, -form.tip_radius, hand * face, form.tip_radius), AMBER)
        for tooth in range(form.count):
            middle = (tooth + 0.5) * form.pitch + form.twist * z
            for edge in (middle - land, middle + land):
                points = hand * z - 1j * form.tip_radius * np.sin(edge)
                view.line(np.where(np.cos(edge) > 0, points, np.nan), {**OUTLINE, "linewidth": 0.7})
    angle, start = -math.degrees(gears.rack.helix_angle) * gears.gears[1].hand, 0j
    view.line([-face - 3, face + 3])
    view.line([start, polar(24.5, angle)], {**THIN, "linewidth": 1.2})
    view.tie(view.angle(start, 23, 0, angle), 23 + 18j, "β: `helix_angle`\non the pitch cylinder", -0.9 + 1j)
    view.write(-16j, "Z0", -1j)
    view.line([-16j, 16j])


def _rack(view: View, gears: GearSet) -> None:
    """Cutting a gear below it, with a shift that can be seen."""
    module, slope, shift = gears.rack.module, math.tan(gears.rack.pressure_angle), 0.6 * gears.rack.module
    pitch, low, high = math.pi * module, -DEDENDUM * module, ADDENDUM * module
    tooth = [
        side * (pitch / 4 + y * slope) + 1j * y for side, y in ((-1, high), (-1, low), (1, low), (1, high))
    ]
    edge = np.concatenate([np.array(tooth) + k * pitch for k in (-1.5, -0.5, 0.5, 1.5)])
    view.fill(area([*edge, edge[-1] + 1.2j, edge[0] + 1.2j]), STEEL)
    view.line([-5, 5])
    view.line(np.array([-5, 5]) - 1j * shift, DRAWN)
    view.across(-pitch * 0.75, pitch * 0.25, 3.6, "πm = π × `module`")
    foot = pitch * 0.75 + low * slope + 1j * low
    degrees = math.degrees(gears.rack.pressure_angle)
    view.line([foot + 4.2j, foot, foot + polar(4.2, 90 - degrees)], THIN)
    view.tie(view.angle(foot, 3.9, 90, 90 - degrees), 3.3 + 4.3j, "α: `pressure_angle`", -0.4 + 1j)
    view.size(-1j * shift, 0)
    words = "m × `sun_shift`,\n`planet_shift` or `ring_shift`\ndashed: the gear's pitch line"
    view.tie(-1j * shift, -2.5j, words, -1j)


def png() -> bytes:
    return render(draw, HEIGHT)
