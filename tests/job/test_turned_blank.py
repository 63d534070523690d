"""The stock's description tells the turner what to make."""

import math
import re

import pytest

from tests.support.planning import sample


def clauses(name, keys=None):
    return sample(name, keys).setup.stock.description.split("; ")


def test_a_solid_planet_is_a_bar_with_two_journals():
    keys = {"workholding.chuck.face_x": -55, "workholding.tailstock.face_x": 50}
    route = sample("gear-planet", keys | {"workholding.mandrel.diameter": 12})
    overall, *rest, groove = route.setup.stock.description.split("; ")
    assert overall.endswith(f" x {55 + 20 + 50} mm")
    assert rest == [
        "body 40 long",
        "journal dia 12 x 55 at the X- end",
        "journal dia 12 x 30 at the X+ end, centre-drilled",
    ]
    assert re.fullmatch(r"groove 3 wide to dia [\d.]+, centred at X0", groove)
    assert not any("mandrel" in body.name for body in route.setup.workholding)
    assert route.work_zero.endswith("X0 20 mm from the blank's X- shoulder")


@pytest.mark.parametrize(
    ("face", "expected", "datum"),
    [
        (-80, ["dia 102 x 145 mm", "body 90 long", "journal dia 40 x 55 at the X- end"], "shoulder"),
        (80, ["dia 102 x 145 mm", "body 90 long", "journal dia 40 x 55 at the X+ end"], "end"),
    ],
)
def test_a_short_solid_cam_has_one_journal(face, expected, datum):
    route = sample("barrel-cam", {"workholding.chuck.face_x": face})
    assert route.setup.stock.description.split("; ") == expected
    assert route.work_zero.endswith(f"X- {datum}")


def test_a_bored_blank_goes_on_a_mandrel():
    route = sample("barrel-cam", {"rolling.bore_diameter": 30})
    assert route.setup.stock.description == "dia 102 x 90 mm, bore 30"
    assert {"mandrel", "mandrel nut"} <= {body.name for body in route.setup.workholding}


def test_a_sphere_is_given_by_its_diameter():
    """The balls' centres are on a sphere of 80, and stand 5 - 3.5 above the cam."""
    assert clauses("spherical-ball-cam")[1:] == ["outer sphere dia 77, centred at X0"]
    assert clauses("spherical-fixed-cam")[1].startswith("inner sphere dia 92, centred at Z-")
    assert clauses("spherical-ball-cam", {"machine.units": "inch"})[1].startswith("outer sphere dia 3.0315,")


def test_a_cone_is_given_by_its_angle_and_its_ends():
    (cone,) = clauses("conical-cam")[1:]
    pattern = r"inner cone 65 deg from the axis, dia (\S+) at Z(\S+) to dia (\S+) at Z(\S+)"
    small, low, large, high = map(float, re.fullmatch(pattern, cone).groups())
    assert (large - small) / 2 == pytest.approx((high - low) * math.tan(math.radians(65)), abs=0.003)
