import math

import numpy as np
import pytest
import shapely

import camgen
from tests.support.jobs import MINIMAL, SATELLITE

PLATE = {"stock.length": 150, "stock.width": 130, "workholding.clamps": {}}


def route(path, overrides=None):
    return camgen.load_job(path, overrides).route


def bodies(setup):
    return {body.name: body for body in setup.workholding}


def region(body):
    return shapely.Polygon(body.solid.outline.flatten(1e-4))


def test_the_arbor_set_up_is_where_the_job_says():
    held = bodies(route(SATELLITE).setup)
    assert (held["nut"].solid.bottom, held["nut"].solid.top) == (0, 14)
    assert held["nut"].solid.outline.area == pytest.approx(math.pi * 23**2)
    assert region(held["dowel 1"]).centroid.coords[0] == pytest.approx((0, 31.5), abs=1e-6)
    assert region(held["dowel 4"]).centroid.coords[0] == pytest.approx((0, -31.5), abs=1e-6)
    assert (held["base"].solid.top, held["base"].sacrificial) == (-8, False)


def test_the_nut_goes_on_only_after_the_holes_are_cut():
    setup = route(SATELLITE, {"stock.holes_done": False}).setup
    stages = {name: body.stages for name, body in bodies(setup).items()}
    assert (stages["nut"], stages["dowel 4"], stages["base"], stages["back edge clamp"]) == (
        (2,),
        (2,),
        (1, 2),
        (1,),
    )
    assert "dowels in holes 1 and 4" in setup.stops[0]
    assert setup.stock.solid.holes == ()


def test_a_part_with_no_bore_stands_on_a_foot_in_jaws_below_the_cut():
    found = route(MINIMAL)
    blank = found.setup.stock.solid
    assert blank.outline.area == pytest.approx(math.pi * 48**2)
    for jaw in found.setup.workholding:
        assert blank.bottom + 3 <= jaw.solid.top < -8.5
        assert region(jaw).distance(shapely.Point(0, 0)) == pytest.approx(48, abs=1e-3)
    assert any("foot" in notice for notice in found.assumptions)


def test_a_thicker_blank_on_a_base_is_faced_down_to_the_part():
    found = route(SATELLITE, {"stock.thickness": 10.5})
    assert (found.part.top, found.part.bottom) == (-2.5, -10.5)
    assert bodies(found.setup)["nut"].solid.bottom == -2.5


@pytest.mark.parametrize("count", [2, 4, 7])
def test_tabs_sit_on_different_tooth_tips(count):
    tabs = route(MINIMAL, PLATE | {"workholding.tabs.count": count}).setup.tabs
    places = np.array([tab.position for tab in tabs])
    radii = np.hypot(*places.T)
    assert len(tabs) == count
    assert radii.min() > 46
    assert (np.sum(places * [tab.outward for tab in tabs], axis=1) / radii).min() > 0.8
    assert min(math.dist(a, b) for a, b in zip(places, np.roll(places, 1, axis=0), strict=True)) > 15


def test_clamps_lie_on_the_plate_by_their_reach():
    held = bodies(route(MINIMAL, PLATE | {"workholding.clamps.angles": [0, 90, 180]}).setup)
    assert region(held["clamp 1"]).bounds[0] == pytest.approx(75 - 8)
    assert region(held["clamp 2"]).bounds[1] == pytest.approx(65 - 8)


@pytest.mark.parametrize(
    ("path", "overrides", "words"),
    [
        (SATELLITE, {"workholding.dowels.holes": [7]}, "hole 7"),
        (SATELLITE, {"workholding.arbor.nut_diameter": 30}, "drops into"),
        (SATELLITE, {"stock.thickness": 10, "stock.facing": 1}, "stock.facing"),
        (MINIMAL, {"workholding.arbor": {}}, "needs a part with a bore"),
        (MINIMAL, {"stock.thickness": 9}, "at least 13 mm"),
        (MINIMAL, PLATE | {"workholding.tabs.height": 8}, "workholding.tabs.height"),
    ],
)
def test_a_set_up_that_cannot_hold_is_refused(path, overrides, words):
    (error,) = camgen.check_job(camgen.load_job(path, overrides)).errors
    assert error.name == "workholding"
    assert words in error.message
