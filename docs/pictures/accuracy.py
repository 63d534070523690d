"""The keys of [errors]."""

import math
from dataclasses import replace

import numpy as np

from camgen.drives.cycloidal.accuracy.errors import directions, given_errors
from camgen.drives.cycloidal.accuracy.keys import Errors
from camgen.drives.cycloidal.drive import Drive
from camgen.export.page import Box, Page
from camgen.geometry.vectors import Complexes
from docs.pictures.drafting import AMBER, DRAWN, MINT, STEEL, THIN, View, arc, area, disc, polar, render, wall
from docs.pictures.samples import parameters

HEIGHT = 11.8


def draw(page: Page) -> None:
    # Small holes and no bore leave room to draw errors that can be seen.
    drive = Drive(replace(parameters("satellite"), hole_circle_diameter=52, hole_diameter=11))
    subtitle = (
        "Names in blue are keys of [errors]. Dashed: as drawn. Every error is positive, and much enlarged."
    )
    page.heading("Errors of a cycloidal drive", subtitle)
    panels = (
        (_radius, "The hole circle's size", -5j, 104),
        (_eccentricity, "Its centre, off the axis", -5j, 104),
        (_turn, "Its turn against the teeth", -5j, 104),
        (_hole, "Each hole", 1 - 1.5j, 27),
        (_clearance, "An output pin in its hole", -1.6j, 21),
        (_teeth, "The teeth and the housing's pins", 46j, 34),
    )
    for index, (panel, title, centre, span) in enumerate(panels):
        row, column = divmod(index, 3)
        box = Box(0.3 + 4.2 * column, 1.5 + 5.95 * row, 4.0, (5.4, 4.05)[row])
        panel(View(page, box, title, centre, span), drive)


def _satellite(view: View, drive: Drive, errors: Errors, twin: str) -> Complexes:
    """With its holes where the errors put them. Returns their centres."""
    radius, hole, nominal = drive.hole_circle / 2, drive.hole_diameter / 2, directions(drive.hole_count)
    circle = given_errors(drive, errors).holes[0]
    centres = circle.centres(radius, nominal)[0]
    metal = area(wall(drive.flank().profile))
    for centre, drawn in zip(centres, radius * nominal, strict=True):
        metal -= disc(centre, hole)
        view.line(arc(drawn, hole), DRAWN)
    view.fill(metal, STEEL)
    view.line(arc(circle.eccentricity.item(), radius + circle.radius.item()))
    view.cross(0)
    view.write(-52j, f"On the output pins:\n{twin}", -1j)
    return centres


def _radius(view: View, drive: Drive) -> None:
    radius, error = drive.hole_circle / 2, 5
    _satellite(view, drive, Errors(hole_circle_radius=error), "`output_pin_circle_radius`")
    view.line(arc(0, radius), DRAWN)
    view.size(radius, radius + error)
    view.tie(radius + error + 5, radius + error + 5 + 50j, "`hole_circle_radius`", -0.8 + 1j)


def _eccentricity(view: View, drive: Drive) -> None:
    error, phase = 9, 65
    errors = Errors(hole_circle_eccentricity=error, hole_circle_phase=phase)
    _satellite(view, drive, errors, "`output_pin_circle_eccentricity`\n`output_pin_circle_phase`")
    centre = polar(error, 90 - phase)
    view.cross(centre)
    view.line([0, 45j], THIN)
    view.line([0, centre * 2.4], THIN)
    view.size(0, centre)
    view.tie(view.angle(0, 16, 90, 90 - phase), 29 + 47j, "`hole_circle_phase`", -0.2 + 1j)
    view.tie(centre / 2, -30 + 56j, "`hole_circle_eccentricity`", 0.55 + 1j)


def _turn(view: View, drive: Drive) -> None:
    turn = 20
    _satellite(view, drive, Errors(hole_circle_turn=turn), "no such key")
    for angle in (90, 90 - turn):
        view.line([0, polar(55, angle)], THIN)
    view.angle(0, 52, 90, 90 - turn)
    view.write(9 + 55j, "`hole_circle_turn`", 1j)
    view.write(-1 + 50j, "+Y", -1)


def _hole(view: View, drive: Drive) -> None:
    radius, centre, error = drive.hole_diameter / 2, 2.6 + 2j, 1.2
    view.fill(disc(0, 40) - disc(centre, radius + error), STEEL)
    view.line(arc(0, radius), DRAWN)
    view.line(arc(centre, radius), {**THIN, "linestyle": ":"})
    view.cross(0, DRAWN)
    view.cross(centre)
    view.across(0, centre, 10.2, "`hole_x`", 1)
    view.upright(0, centre, -7, "`hole_y`", -1)
    view.size(centre + polar(radius, -50), centre + polar(radius + error, -50))
    view.write(centre + polar(radius + error + 1.4, -50), "`hole_radius`", 0.4 - 1j)
    view.write(1 - 9.5j, "On the output pins:\n`output_pin_x`, `output_pin_y`\n`output_pin_radius`", -1j)


def _clearance(view: View, drive: Drive) -> None:
    radius, throw, clearance = drive.hole_diameter / 2 + 1, drive.keys.eccentricity, 1.0
    pin = radius - throw - clearance
    view.fill(disc(0, 40) - disc(0, radius), STEEL)
    view.fill(disc(throw, pin), MINT)
    view.cross(0)
    view.cross(throw)
    view.across(0, throw, 7.2, "eccentricity, A", -1)
    view.across(throw + pin, radius, -7.2, "c: `hole_clearance`", -1)
    view.write(-8.6j, "The pin's centre may be up to\nA + c from the hole's.", -1j)


def _teeth(view: View, drive: Drive) -> None:
    """A pin at the bottom of its tooth space, lifted clear so that both errors show."""
    error = 1.5
    plain, grown = drive.flank(), drive.flank(grown=error)
    view.fill(area(wall(grown.profile)), STEEL)
    view.line(wall(plain.profile), DRAWN)
    pin = 1j * (grown.radii[0] + drive.pin_radius + error + 0.5)
    view.fill(disc(pin, drive.pin_radius + error), AMBER)
    view.line(arc(pin, drive.pin_radius), DRAWN)
    view.size(pin + 1j * drive.pin_radius, pin + 1j * (drive.pin_radius + error))
    view.write(pin + 1j * (drive.pin_radius + error + 1.7), "`housing_pin_radius`", 1j)
    tip = 1j * np.exp(-1j * math.pi / drive.keys.teeth)
    view.size(tip * plain.radii[1], tip * grown.radii[1])
    view.tie(tip * plain.radii[1], tip * 38, "`satellite_radius`", -0.6 - 1j)


def png() -> bytes:
    return render(draw, HEIGHT)
