"""The sheet's sizes of a raceway, against gauges that are set on the part by its `depth` alone."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from camgen.export.sheet.sizes import sizes_to_measure
from camgen.model.groove import End
from camgen.model.keys import Units
from tests.support.planning import sample

CONE = {"rolling.body": "roller", "rolling.cage_thickness": 4, "rolling.construction": "face-cams"}
BALLS = {"rolling.body": "ball", "rolling.track_depth": 5, "rolling.cage_thickness": 4}
RACEWAYS = [
    ("barrel-cam", {}),
    ("barrel-cam", {"stock.diameter": 104}),
    ("barrel-cam", {"stock.diameter": 100}),
    ("barrel-cam", BALLS | {"stock.diameter": 108}),
    ("flat-cam", {}),
    ("barrel-cam", BALLS | {"rolling.track_depth": 6, "stock.diameter": 114}),
    ("conical-cam", {}),
    ("conical-cam", {"part": "first-cam", "rolling.cone_angle": 15}),
    ("spherical-cam", {}),
    ("spherical-ball-cam", {}),
]
FACES = [
    ("face-cams", {}),
    ("spherical-fixed-cam", {}),
    ("spherical-halves", {}),
    ("conical-cam", CONE),
    ("conical-cam", CONE | {"rolling.cone_angle": 20}),
]
NEAR = 0.002  # mm


def measured(name, keys):
    part = sample(name, keys).part
    sizes = {size.what.split(", ")[-1]: size for size in sizes_to_measure(part, Units.MM)}
    return part, part.features[0], sizes


def seated(part, radius, start, way):
    """The centre of a ball that goes along a line until it touches."""
    index = np.arange(3000) + 0.5
    z, turn = 1 - 2 * index / len(index), index * math.pi * (3 - math.sqrt(5))
    ring = np.sqrt(1 - z**2) * np.exp(1j * turn)
    skin = radius * np.vstack([np.column_stack([ring.real, ring.imag, z]), way])
    return start + way * brentq(lambda s: part.depth(start + s * way + skin).max() - 1e-4, -1, 1, xtol=1e-5)


def first_metal(part, start, way, far):
    return brentq(lambda s: part.depth((start + s * way)[None])[0], 0, far)


@pytest.mark.parametrize(("name", "keys"), RACEWAYS)
def test_a_raceways_depth(name, keys):
    part, groove, sizes = measured(name, keys)
    curve, radius = groove.curve, groove.radius
    if groove.end is End.FLAT:
        crest = np.array(curve.flank[1])
        beside = curve.point(crest) + np.array([0, 0, radius + 1])
        floor, land = (first_metal(part, at, -curve.axis(crest), 20) for at in (curve.point(crest), beside))
        assert sizes["depth"].value == pytest.approx(floor - land, abs=NEAR)
        assert sizes["depth"].value == pytest.approx(keys.get("stock.diameter", 102) / 2 - 43)
        return
    places = map(np.array, (curve.flank[0], 0.0, curve.flank[1]))
    centres = np.array([seated(part, radius, curve.point(t), -curve.axis(t)) for t in places])
    proud = np.hypot(centres[:, 0], centres[:, 1]).max() + radius - part.diameter / 2
    readings = {
        "over a ball": centres[:, 2].max() + radius - part.bottom,
        "ball above the blank": proud,
        "ball below the blank": -proud,
    }
    (what,) = readings.keys() & sizes.keys()
    assert sizes[what].value == pytest.approx(readings[what], abs=NEAR)


@pytest.mark.parametrize(("name", "keys"), [*RACEWAYS, ("cage", {})])
def test_a_raceways_width(name, keys):
    part, groove, sizes = measured(name, keys)
    t = np.array(0.0)
    centre, up = groove.curve.point(t), groove.curve.axis(t)
    across = np.cross(up, groove.curve.tangent(t))
    if "width" in sizes:
        height = 2 - groove.floor if groove.end is End.FLAT else 0.0
        way = groove.curve.point(t + 1e-6, height) - groove.curve.point(t - 1e-6, height)
        across, centre = np.cross(up, way / np.linalg.norm(way)), centre + height * up
        gap = sum(first_metal(part, centre, side * across, groove.radius + 1) for side in (-1, 1))
        assert sizes["width"].value == pytest.approx(gap, abs=NEAR)
        return

    def just_under_the_surface(offset):
        start = centre + offset * across
        return start + up * brentq(lambda h: part.body_depth(start + h * up) - 1e-6, -groove.radius, 1)

    edges = [
        just_under_the_surface(brentq(lambda s: part.depth(just_under_the_surface(s)[None])[0], 0, end))
        for end in (-groove.radius, groove.radius)
    ]
    assert sizes["width at the surface"].value == pytest.approx(math.dist(*edges), abs=NEAR)
    assert sizes["width at the surface"].value < 2 * groove.radius


@pytest.mark.parametrize(("name", "keys"), FACES)
def test_a_gauge_in_a_face_cams_hollow(name, keys):
    part, groove, sizes = measured(name, keys)
    (size,) = (size for what, size in sizes.items() if what.endswith("in a hollow"))
    radius, trough = size.lengths[0] / 2, groove.curve.flank[0]
    out, down = np.array([math.cos(trough), math.sin(trough), 0]), np.array([0.0, 0, -1])
    if "radius" in size.what:
        centre = size.value * out - (part.bottom + size.lengths[1]) * down
        way = -groove.curve.carrier.frame(trough, 0.0)[1]
    else:
        mean = math.hypot(*groove.curve.point(np.array(trough))[:2])
        place = (
            size.lengths[1] / 2
            if size.lengths[1:]
            else mean
            if "ball" in size.what
            else part.diameter / 2 - 4
        )
        centre = place * out - (part.bottom + size.value - radius) * down
        way = -groove.curve.axis(np.array(trough)) if groove.end is End.BALL else down
    assert math.dist(seated(part, radius, centre, way), centre) < 5 * NEAR
