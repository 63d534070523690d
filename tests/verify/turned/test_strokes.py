"""The gap between a point and a moving tool, against a walk along the move in small steps."""

import math

import numpy as np
import pytest

from camgen.verify.body import BALL, Section
from camgen.verify.turned.cloud import Cloud
from camgen.verify.turned.strokes import Strokes
from camgen.verify.turned.tracing import LARGEST_TURN, SEARCH_SAG

SECTIONS = {
    "flat": Section("cutter", "", 8.0, 0.0, 20.0),
    "holder": Section("holder", "", 2.0, 1.5, math.inf),
    "ball": Section("cutter", "", 0.5, 0.0, 3.0, BALL),
    "drill": Section("cutter", "", 3.0, 0.0, 30.0, math.tan(math.radians(31))),
}


def random_strokes(random, count, height):
    turn = min(LARGEST_TURN, math.sqrt(8 * SEARCH_SAG / height))
    start = random.uniform((-9, -4, height - 2, -7), (9, 4, height, 7), (count, 4))
    way = random.uniform(-1, 1, (count, 4)) * (2, 2, 1, turn) * (random.random((count, 4)) < 0.6)
    return Strokes(start, start + way, np.arange(count), np.arange(count))


def walked(section, strokes, points):
    """The least gap, by zooming in on the best of 200 steps."""
    low, high = np.zeros(len(points)), np.ones(len(points))
    for _ in range(3):
        shares = np.linspace(low, high, 201)
        x, y, z, a = np.moveaxis(strokes.start + shares[..., None] * (strokes.end - strokes.start), -1, 0)
        turned = (points[:, 1] + 1j * points[:, 2]) * np.exp(-1j * a)
        radial, up = np.hypot(points[:, 0] - x, turned.real - y), turned.imag - z - section.bottom
        if section.slope == BALL:
            gaps = np.hypot(radial, np.minimum(up - section.radius, 0)) - section.radius
        else:
            angle = math.atan(section.slope)
            gaps = np.maximum(radial - section.radius, radial * math.sin(angle) - up * math.cos(angle))
        best, step = np.take_along_axis(shares, gaps.argmin(axis=0)[None], 0)[0], (high - low) / 200
        low, high = np.maximum(best - step, 0), np.minimum(best + step, 1)
    return gaps.min(axis=0)


@pytest.mark.parametrize("height", [12, 100])
@pytest.mark.parametrize("name", SECTIONS)
def test_gaps_near_the_tool_are_right_to_a_tenth_of_a_micron(name, height):
    random, section, count = np.random.default_rng(1), SECTIONS[name], 1500
    strokes, rows = random_strokes(random, count, height), np.arange(count)
    x, y, z, a = strokes.poses(rows, random.random(count)).T
    around = np.exp(1j * random.uniform(0, math.tau, count)) * section.radius
    around *= np.minimum(random.uniform(0.3, 1.5, count), 1)
    up = section.bottom + np.maximum(random.uniform(-2, 2, count), 0)
    across = (y + around.imag + 1j * (z + up)) * np.exp(1j * a)
    points = np.column_stack([x + around.real, across.real, across.imag])
    expected = walked(section, strokes, points)
    near = np.abs(expected) < 0.05
    assert near.sum() > 50
    errors = strokes.gaps(section, points, rows)[0] - expected
    assert np.abs(errors[near]).max() < 1e-4
    cloud = Cloud(points)
    rough = strokes.chord_gaps(section, cloud.columns(rows), rows)
    assert np.abs(rough - expected).max() <= cloud.slack(strokes)


@pytest.mark.parametrize("name", SECTIONS)
def test_the_tree_loses_no_pair(name):
    random, section = np.random.default_rng(2), SECTIONS[name]
    strokes, cloud = random_strokes(random, 60, 12), Cloud(random.uniform(-16, 16, (3000, 3)))
    points, rows = (each.ravel() for each in np.indices((len(cloud), len(strokes))))
    inside = strokes.gaps(section, cloud.points[points], rows)[0] < 0
    found = cloud.search(strokes, section, lambda pairs: pairs.gaps <= pairs.slack)
    pairs = {pair for points, rows, _ in found for pair in zip(points, rows, strict=True)}
    expected = set(zip(points[inside], rows[inside], strict=True))
    assert expected <= pairs
    assert len(pairs) <= 1.05 * len(expected)


@pytest.mark.parametrize("lag", [0.0005, 0.002, 0.01])
def test_a_floor_point_that_comes_under_the_rim_just_past_its_top(lag):
    """At its top it is `lag` beside the cutter, and a moment later under it, hardly lower."""
    section, shares = SECTIONS["flat"], np.linspace(0.05, 0.95, 40)
    start = np.tile((0.0, 0.0, 43.0, 0.0), (len(shares), 1))
    strokes = Strokes(start, np.add(start, (0.5, 0, 0, 0.023)), *[np.arange(len(shares))] * 2)
    angles = 0.023 * shares
    points = np.column_stack([0.5 * shares + 8 + lag, -43 * np.sin(angles), 43 * np.cos(angles)])
    found = strokes.gaps(section, points, np.arange(len(shares)))[0]
    assert found == pytest.approx(walked(section, strokes, points), abs=2e-5)
