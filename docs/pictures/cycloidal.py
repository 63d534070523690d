"""The keys of [cycloidal]."""

from dataclasses import replace

import numpy as np

from camgen.drives.cycloidal.assembly import pin_drive
from camgen.drives.cycloidal.drive import Drive
from camgen.drives.cycloidal.housing import housing
from camgen.drives.cycloidal.satellite import satellites
from camgen.export.page import Box, Page
from docs.pictures.drafting import (
    AMBER,
    DRAWN,
    MINT,
    SAND,
    STEEL,
    View,
    arc,
    area,
    disc,
    polar,
    render,
    wall,
)
from docs.pictures.samples import parameters

HOUSING = {"housing_diameter": 150, "bolt_circle_diameter": 130, "bolt_count": 6, "bolt_diameter": 9}
HEIGHT = 11.8


def draw(page: Page) -> None:
    drive = Drive(replace(parameters("satellite"), **HOUSING))
    page.heading("Cycloidal drive", "Names in blue are keys of the job's [cycloidal] table.")
    _satellite(View(page, Box(0.3, 1.5, 6.1, 6.9), "The satellite, as it is cut", 6 - 9j, 144), drive)
    _assembly(View(page, Box(6.6, 1.5, 6.1, 6.9), "In its housing", -14j, 200), drive)
    for column, (key, value, share, words) in enumerate(
        (
            ("equidistant_shift", 1.5, 0.5, "positive: the wall\nmoves along its normal"),
            ("radial_shift", -1.5, 1.0, "negative: the curve of\na smaller pin circle"),
            ("rotation_shift", 2.0, 0.22, "positive: the flanks\nturn toward each other"),
        )
    ):
        title = "" if column else "Clearance, much enlarged. Dashed: no shift"
        view = View(page, Box(0.3 + 4.2 * column, 8.95, 4.0, 2.6), title, 47.5j, 30)
        _shift(view, drive, key, value, share, words)


def _satellite(view: View, drive: Drive) -> None:
    keys, (part,) = drive.keys, satellites(drive)[1]
    metal = area(wall(part.outline.profile))
    for hole in part.holes:
        metal -= disc(complex(*hole.centre), hole.diameter / 2)
        view.cross(complex(*hole.centre))
    view.fill(metal, STEEL)
    tip, root = drive.nominal("tip_diameter"), drive.nominal("root_diameter")
    sizes = {
        "`bore_diameter`": drive.bore_diameter,
        "2R0: `hole_circle_diameter`": drive.hole_circle,
        "`root_diameter`": root,
        "`tip_diameter`": tip,
    }
    for row, (words, size) in enumerate(sizes.items()):
        view.diameter(0, size, -58 - 9 * row, words)
        if row:
            view.line(arc(0, size / 2))
    view.line([0, 65j])
    view.write(65j, "+Y: a root, and hole 1", 1j)
    edge = polar(drive.hole_circle / 2, 30) + polar(drive.hole_diameter / 2, 70)
    words = f"2ρ: `hole_diameter`\nn: `hole_count = {keys.hole_count}`"
    view.leader(edge, 44 + 54j, words, 1j)
    view.leader(polar(tip / 2, 90 + 540 / keys.teeth), -36 + 54j, f"Z: `teeth = {keys.teeth}`", -0.3 + 1j)
    left, right = 58, 58 + keys.thickness
    view.fill(area([left - tip * 0.5j, right - tip * 0.5j, right + tip * 0.5j, left + tip * 0.5j]), STEEL)
    view.across(left - tip * 0.5j, right - tip * 0.5j, -55, "")
    view.write((left + right) / 2 - 57j, "`thickness`", -1j)


def _assembly(view: View, drive: Drive) -> None:
    keys, (part,) = drive.keys, housing(drive).pieces()
    view.members(
        pin_drive(drive), {"pin housing": SAND, "pins": AMBER, "satellite": STEEL, "output pins": MINT}
    )
    sizes = {
        "2R: `pin_circle_diameter`": 2 * drive.radius,
        "`bolt_circle_diameter`": HOUSING["bolt_circle_diameter"],
        "`housing_diameter`": HOUSING["housing_diameter"],
    }
    for row, (words, size) in enumerate(sizes.items()):
        view.diameter(0, size, -94 - 13 * row, words)
        if size < HOUSING["housing_diameter"]:
            view.line(arc(0, size / 2))
    centre = 1j * keys.eccentricity
    view.cross(0)
    view.cross(centre)
    view.upright(0, centre, -82, "")
    view.tie(-82 + 9j, -82 + 67j, "A: `eccentricity`", 0.35 + 1j)
    pin = polar(drive.radius, 120) + polar(drive.pin_radius, 120)
    view.leader(pin, -30 + 81j, "2r: `pin_diameter`\nZ + 1 pins", 1j)
    bolt = next(complex(*hole.centre) for hole in part.holes if hole.name == "bolt 2")
    words = f"`bolt_diameter`\n`bolt_count = {keys.bolt_count}`"
    view.leader(bolt + polar(HOUSING["bolt_diameter"] / 2, 80), 66 + 80j, words, 1j)
    view.leader(polar(drive.hole_circle / 2, -30), 76 - 10j, "output\npin")


def _shift(view: View, drive: Drive, key: str, value: float, share: float, words: str) -> None:
    """One tooth, stood upright. The shift is marked `share` of the way from its root to its tip."""
    plain, shifted = drive.flank(), Drive(replace(drive.keys, **{key: value})).flank()
    upright = np.exp(-1j * plain.half_pitch)
    view.fill(area(wall(shifted.profile) * upright), STEEL)
    view.line(wall(plain.profile) * upright, DRAWN)
    t = np.array([share * plain.half_pitch])
    start = complex(*plain.curve.point(t)[0]) * upright
    end = complex(*shifted.curve.point(t)[0]) * upright * np.exp(1j * shifted.turn)
    view.size(start, end)
    view.write(56.5j, f"`{key}`\n{words}", -1j)


def png() -> bytes:
    return render(draw, HEIGHT)
