"""The three links, put together with their bodies."""

import math
from itertools import permutations, product

import numpy as np
import pytest

from camgen.geometry.revolution import in_space
from camgen.model.groove import End
from tests.support.grooves import Track
from tests.support.rolling import rolling_design

LINKS = ("first-cam", "cage", "second-cam")
SURFACES = {"cylindrical": "cylinder", "flat": "plane", "conical": "cone", "spherical": "sphere"}
DRIVE = {"mean_diameter": 90, "amplitude": 9, "first_periods": 2, "second_periods": 5, "body_diameter": 8}
BODIES = {"ball": {"track_depth": 2.8}, "roller": {"track_depth": 4, "cage_thickness": 5}}
OVER = np.array([1.0, -1.0, -1.0])  # half a turn about X


def design_of(part, surface, body, **changes):
    cone = {"cone_angle": 25} if surface == "conical" else {}
    return rolling_design(part, DRIVE | BODIES[body] | cone, surface=surface, body=body, **changes)


def test_the_barrel_cams_blank_and_floor():
    (cam,) = rolling_design().pieces
    floor = next(each for each in cam.surfaces(2) if each.name == "raceway floor")
    assert (cam.diameter, np.hypot(*floor.points[:, :2].T).min()) == pytest.approx((102, 43))


def test_a_flat_cams_balls_stand_above_its_face():
    (cam,) = design_of("second-cam", "flat", "ball").pieces
    centre = cam.mount.to_program(cam.features[0].curve.point(np.zeros(1)))[0]
    assert centre == pytest.approx((45, 0, 4 - 2.8))


@pytest.mark.parametrize("law", ["sine", "helical"])
def test_bodies_sit_evenly_where_the_curves_cross_and_move_at_the_ratio(law):
    first, second = (
        design_of(cam, "cylindrical", "roller", law=law).pieces[0].features[0].curve for cam in LINKS[::2]
    )
    for turned in (0.1, 1.3):
        # Scheme 1: the cage turns by the input over 1 + Z3/Z1.
        bodies = turned / 3.5 + 2 * math.pi * np.arange(7) / 7 + math.pi / 7
        assert first.course(bodies - turned)[1] == pytest.approx(second.course(bodies)[1])
        assert (first.rates(bodies - turned)[1] * second.rates(bodies)[1] < 0).all()


def poses(link, surface, law):
    """Where the bodies can be in a link's frame, with a cone narrowing upward."""
    cone = -math.radians(25) * (surface == "conical")
    if link != "cage":
        periods = 2 if link == "first-cam" else 5
        return Track(SURFACES[surface], 1, law, 45, periods, 9, cone).pose(np.linspace(0, 2 * math.pi, 41))
    centres, axes = Track(SURFACES[surface], 1, "slot", 45, 0, 9, cone).pose(np.linspace(-9, 9, 5))
    return (in_space(2 * math.pi * 3 / 7, np.hypot(*rows[:, :2].T), rows[:, 2]) for rows in (centres, axes))


def depth_in(piece, points):
    """A piece stands as it is best cut, which may be upside down."""
    own = piece.features[0].curve.carrier
    if own.slope == 0 and not own.spherical and piece.name == "cage":
        return piece.depth(points)
    return piece.depth(points * OVER if own.slope > 0 and not own.planar else points)


CASES = [(*case, LINKS, "one-piece") for case in product(SURFACES, BODIES, ("sine", "helical"))]
CASES += [(surface, body, "sine", LINKS, "face-cams") for surface, body in product(SURFACES, BODIES)]
CASES += [
    ("cylindrical", body, "sine", order, "face-cams") for body in BODIES for order in permutations(LINKS)
]


@pytest.mark.parametrize(("surface", "body", "law", "order", "construction"), CASES)
def test_a_body_touches_every_link_and_enters_none(surface, body, law, order, construction):
    around = np.linspace(0, 2 * math.pi, 48, endpoint=False)[:, None, None]
    for link in LINKS:
        design = design_of(link, surface, body, law=law, order=order, construction=construction, peak_cut=0)
        centres, axes = poses(link, surface, law)
        sideways = np.cross(axes, (0.1, 0.2, 1.0))
        sideways /= np.linalg.norm(sideways, axis=1, keepdims=True)
        rim = np.cos(around) * sideways + np.sin(around) * np.cross(axes, sideways)
        if body == "ball":
            skin = [
                centres + 4 * (math.cos(up) * rim + math.sin(up) * axes) for up in np.linspace(-1.5, 1.5, 9)
            ]
        else:
            skin = [centres + 4 * rim + along * axes for along in (-4.5, 0, 4.5)]
        assert len(design.pieces) == (2 if construction == "face-cams" and link != "cage" else 1)
        for piece in design.pieces:
            depths = depth_in(piece, np.concatenate(skin).reshape(-1, 3))
            if not (surface == "flat" and piece.body_depth(np.concatenate(skin)).max() < 0):
                assert -0.02 < depths.max() < 2e-5, (link, piece.name)


@pytest.mark.parametrize("order", list(permutations(LINKS)))
def test_the_links_lie_one_inside_another_in_their_order(order):
    inner, middle, outer = (design_of(link, "cylindrical", "roller", order=order).pieces[0] for link in order)
    assert (inner.diameter, middle.diameter) == pytest.approx((middle.bore_diameter, outer.bore_diameter))
    assert middle.diameter + middle.bore_diameter == pytest.approx(180)
    assert middle.features[0].end is End.OPEN


def test_the_cage_has_a_slot_for_each_body_long_enough_for_the_wave():
    design = rolling_design("cage", slot_overrun=0.5)
    (cage,) = design.pieces
    assert [slot.curve.azimuth for slot in cage.features] == pytest.approx(np.arange(6) * math.pi / 3)
    assert design.report.values["slot_length"] == 2 * (28 + 8 + 0.5)
    walls = np.vstack([each.points for each in cage.surfaces(0.5)])
    assert np.abs(walls[:, 2]).max() == pytest.approx(36.5)


@pytest.mark.parametrize(("given", "cut"), [({"peak_cut": 3}, 3), ({}, 0.05 * 28)])
def test_a_face_cams_peaks_are_cut_down(given, cut):
    whole = rolling_design("second-cam", peak_cut=0).pieces[0]
    peak = max(each.points[:, 2].max() for each in whole.surfaces(0.2))
    assert whole.top > peak
    assert rolling_design("second-cam", **given).pieces[0].top == pytest.approx(peak - cut, abs=0.1)


@pytest.mark.parametrize(("surface", "link"), list(product(SURFACES, LINKS[::2])))
def test_every_face_of_a_ball_face_cam_is_seen_from_above(surface, link):
    changes = {"cone_angle": 40} if surface == "conical" else {}
    for piece in design_of(link, surface, "ball", construction="face-cams", peak_cut=0, **changes).pieces:
        assert min(each.normals[:, 2].min() for each in piece.surfaces(0.4)) > -1e-6


def test_the_charts_show_both_waves():
    waves, leads = rolling_design(law="helical").charts()
    assert [series.y.max() for series in waves.series] == pytest.approx([28, 28])
    assert leads.series[1].y.max() == pytest.approx(math.degrees(math.atan(10 / (2 * math.pi))))
