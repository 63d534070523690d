"""Grooves against brute force, on every carrier, end and law."""

import math
from itertools import product

import numpy as np
import pytest

from camgen.geometry.space_curves import Shifted
from camgen.model.groove import BOTH, End, Groove, Side
from tests.support.grooves import Track, capsule, flat_ended, least_over_sweep, square_corner

EXACT = 3e-5  # mm
CARRIERS = [("cylinder", 1, 0), ("cylinder", -1, 0), ("plane", -1, 0), ("cone", 1, -0.5), ("cone", -1, 1.1)]
CARRIERS += [("sphere", 1, 0), ("sphere", -1, 0)]
# Mean radius, periods, amplitude, body radius: a steep wave, a single one, one much tighter than its body.
SIZES = [(56, 5, 14, 8), (40, 1, 10, 6), (35, 12, 2.5, 3)]
CASES = [
    (surface, facing, cone, law, end)
    for (surface, facing, cone), law, end in product(CARRIERS, ("sine", "helical", "nutation", "slot"), End)
    if law != "nutation" or surface == "sphere"
]


def groove_of(track, radius, end, **rest):
    floor = radius if end is End.BALL else 1.3 * radius
    return Groove("raceway", track.curve, radius, end, floor, -0.2 * radius, radius, **rest)


def brute_clearance(track, groove, points):
    radius, floor = groove.radius, groove.floor
    if groove.end is not End.FLAT:
        low = 0 if groove.end is End.BALL else -floor
        return least_over_sweep(track, points, capsule(radius, low, groove.top))
    if track.facing > 0:
        return least_over_sweep(track, points, flat_ended(radius, floor))
    beside = least_over_sweep(track, points, capsule(radius, -3 * floor, groove.top))
    return square_corner(beside, -floor - track.height(points))


def gradient(function, points, step=1e-4):
    return np.stack([function(points + step * e) - function(points - step * e) for e in np.eye(3)], 1) / (
        2 * step
    )


@pytest.mark.parametrize(("surface", "facing", "cone", "law", "end"), CASES)
def test_surfaces_and_clearance_agree_with_brute_force(surface, facing, cone, law, end):
    random = np.random.default_rng(5)
    for *wave, radius in SIZES:
        track = Track(surface, facing, law, *wave, cone)
        groove = groove_of(track, radius, end)
        picked = [each.points[random.choice(len(each.points), 5)] for each in groove.surfaces(radius / 2)]
        on = np.vstack(picked)
        off = np.vstack([on + random.normal(size=on.shape) * spread for spread in (0.01, radius / 4)])
        off = off[track.height(off) < 0.7 * radius]
        expected = brute_clearance(track, groove, np.vstack([on, off]))
        assert expected[: len(on)] == pytest.approx(0, abs=EXACT)
        assert groove.clearance(off) == pytest.approx(expected[len(on) :], abs=EXACT)


@pytest.mark.parametrize(("surface", "facing", "cone", "law", "end"), CASES[::2])
def test_surfaces_leave_no_gap_and_their_normals_point_into_the_groove(surface, facing, cone, law, end):
    random, spacing = np.random.default_rng(6), 0.75
    track = Track(surface, facing, law, 20, 7, 2.5, cone)
    groove = groove_of(track, 3, end)
    found = groove.surfaces(spacing)
    points, normals = (np.vstack([getattr(each, name) for each in found]) for name in ("points", "normals"))
    picked = random.choice(len(points), 150)
    # A step into the metal leaves the groove by as much, except on an edge.
    assert np.mean(np.abs(groove.clearance(points[picked] - 0.01 * normals[picked]) - 0.01) < 1e-4) > 0.9
    probes = points[picked] + random.normal(size=(150, 3))
    for _ in range(3):
        probes = probes - groove.clearance(probes)[:, None] * gradient(groove.clearance, probes)
    heights = track.height(probes)
    within = (heights < groove.surface) & ((heights > -groove.floor + 1.5) | (end is not End.OPEN))
    probes = probes[within & (np.abs(groove.clearance(probes)) < 1e-4)]
    squares = (probes**2).sum(1)[:, None] + (points**2).sum(1) - 2 * probes @ points.T
    assert math.sqrt(squares.min(axis=1).max()) < 1.25 * spacing


@pytest.mark.parametrize(("surface", "cone"), [("cylinder", 0), ("cone", -0.5), ("sphere", 0)])
def test_a_roller_on_the_far_side_of_a_one_wave_cam_is_not_mistaken_for_the_near_one(surface, cone):
    track = Track(surface, 1, "sine", 56, 1, 28, cone)
    groove = groove_of(track, 8, End.FLAT)
    points = np.vstack([each.points for each in groove.surfaces(1.5)])
    points = np.vstack([points, -points])
    # Points a step apart cannot differ by more than that step.
    step = np.random.default_rng(1).normal(size=points.shape) * 0.2
    near = (groove.clearance(points) < 8) & (track.height(points) < groove.top)
    change = np.abs(groove.clearance(points + step) - groove.clearance(points))
    assert (change <= np.linalg.norm(step, axis=1) + EXACT)[near].all()


@pytest.mark.parametrize(("law", "side"), list(product(("sine", "helical"), BOTH)))
@pytest.mark.parametrize(("surface", "facing", "cone"), CARRIERS[::2] + CARRIERS[3:6:2])
def test_a_face_cam_keeps_one_side_only(surface, facing, cone, law, side):
    track, random = Track(surface, facing, law, 40, 6, 6, cone), np.random.default_rng(2)
    groove = groove_of(track, 4, End.OPEN, walls=(side,))
    t, across = random.uniform(0, 2 * math.pi, 40), random.uniform(-14, 14, 40)
    points = track.curve.carrier.point(t, across, random.uniform(-3, 2, 40))
    from_axis = least_over_sweep(track, points, capsule(0, -groove.floor, groove.top))
    wave = np.sin(6 * t) if law == "sine" else 2 / math.pi * np.arcsin(np.sin(6 * t))
    kept = np.sign(side * (across - 6 * wave))
    assert groove.clearance(points) == pytest.approx(kept * from_axis - 4, abs=EXACT)


def test_a_ball_face_cam_is_what_lies_under_the_ball_and_its_parting():
    track = Track("sphere", -1, "nutation", 45, 10, 5.5)
    parting = Groove("parting", Shifted.of(track.curve, 4), 4, End.OPEN, 10, 2, 3, (Side.LOWER,))
    groove = groove_of(track, 4, End.BALL, walls=(Side.LOWER,), parting=parting)
    face, beyond = groove.surfaces(0.5)
    assert least_over_sweep(track, face.points[::199], capsule(4, 0, 4)) == pytest.approx(0, abs=EXACT)
    # The parting face stays under the centre curve, so that two face cams never touch.
    centres = track.pose(np.linspace(0, 2 * math.pi, 20001))[0]
    level = np.interp(
        np.arctan2(beyond.points[:, 1], beyond.points[:, 0]),
        np.arctan2(centres[:, 1], centres[:, 0]),
        centres[:, 2],
        period=2 * math.pi,
    )
    assert (beyond.points[:, 2] <= level + EXACT).all()
    assert (groove.clearance(beyond.points + np.array([0, 0, 9.0])) < 0).all()


@pytest.mark.parametrize("side", BOTH)
def test_helical_walls_meet_in_the_peak_that_their_lead_gives(side):
    groove = groove_of(Track("cylinder", 1, "helical", 5000, 50, 80), 8, End.OPEN)
    lead = math.atan(2 * 50 * 80 / (math.pi * 5000))
    assert groove.envelope.peak_loss(side, 0) == pytest.approx(8 / math.cos(lead) - 8, abs=1e-3)


@pytest.mark.parametrize(("radius", "sharp"), [(4.4, False), (4.56, True)])
def test_a_wall_is_sharp_only_where_the_curve_bends_tighter_than_the_body(radius, sharp):
    # R² / (A Z²) = 4.48
    groove = groove_of(Track("cylinder", 1, "sine", 56, 5, 28), radius, End.OPEN)
    assert groove.envelope.peak(Side.LOWER, 0)[1] is sharp


@pytest.mark.parametrize(("law", "side"), list(product(("sine", "helical"), BOTH)))
def test_an_edge_is_closed_level_and_trimmed(law, side):
    track = Track("cylinder", 1, law, 56, 5, 28)
    groove = groove_of(track, 8, End.FLAT)
    edge = groove.edge(side, 1.0)
    assert (edge[0] == edge[-1]).all()
    assert np.linalg.norm(np.diff(edge, axis=0), axis=1).max() < 1.1
    assert track.height(edge) == pytest.approx(groove.surface, abs=1e-9)
    assert brute_clearance(track, groove, edge[::13]) == pytest.approx(0, abs=EXACT)


def test_clearance_keeps_the_shape_of_its_points():
    groove = groove_of(Track("cylinder", 1, "sine", 56, 5, 28), 8, End.FLAT)
    assert groove.clearance(np.zeros((0, 3))).shape == (0,)
    assert groove.clearance(np.full((2, 5, 3), 30.0)).shape == (2, 5)
