"""The keys of [rolling]."""

import math
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from camgen.drives.rolling.cage import cage
from camgen.drives.rolling.drive import CAMS, Drive
from camgen.drives.rolling.parameters import Body, Law, Link, Surface
from camgen.export import style
from camgen.export.page import Box, Page
from camgen.geometry.vectors import Complexes, Floats
from camgen.model.groove import BOTH
from docs.pictures.drafting import (
    AMBER,
    CENTRE,
    CURVES,
    MINT,
    OUTLINE,
    SAND,
    STEEL,
    THIN,
    View,
    area,
    as_complex,
    disc,
    polar,
    render,
)
from docs.pictures.samples import parameters
from docs.pictures.sections import half_section, moved

HEIGHT = 16.3
LOOKS = {Link.FIRST: STEEL, Link.CAGE: MINT, Link.SECOND: SAND}
CREST = math.pi / 2  # the azimuth at which both of the sample's cams have a crest, and so a body
ELEVATION = math.radians(24)  # from which the surfaces are seen
TURN = np.linspace(0, 2 * math.pi, 721)


def draw(page: Page) -> None:
    keys = replace(parameters("barrel-cam"), bore_diameter=50, outside_diameter=156)
    rollers = Drive(keys)
    balls = Drive(replace(keys, body=Body.BALL, track_depth=4.5, cage_thickness=None))
    page.heading("Drives with rolling bodies", "Names in blue are keys of the job's [rolling] table.")
    links = _links(rollers)
    _whole(
        View(page, Box(0.3, 1.5, 6.1, 5.9), "The links, in a section through the axis", 7, 192),
        rollers,
        links,
    )
    _close_up(View(page, Box(6.6, 1.5, 6.1, 2.7), "Rollers", 41 + 57j, 104), rollers, links)
    _close_up(View(page, Box(6.6, 4.7, 6.1, 2.7), "Balls", 41 + 57j, 104), balls, _links(balls))
    middle = math.pi * rollers.radius
    _development(View(page, Box(0.3, 7.95, 12.4, 4.3), "One turn, unrolled", middle + 6 - 0.5j, 400), rollers)
    for column, surface in enumerate(Surface):
        title = "" if column else "The four surfaces"
        shown = replace(
            keys, surface=surface, amplitude=14, cone_angle=35 if surface is Surface.CONICAL else None
        )
        _surface(View(page, Box(0.3 + 3.13 * column, 12.8, 3.0, 3.2), title, -2j, 172), Drive(shown))


def _links(drive: Drive) -> dict[Link, BaseGeometry]:
    """Their upper halves, with the axis along X."""
    cams = {link: drive.link(link) for link in CAMS}
    halves = {link: half_section(cam.part(cam.groove()), CREST) for link, cam in cams.items()}
    return {**halves, Link.CAGE: half_section(cage(drive.link(Link.CAGE), drive.body_count), 0.0)}


def _body(drive: Drive) -> BaseGeometry:
    crest, radius = drive.amplitude(Link.FIRST), drive.body_radius
    if drive.balls:
        return disc(complex(crest, drive.radius), radius)
    return shapely.box(
        crest - radius, drive.link(Link.FIRST).radii[0], crest + radius, drive.link(Link.SECOND).radii[1]
    )


def _whole(view: View, drive: Drive, links: dict[Link, BaseGeometry]) -> None:
    # With odd periods the other half is the same, turned about the middle.
    for region, look in (*((links[link], LOOKS[link]) for link in Link), (_body(drive), AMBER)):
        view.fill(region, look)
        view.fill(moved(region, np.negative), look)
    end = links[Link.FIRST].bounds[2]
    view.line([-end - 6, end + 6])
    view.line([-82j, 82j])
    for sign in (1, -1):
        view.line(np.array([-end - 4, end + 4]) + sign * 1j * drive.radius)
    sizes = {
        "`bore_diameter`": 2 * drive.link(Link.FIRST).bore_radius,
        "2R: `mean_diameter`": 2 * drive.radius,
        "`outside_diameter`": 2 * drive.link(Link.SECOND).outside_radius,
    }
    for row, (words, size) in enumerate(sizes.items()):
        view.upright(end - 0.5j * size, end + 0.5j * size, end + 22 + 14 * row, words, 1j)
    for words, radius in (("first cam", 34), ("cage", drive.radius - 3), ("second cam", 72)):
        view.leader(complex(2 - end, radius), complex(-end - 6, radius), words, -1)
    crest = complex(drive.amplitude(Link.FIRST), drive.radius)
    view.across(82j, crest, 84, "A: `amplitude`", -1)


def _close_up(view: View, drive: Drive, links: dict[Link, BaseGeometry]) -> None:
    for link, region in links.items():
        view.fill(region, LOOKS[link])
    view.fill(_body(drive), AMBER)
    crest, radius, end = drive.amplitude(Link.FIRST), drive.body_radius, links[Link.FIRST].bounds[2]
    view.line(np.array([-12, end + 2]) + 1j * drive.radius)
    centre = complex(crest, drive.radius)
    view.across(centre - radius, centre + radius, 74, "2r: `body_diameter`", -1)
    names = {
        Link.FIRST: "l1: `track_depth`",
        Link.CAGE: "l2: `cage_thickness`",
        Link.SECOND: "l3: `second_track_depth`",
    }
    for link, words in names.items():
        low, high = (complex(end if link is Link.CAGE else crest, each) for each in drive.link(link).radii)
        view.upright(low, high, end + (8 if link is Link.CAGE else 4), words)
    view.across(crest + radius + 40j, end + 40j, 38.5, "`rim_width`", 1)
    view.write(-10 + 38j, f'`body = "{drive.keys.body}"`', 1)


def _development(view: View, drive: Drive) -> None:
    length, amplitude, radius = 2 * math.pi * drive.radius, drive.amplitude(Link.FIRST), drive.body_radius
    window = shapely.box(0, -2 * amplitude, length, 2 * amplitude)
    for link, look in zip(CAMS, CURVES, strict=True):
        cam = drive.link(link)
        lower, upper = (as_complex(cam.carrier.develop(cam.groove().edge(side, 0.5, 0.0))) for side in BOTH)
        waves = [
            np.concatenate([edge[:-1] + turn * length for turn in (-1, 0, 1)]) for edge in (lower, upper)
        ]
        band = area(np.concatenate([waves[0], waves[1][::-1]])) & window
        view.fill(band, {**LOOKS[link], "edgecolor": look["color"], "linewidth": 0.6, "alpha": 0.75})
        view.line(as_complex(cam.curve.development(TURN)), look)
    # The curves cross with opposite slopes where (Z1 + Z3) φ is an odd multiple of π.
    azimuths = (2 * np.arange(drive.body_count) + 1) * math.pi / drive.body_count
    bodies = as_complex(drive.link(Link.FIRST).curve.development(azimuths))
    for body in bodies:
        slot = shapely.LineString([(body.real, -amplitude), (body.real, amplitude)]).buffer(radius)
        view.fill(slot, {"facecolor": "none", "edgecolor": style.GOOD, "linewidth": 1.2, "linestyle": "--"})
        view.fill(disc(body, radius), AMBER)
    view.line([0, length])
    first, second = drive.periods
    crest = length / (4 * second) + 1j * amplitude
    view.across(0, length, -50, f"one of the first cam's Z1 waves: `first_periods = {first}`")
    view.across(crest, crest + length / second, 44, f"one of Z3 waves:\n`second_periods = {second}`")
    last = crest + length * (1 - 1 / second)
    view.upright(length, last, length + 7, "A")
    view.leader(
        bodies[2] + 1j * radius,
        bodies[2] + 12 + 36j,
        "Z1 + Z3 bodies, where\nthe centre curves cross",
        0.6 + 1j,
    )
    view.leader(
        bodies[4].real + 1j * (amplitude + radius), bodies[4].real + 8 + 50j, "slot in the cage", 0.6 + 1j
    )
    for row, law in enumerate(Law):
        curve = Drive(replace(drive.keys, law=law)).link(Link.FIRST).curve
        place = 75 + 110 * row - 62j
        view.line(place + TURN * 5 + 1j * curve.course(TURN)[1] / 7, OUTLINE)
        view.write(place + 34, f'`law = "{law}"`', 1)


def _seen(points: Floats) -> Complexes:
    return points[..., 0] + 1j * (points[..., 2] * math.cos(ELEVATION) + points[..., 1] * math.sin(ELEVATION))


def _surface(view: View, drive: Drive) -> None:
    carrier, reach = drive.link(Link.FIRST).carrier, 1.6 * drive.amplitude(Link.FIRST)
    ws = np.linspace(-reach, reach, 25)
    strips = [
        shapely.MultiPoint(
            _seen(carrier.point(TURN[k : k + 7 : 6, None], ws[j : j + 2])).view(float).reshape(-1, 2)
        )
        for k in range(0, len(TURN) - 1, 6)
        for j in range(len(ws) - 1)
    ]
    view.fill(
        shapely.union_all(shapely.buffer(shapely.convex_hull(strips), 0.01)),
        {**STEEL, "facecolor": "#eef1f5"},
    )

    def on_surface(azimuth: Floats, w: Floats, look: dict[str, object]) -> None:
        """Faint where the surface faces away."""
        facing = carrier.frame(azimuth, w)[2] @ (0, -math.cos(ELEVATION), math.sin(ELEVATION)) >= 0
        points = _seen(carrier.point(azimuth, w))
        view.line(points, {**look, "alpha": 0.22})
        view.line(np.where(facing, points, np.nan), look)

    for w, look in ((-reach, OUTLINE), (0.0, CENTRE), (reach, OUTLINE)):
        on_surface(TURN, np.full_like(TURN, w), look)
    for link, look in zip(CAMS, CURVES, strict=True):
        on_surface(*drive.link(link).curve.course(TURN), look)
    view.line([-46j, 52j])
    view.diameter(0, 2 * drive.radius, -66, "`mean_diameter`")
    view.write(-75j, f'`surface = "{drive.keys.surface}"`', -1j)
    if angle := drive.keys.cone_angle:
        apex = 1j * drive.radius / math.tan(math.radians(angle)) * math.cos(ELEVATION)
        slant = math.degrees(np.angle(drive.radius - apex))
        view.line([apex - 28j, apex, apex + polar(70, slant)], THIN)
        view.angle(apex, 24, -90, slant)
        view.write(apex - 20j, "`cone_angle`", -1)


def png() -> bytes:
    return render(draw, HEIGHT)
