"""Holes with a fit, and the reamers that may make them. ISO 286: 12 H7 is +0 to +18 µm, 38 H7 +0 to +25."""

import numpy as np
import pytest

from tests.support.planning import proved, sample, tools

H7 = {
    "cycloidal.bore_diameter": 38,
    "cycloidal.bore_fit": "H7",
    "cycloidal.hole_count": 4,
    "cycloidal.hole_circle_diameter": 60,
    "cycloidal.hole_diameter": 12,
    "cycloidal.hole_fit": "H7",
    "cut.strategy": "offset",
}


def satellite(keys=None, **more):
    return sample("satellite-minimal", H7 | tools(mill=8, drill=11.8, **more) | (keys or {}))


def sizes(route):
    """Of the bore, the holes, the arbor and a dowel."""
    bodies = {body.name: body.solid.outline for body in route.setup.workholding}
    across = [2 * np.hypot(*(bodies[n].points[0] - bodies[n].centres[0])) for n in ("arbor", "dowel 1")]
    (hole,) = {hole.diameter for hole in route.part.holes[1:]}
    return pytest.approx([route.part.holes[0].diameter, hole, *across], abs=1e-6)


def said(route, words):
    return any(words in notice for notice in route.report.notices)


@pytest.mark.parametrize(("reamer", "boring"), [(12, 38.025), (12.018, 38)])
def test_a_tool_at_either_end_of_the_fit_makes_the_hole_to_its_own_size(reamer, boring):
    route = satellite(reamer=reamer, boring=boring)
    assert {"Ream 4 holes", "Bore bore"} <= set(proved(route))
    assert sizes(route) == [boring, reamer] * 2
    assert said(route, f"tools.reamer makes 4 holes to its own size, {reamer} mm")


@pytest.mark.parametrize(
    ("reamer", "keys", "why"),
    [
        (11.999, {}, "is to be 12 mm to 12.018 mm"),
        (12.019, {"cut.tolerance": 0.02}, "is to be 12 mm to 12.018 mm"),
        (12, {"tools.reamer.flute_length": 5}, "tools.reamer.flute_length is 5 mm"),
        (12, {"stock.holes_done": True}, "tools.reamer is not used"),
    ],
)
def test_a_hole_whose_reamer_is_passed_over_stays_at_mid_tolerance(reamer, keys, why):
    route = satellite(keys, reamer=reamer)
    assert sizes(route) == [38.0125, 12.009] * 2
    assert said(route, "tools.reamer is not used")
    assert said(route, why)


def test_the_reamer_nearest_the_middle_is_taken():
    route = satellite({"tools.other.kind": "reamer", "tools.other.diameter": 12.01}, reamer=12)
    assert sizes(route) == [38.0125, 12.01] * 2
    assert said(route, "tools.reamer is not used: tools.other sizes hole 1.")


def test_an_allowance_moves_the_whole_fit():
    assert sizes(satellite({"cycloidal.hole_allowance": 0.02}, reamer=12.038)) == [38.0125, 12.038] * 2


@pytest.mark.parametrize(
    ("part", "name", "band"),
    [("pin-housing", "pin 1", 0.015), ("output-flange", "hole 1", 0.015), ("arbor-base", "dowel 1", 0.018)],
)
def test_the_other_parts_holes_carry_their_fit(part, name, band):
    keys = H7 | {"part": part, "cycloidal.pin_fit": "H7", "cycloidal.pin_diameter": 10}
    hole = next(hole for hole in sample("satellite-minimal", keys).drawn.holes if hole.name == name)
    assert hole.band == pytest.approx((hole.diameter - band / 2, hole.diameter + band / 2))
