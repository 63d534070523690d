"""Cams of other sizes than the samples' pass the simulation."""

import math

import pytest

from camgen.planning.grooves.seat import seat_of
from tests.support.cams import refusals
from tests.support.random_cams import load_cam, random_cam


def rolling(part, surface, body, sizes, piece=1, **more):
    names = ("mean_diameter", "amplitude", "second_periods", "body_diameter", "track_depth")
    table = dict(zip(names, sizes, strict=True)) | {"surface": surface, "body": body} | more
    table |= {"construction": "face-cams", "max_peak_loss": 12}
    return {"part": part, "piece": piece, "cut.scallop": 0.1} | {f"rolling.{k}": v for k, v in table.items()}


def ball(diameter):
    return {"tools.ball.kind": "ball", "tools.ball.diameter": diameter, "tools.ball.stickout": 70}


HARD = {
    "steps between strokes that fall at 45°": rolling(
        "second-cam", "conical", "roller", (47.8, 4.92, 4, 7.3, 4.57), 2, cone_angle=45, cage_thickness=3.5
    )
    | {"machine.units": "inch", "cut.finish_allowance": 0},
    "an upright lip": rolling("second-cam", "conical", "ball", (75.8, 6.02, 4, 10, 2.133), cone_angle=45),
    "a lead in a narrow valley": rolling("second-cam", "flat", "ball", (37, 3.72, 8, 6, 1.02), law="helical"),
    "a ball's tip below the blank": rolling(
        "first-cam", "conical", "roller", (92.4, 22.88, 2, 12, 4.22), cone_angle=85, cage_thickness=6.2
    )
    | ball(10.2),
    "a ball's tip over the jaws": rolling(
        "first-cam", "conical", "roller", (70, 5, 4, 10, 4), 2, cone_angle=70, cage_thickness=5
    )
    | ball(10),
    "a face above the ball's centre": {
        "part": "fixed-cam",
        "cut.scallop": 0.03,
        "spherical.fixed_periods": 4,
        "spherical.output_periods": 3,
        "spherical.fixed_sphere_diameter": 60,
        "spherical.output_sphere_diameter": 38,
        "spherical.tilt": 4,
        "spherical.roller_diameter": 6,
        "spherical.track_depth": 4.5,
    },
}


@pytest.mark.parametrize("seed", [1, 2, 3, 5, 9])
def test_a_random_cam_is_cut_within_its_tolerance(seed, tmp_path):
    job = load_cam(tmp_path, random_cam(seed))
    assert not refusals(job)
    report, setup = job.route.proof.report, job.route.setup
    assert not report.errors
    assert report.values["max_gouge"] <= setup.tolerance
    assert report.values["max_stock_left"] <= setup.tolerance + setup.scallop


@pytest.mark.parametrize("case", HARD)
def test_a_hard_face_cam_passes(case, tmp_path):
    assert not load_cam(tmp_path, HARD[case]).route.proof.report.errors


def test_a_wall_that_runs_out_in_a_point_is_known_to_its_tip(tmp_path):
    keys = rolling("second-cam", "conical", "ball", (89, 11.12, 3, 12, 3.01), 2, cone_angle=35, law="helical")
    part = load_cam(tmp_path, keys).route.part
    parting = seat_of(part).walls[-1]
    points = next(each.points for each in part.surfaces(0.15) if "parting" in each.name)
    # The parting's axis is radial, so no point of it rises more than its own height.
    nearest = min(math.hypot(x, y) for x, y, _ in points[points[:, 2] > part.top - 0.5])
    assert parting.high == pytest.approx(44.5 - nearest, abs=0.2)
    assert parting.high >= 44.5 - nearest


def test_rounding_leaves_no_foil_across_a_slot(tmp_path):
    """6.9 mm is 0.27165 in, which rounds short."""
    table = {"surface": "flat", "mean_diameter": 118, "amplitude": 14, "ratio": 7, "body": "roller"}
    table |= {"body_diameter": 12, "track_depth": 4, "cage_thickness": 6.9, "max_peak_loss": 12}
    keys = {f"rolling.{name}": value for name, value in table.items()} | {"part": "cage"}
    keys |= {"machine.units": "inch", "cut.breakthrough": 0}
    proof = load_cam(tmp_path, keys).route.proof
    assert not proof.report.errors
    assert "Z-0.2717" in proof.program.text
