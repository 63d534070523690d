"""Face cams and cages, as rs274 reads their programs."""

import math
import re

import numpy as np
import pytest

from tests.support.cams import Posted, centre_curve, distances_to_paths, sample
from tests.support.grooves import Track

TILT = math.radians(7)
COARSE = {"cut.scallop": 0.2, "cut.stepdown": 8, "cut.stepover": 4}
FACE_CAMS = COARSE | {"rolling.construction": "face-cams", "rolling.peak_cut": 0}


def cone(facing, degrees):
    return Track("cone", facing, "sine", 40, 7, 4, math.radians(degrees))


@pytest.mark.parametrize(
    ("name", "keys", "track"),
    [
        ("spherical-fixed-cam", COARSE, Track("sphere", -1, "nutation", 45, 10, 45 * TILT)),
        ("spherical-halves", COARSE, Track("sphere", 1, "nutation", 30, 8, 30 * TILT)),
        ("conical-cam", FACE_CAMS | {"rolling.cone_angle": 25, "piece": 1}, cone(-1, 25)),
        # The upper piece is turned over, so its cone narrows upward.
        ("conical-cam", FACE_CAMS | {"rolling.cone_angle": 25, "piece": 2}, cone(-1, -25)),
    ],
)
def test_a_face_cam_for_balls_is_finished_face_up_on_three_axes(name, keys, track):
    program = Posted(sample(name, keys))
    assert {move.end[3] for move in program.moves} == {0}
    curve = centre_curve(track)
    assert distances_to_paths(curve[::20], program.on_part(program.finishing, 4), rivals=20).max() <= 0.002
    assert min(face.normals[:, 2].min() for face in program.route.part.surfaces(1.0)) > -1e-6


@pytest.mark.parametrize("degrees", [15, 45, 75])
@pytest.mark.parametrize("link", ["first-cam", "second-cam"])
def test_both_face_cams_of_a_cone_for_rollers_stand_face_up(link, degrees):
    rollers = {"rolling.body": "roller", "rolling.cage_thickness": 4, "rolling.cone_angle": degrees}
    for route in sample("conical-cam", FACE_CAMS | rollers | {"part": link}).routes:
        (face,) = route.part.surfaces(1.0)
        assert route.report.values["axes"] == 3
        assert route.part.mount.direction_to_program(face.normals)[:, 2].min() > 0


def test_a_face_cam_for_rollers_is_finished_by_the_rollers_own_axis():
    program = Posted(sample("face-cams"))
    moves = [move for move in program.finishing if move.end[2] == move.start[2] < 61]
    track = Track("cylinder", 1, "sine", 56, 5, 28)
    for radius in (61, 69):
        path = program.on_part(moves, radius - moves[0].end[2], count=33)
        assert distances_to_paths(centre_curve(track, radius - 56)[::20], path).max() <= 0.002
    # At its side, the cutter's end is through the bore.
    assert math.hypot(moves[0].end[2], 8) < 61


def test_a_cages_slots_are_indexed_and_cut_with_the_brake_on():
    program = Posted(sample("cage", {"rolling.second_periods": 6, "rolling.amplitude": 20}))
    angles = sorted({round(move.end[3] % 360, 3) for move in program.cuts})
    assert angles == pytest.approx(np.arange(7) * 360 / 7, abs=0.001)
    assert all(move.start[3] == move.end[3] and move.end[1] == 0 for move in program.cuts)
    assert {abs(move.end[0]) for move in program.cuts} == {20.5}
    lines = program.text.splitlines()
    assert {re.findall(r"M1[01]\b", " ".join(lines[: move.line]))[-1] for move in program.cuts} == {"M10"}


@pytest.mark.parametrize("diameter", [10, 7])
def test_no_move_cuts_across_the_floor_of_a_slot_on_a_sphere(diameter):
    keys = {"part": "cage", "rolling.order": ["cage", "first-cam", "second-cam"], "cut.spring_passes": 1}
    program = Posted(sample("spherical-ball-cam", keys | COARSE | {"tools.ball.diameter": diameter}))
    centres = program.on_part(program.cuts, diameter / 2)
    assert np.linalg.norm(centres, axis=-1).min() == pytest.approx(35 + diameter / 2, abs=0.002)
