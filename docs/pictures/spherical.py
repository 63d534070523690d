"""The keys of [spherical]."""

import math
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from camgen.drives.raceways.face_cams import face_cams
from camgen.drives.spherical.drive import Row, rows
from camgen.drives.spherical.satellite import Ring
from camgen.export.page import Box, Page
from camgen.geometry.vectors import Complexes, Floats
from docs.pictures.drafting import AMBER, CURVES, MINT, SAND, STEEL, THIN, View, arc, disc, polar, render
from docs.pictures.samples import parameters
from docs.pictures.sections import half_section, moved

HEIGHT = 12.4


def draw(page: Page) -> None:
    keys = replace(parameters("spherical-cam"), bore_diameter=24)
    fixed, output = rows(keys, (keys.fixed_periods, keys.output_periods))
    page.heading("Spherical roller drive", "Names in blue are keys of the job's [spherical] table.")
    _section(
        View(
            page,
            Box(0.3, 1.5, 12.4, 6.1),
            "A section through the axis. The centres of the ball ends move on the two spheres",
            9 - 5.5j,
            172,
        ),
        fixed,
        output,
    )
    _rings(View(page, Box(0.3, 8.15, 4.0, 3.95), "The satellite's two rings", -8j, 122), fixed, output)
    view = View(
        page,
        Box(4.5, 8.15, 8.2, 3.95),
        "The centre profiles, unrolled and drawn twice as high",
        150 + 2j,
        330,
    )
    for row, level, look in zip((fixed, output), (34j, -42j), CURVES[::-1], strict=True):
        _profile(view, row, level, look)


def _crest(row: Row) -> float:
    return row.curve.flank[1]


def _roller(row: Row) -> BaseGeometry:
    """Along +X, from where the rings meet to its ball end."""
    radius, ends = row.keys.roller_diameter / 2, sorted((row.radius, Ring(row).joint_diameter / 2))
    return shapely.box(ends[0], -radius, ends[1], radius) | disc(row.radius, radius)


def _cam(row: Row, azimuth: float) -> list[BaseGeometry]:
    """Its pieces in a half plane, as (z, radius)."""
    if not row.split:
        return [half_section(row.cam.part(row.cam.groove()), azimuth)]
    lower, upper = face_cams(row.cam)
    return [half_section(lower, azimuth), moved(half_section(upper, -azimuth), lambda point: -point.conj())]


def _section(view: View, fixed: Row, output: Row) -> None:
    """The axis is upright. On the right, a roller of each row is at a crest."""
    keys, tilted = fixed.keys, polar(1, fixed.keys.tilt)
    for row, look in ((fixed, SAND), (output, STEEL)):
        for azimuth, upright in ((0.0, lambda p: 1j * p.conj()), (math.pi, lambda p: 1j * p)):
            for piece in _cam(row, _crest(row) + azimuth):
                view.fill(moved(piece, upright), look)
            view.fill(
                moved(half_section(Ring(row).part(), azimuth), lambda p, f=upright: f(p) * tilted), MINT
            )
        view.fill(moved(_roller(row), lambda point: point * tilted), AMBER)
        view.line(arc(0, row.radius, -25, 25))
        view.line(arc(0, row.radius, 155, 205))
        view.cross(row.radius * tilted)
    outside = fixed.cam.outside_radius
    view.line([-outside - 3, outside + 3])
    view.line([-17j, 32j])
    view.line([-17j * tilted, 32j * tilted], THIN)
    view.line([-42 * tilted, 50 * tilted], THIN)
    view.angle(0, 29, 90, 90 + keys.tilt)
    view.write(-2 + 32j, "Θ: `tilt`", 1j)
    sizes = {
        "`bore_diameter`": 2 * output.cam.bore_radius,
        "2R2: `output_sphere_diameter`": 2 * output.radius,
        "2R3: `fixed_sphere_diameter`": 2 * fixed.radius,
        "`outside_diameter`": 2 * outside,
    }
    for index, (words, size) in enumerate(sizes.items()):
        view.diameter(0, size, -27 - 6 * index, words)
    radius, centre = keys.roller_diameter / 2, fixed.radius * tilted
    view.leader(centre + polar(radius, -20), outside + 5 + 2j, "2r: `roller_diameter`")
    # On the left the raceways are at a crest too, and empty.
    ray = polar(1, 180 - keys.tilt)
    for row, floor in ((fixed, fixed.radius + radius), (output, output.radius - radius)):
        view.line(arc(0, row.surface_radius, 163, 183), THIN)
        view.size(ray * row.surface_radius, ray * floor)
    view.tie(ray * (fixed.radius + radius), ray * (outside + 3), "`track_depth`", -1)
    view.tie(ray * (output.radius - radius - 2.7), -23 + 20j, "`track_depth`", 1j)
    ring = Ring(fixed)
    middle = -(ring.joint_diameter / 2 + 2.5)
    view.size((middle - 0.5j * ring.width) * tilted, (middle + 0.5j * ring.width) * tilted)
    view.tie((middle - 3j) * tilted, -outside - 3 - 9j, "`ring_width`", -1)
    view.leader(outside - 2 + 16j, outside + 5 + 19j, "fixed cam, two face cams")
    view.leader((-middle - 5.5j) * tilted, outside + 5 - 8j, "satellite, two rings")
    view.leader(20 + 8j, 22 + 20j, "output cam", 1j)


def _rings(view: View, fixed: Row, output: Row) -> None:
    for row in (fixed, output):
        bore, outside = Ring(row).diameters
        view.fill(disc(0, outside / 2) - disc(0, bore / 2), MINT)
        for hole in range(row.roller_count):
            along = polar(1, 360 * hole / row.roller_count)
            view.fill(moved(_roller(row), lambda point, along=along: point * along), AMBER)
    view.diameter(0, Ring(fixed).joint_diameter, -62, "`ring_joint_diameter`")
    view.write(0, "Z3 + 1 rollers\nround Z2 + 1")


def _profile(view: View, row: Row, level: complex, look: dict[str, object]) -> None:
    def unrolled(t: Floats) -> Complexes:
        return row.curve.development(t) @ (1, 2j) + level

    length = 2 * math.pi * row.radius
    view.line([level, level + length])
    view.line(unrolled(np.linspace(0, 2 * math.pi, 721)), look)
    for centre in unrolled(_crest(row) + 2 * math.pi * np.arange(row.roller_count) / row.roller_count):
        view.fill(disc(centre, 3), AMBER)
    symbol = "Z3" if row.fixed else "Z2"
    words = f"{symbol} waves in one turn: `{row.name}_periods = {row.periods}`"
    view.across(level, level + length, level.imag + 22, words)
    last = unrolled(np.array([2 * math.pi - _crest(row)]))[0]
    view.upright(last, level + length, length + 7, "RΘ")


def png() -> bytes:
    return render(draw, HEIGHT)
