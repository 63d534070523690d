"""A cutter smaller than the body makes the same envelope. Only rs274 and the formulas judge it here."""

import math

import numpy as np
import pytest

from tests.support.cams import Posted, centre_curve, distances, distances_to_paths, refusals, sample
from tests.support.grooves import Track
from tests.support.random_cams import load_cam

TOLERANCE = 0.002
BALL_CASES = {  # the curve, the body's radius and the height of the cam's surface
    "flat-cam": (Track("plane", -1, "sine", 35, 9, 2.5), 3, -0.6),
    "spherical-ball-cam": (Track("sphere", 1, "sine", 40, 1, 8), 5, -1.5),
    "conical-cam": (Track("cone", -1, "sine", 40, 7, 4, math.radians(65)), 4, -1.8),
}
BARREL = Track("cylinder", 1, "sine", 56, 1, 28)


def round_groove(track, radius, surface, count=3000):
    """Random points of the tube round the curve that lie in the cam, and that no other ball covers."""
    random = np.random.default_rng(0)
    t = random.uniform(0, math.tau, count)
    centres, tangents = track.pose(t)[0], track.pose(t + 1e-6)[0] - track.pose(t - 1e-6)[0]
    ways = np.cross(tangents, random.normal(size=(count, 3)))
    points = centres + radius * ways / np.linalg.norm(ways, axis=1, keepdims=True)
    points = points[track.height(points) < surface]
    return points[distances(points, centre_curve(track)) > radius - 1e-5]


@pytest.mark.parametrize(
    ("name", "diameter", "scallop"),
    [
        ("flat-cam", 4, 0.01),
        ("spherical-ball-cam", 6, 0.02),
        ("spherical-ball-cam", 8, 0.005),
        ("conical-cam", 5, 0.03),
    ],
)
def test_a_smaller_ball_meets_the_scallop_and_never_leaves_the_body(name, diameter, scallop):
    track, radius, surface = BALL_CASES[name]
    program = Posted(sample(name, {"tools.ball.diameter": diameter, "cut.scallop": scallop}))
    centres = program.on_part(program.finishing, diameter / 2)
    left = distances_to_paths(round_groove(track, radius, surface), centres, rivals=40) - diameter / 2
    assert left.min() >= -TOLERANCE
    assert scallop / 2 < left.max() <= scallop + TOLERANCE
    assert left.max() == pytest.approx(program.route.report.values["scallop"], abs=TOLERANCE + scallop / 10)


def cylinder_wall(side, radii, t):
    """Where a roller of radius 8 touches: square to the path of its axis's point at that radius."""
    lead = np.arctan2(28 * np.cos(t), radii)
    across = (radii - 8j * side * np.sin(lead)) * np.exp(1j * t)
    return np.stack([across.real, across.imag, 28 * np.sin(t) + 8 * side * np.cos(lead)], axis=-1)


def gaps_to_cutter_side(points, moves, radius):
    poses = np.array([move.points(33) for move in moves])
    angles, gaps = np.radians(poses[..., 3]), []
    for point in points:
        place = complex(*point[:2])
        near = np.cos(angles[:, 0] - np.angle(place)) > 0.98
        beside = (place * np.exp(-1j * angles[near])).imag + poses[near, :, 1]
        gaps.append(np.hypot(point[2] - poses[near, :, 0], beside).min() - radius)
    return np.array(gaps)


@pytest.mark.parametrize(("diameter", "scallop"), [(10, 0.01), (8, 0.002)])
def test_a_smaller_flat_cutter_finishes_each_wall_off_the_centre_line(diameter, scallop):
    program = Posted(sample("barrel-cam", {"tools.mill.diameter": diameter, "cut.scallop": scallop}))
    offset, reported = 8 - diameter / 2, program.route.report.values["form_error"]
    at_depth = [move for move in program.finishing if max(move.start[2], move.end[2]) < 43.001]
    # On the steepest flank the offset is turned by the lead angle; a wrapped one would keep Y at zero.
    widest = max(abs(move.end[1]) for move in at_depth)
    assert offset * math.sin(math.atan(28 / 51)) < widest < offset * math.sin(math.atan(28 / 43))
    radii, t = (each.ravel() for each in np.meshgrid(np.linspace(43, 50.8, 7), np.linspace(0, math.pi, 7)))
    for side in (-1, 1):
        left = gaps_to_cutter_side(cylinder_wall(side, radii, t), at_depth, diameter / 2)
        assert left.min() >= -TOLERANCE and left.max() <= reported + TOLERANCE
    assert 0 < reported <= scallop


def test_the_form_error_of_one_pass_is_the_twist_of_the_wall():
    """Set off at mid-height, a cutter misses the contact at the floor by the change of the lead angle."""
    keys = {"rolling.track_depth": 20, "tools.mill.diameter": 8, "cut.scallop": 0.5}
    found = sample("barrel-cam", keys | {"tools.mill.stickout": 50}).route.report.values
    twist = math.atan(28 / 31) - math.atan(28 / 41)
    assert found["form_error"] >= 4 * (1 - math.cos(twist)) - 1e-4
    face = sample("face-cams", {"tools.mill.diameter": 8, "cut.scallop": 0.5}).route.report.values
    slopes = np.linspace(0, 5 * 28, 500)[:, None]
    # The wall goes through the tube, from where the roller's side meets its bore.
    leads = np.arctan2(slopes, [math.sqrt(61**2 - 8**2), 69])
    assert face["finishing_passes"] == 1
    assert face["form_error"] == pytest.approx(4 * (1 - math.cos(np.ptp(leads, axis=1).max() / 2)), rel=0.2)


@pytest.mark.parametrize(("direction", "sign"), [("climb", 1), ("conventional", -1)])
def test_each_wall_is_finished_the_way_that_is_asked(direction, sign):
    keys = {"tools.mill.diameter": 10, "cut.scallop": 0.05, "cut.direction": direction}
    program = Posted(sample("barrel-cam", keys))
    moves = [move for move in program.finishing if move.start[3] != move.end[3] and move.end[2] < 43.001]
    tips = program.on_part(moves, 4, count=2)
    azimuths = np.radians([move.start[3] for move in moves])
    axes = np.column_stack([np.cos(azimuths), np.sin(azimuths), 0 * azimuths])
    outward = tips[:, 0] - BARREL.pose(azimuths)[0] + 9 * axes
    on_wall = np.abs(distances(tips, centre_curve(BARREL, -9)) - 3).max(axis=1) < 0.01
    # Climbing under M03, the metal lies on the right as seen from the spindle.
    to_the_right = (np.cross(tips[:, 1] - tips[:, 0], axes) * outward).sum(axis=1)[on_wall]
    assert len(to_the_right) > 400
    assert (sign * to_the_right > 0).all()


@pytest.mark.parametrize("diameter", [16, 15.97])
def test_a_smaller_cutter_roughs_for_one_of_nearly_full_size(diameter):
    rougher = {"number": 2, "kind": "flat", "diameter": 12, "flute_length": 30, "stickout": 45}
    keys = {f"tools.rougher.{key}": value for key, value in rougher.items()}
    program = Posted(sample("barrel-cam", keys | {"tools.mill.diameter": diameter}))
    rough = [move for move in program.cuts if move.tool == 2 and move.end[2] < 43.3]
    assert {move.tool for move in program.finishing} == {1}
    assert distances(program.on_part(rough), centre_curve(BARREL, -12.8)).max() == pytest.approx(
        1.8, abs=0.07
    )


@pytest.mark.parametrize(("diameter", "more"), [(15.97, {}), (15.9999, {}), (15.6, {"cut.spring_passes": 1})])
def test_a_reground_cutter_never_leaves_the_roller(diameter, more):
    """Not even between two laps, where a straight move along the groove would cut across its bend."""
    program = Posted(sample("barrel-cam", {"tools.mill.diameter": diameter} | more))
    at_depth = [move for move in program.finishing if max(move.start[2], move.end[2]) < 43.001]
    off_centre = distances(program.on_part(at_depth, 4), centre_curve(BARREL, -9))
    assert off_centre.max() == pytest.approx(8 - diameter / 2, abs=TOLERANCE)


def test_a_spring_pass_does_not_cut_across_a_round_face_cam(tmp_path):
    table = {"surface": "flat", "body": "roller", "construction": "face-cams", "cage_thickness": 4}
    table |= {"body_diameter": 16, "mean_diameter": 70, "ratio": 3, "amplitude": 2, "track_depth": 5}
    keys = {f"rolling.{name}": value for name, value in table.items()} | {"part": "second-cam"}
    keys |= {"tools.mill.diameter": 15.97, "cut.spring_passes": 1}
    assert not load_cam(tmp_path, keys).route.proof.report.errors


@pytest.mark.parametrize("under", [0.0001, 0.03, 0.3])
@pytest.mark.parametrize(("name", "tool", "body"), [("cage", "mill", 16), ("conical-cam", "ball", 8)])
def test_a_cutter_just_under_size_passes_the_simulation(name, tool, body, under):
    assert not sample(name, {f"tools.{tool}.diameter": body - under}).route.proof.report.errors


def test_a_cutter_just_over_size_is_refused_with_its_last_digit():
    message = refusals(sample("barrel-cam", {"tools.mill.diameter": 16.0001}))["cutter_diameter"]
    assert "is 16.0001 mm, and would cut the raceway 0.0001 mm too wide. Give at most 16 mm." in message


def test_a_miniature_cutters_shank_clears_a_sphere(tmp_path):
    keys = {"part": "first-cam", "rolling.surface": "spherical", "rolling.mean_diameter": 20}
    keys |= {"rolling.amplitude": 2, "rolling.ratio": 5, "rolling.body": "ball", "rolling.body_diameter": 2}
    route = load_cam(tmp_path, keys | {"rolling.track_depth": 0.7}).route
    assert [(tool.diameter, tool.shank_diameter) for tool in route.setup.tools] == [(2, 4)]
    assert not route.proof.report.errors
