"""The rounding contract, measured on the text as the reader and rs274 read it back."""

import math
import random
import re

import numpy as np
import pytest

from camgen.model.keys import Units
from camgen.model.move import MoveKind
from camgen.model.setup import ROUNDING_SHARE
from camgen.model.toolpath import Rapid
from tests.support.posting import arc, cuts, failures, line, operation, read, write
from tests.support.rs274 import cut_points, rs274_moves


def one_arc(centre, radius, angle, sweep, z=None):
    start = centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)
    return Rapid(*start), arc(centre, radius, angle + sweep, sweep < 0, z)


def random_arcs(seed, count):
    draw = random.Random(seed)
    for _ in range(count):
        radius = 10 ** draw.uniform(-3.5, 4.5)
        sweep = min(
            10 ** draw.uniform(-5, 0.8) if draw.random() < 0.5 else draw.uniform(0, 6.28), 60 / radius
        )
        angle = draw.uniform(0, math.tau)
        centre = (
            draw.uniform(-50, 50) - radius * math.cos(angle),
            draw.uniform(-50, 50) - radius * math.sin(angle),
        )
        yield centre, radius, angle, min(sweep, 6.283) * draw.choice((-1, 1))


def as_cut(move, blend):
    """Points of a move as complex numbers, on a control that blends the radius or keeps the first."""
    shares = np.linspace(0, 1, 65)
    start, end = complex(*move.start[:2]), complex(*move.end[:2])
    if move.kind is MoveKind.LINE:
        return start + (end - start) * shares
    centre = complex(*move.centre)
    growth = (abs(end - centre) / abs(start - centre) - 1) * blend
    return np.append(
        centre + (start - centre) * (1 + growth * shares) * np.exp(1j * move.sweep * shares), end
    )


def distance_to_arc(points, centre, radius, angle, sweep):
    local = (points - complex(*centre)) * np.exp(-1j * (angle + sweep / 2))
    nearest = np.clip(np.angle(local), -abs(sweep) / 2, abs(sweep) / 2)
    return np.abs(local - radius * np.exp(1j * nearest))


@pytest.mark.parametrize("units", Units)
@pytest.mark.parametrize("post", ["haas", "grbl"])
def test_no_point_strays_past_the_share_on_either_kind_of_control(post, units):
    planned = list(random_arcs(f"{post}{units}", 500))
    steps = [step for each in planned for step in (Rapid(500, 500), *one_arc(*each))]
    program = read(write([operation(*steps)], post, units=units).text, post, units)
    assert failures(program) == []
    groups = []
    for move in program.moves:
        if move.end[0] > 499 and move.end[0] != move.start[0]:
            groups.append([])
        elif move.kind in (MoveKind.LINE, MoveKind.ARC):
            groups[-1].append(move)
    for (centre, radius, angle, sweep), moves in zip(planned, groups, strict=True):
        assert moves or radius * abs(sweep) < 6 * units.resolution
        for blend in (0, 1) if moves else ():
            points = np.concatenate([as_cut(move, blend) for move in moves])
            assert (
                distance_to_arc(points, centre, radius, angle, sweep).max()
                <= ROUNDING_SHARE * units.resolution
            )
        if radius > 0.1 and moves:  # the whole arc is cut, and no more
            turned = np.unwrap(np.angle(points - complex(*centre)))
            assert radius * abs(turned[-1] - turned[0] - sweep) < 1.5 * units.resolution
    assert program.checks[0].value < 0.005


def test_ordinary_arcs_are_seldom_split():
    draw = random.Random(1)
    shapes = [
        ((draw.random(), draw.random()), draw.uniform(2, 60), draw.uniform(0, 6), 0.4) for _ in range(500)
    ]
    program = read(write([operation(*(step for each in shapes for step in one_arc(*each)))]).text)
    assert len(cuts(program)) <= 505


@pytest.mark.parametrize("angle", np.linspace(0, 6, 13))
def test_a_tiny_arc_never_becomes_a_circle(angle):
    text = write([operation(*one_arc((0, 0), 10, angle, math.radians(0.002)))]).text
    assert not re.search("G0[23]", text)


def test_an_arc_just_short_of_a_turn_is_all_cut():
    moves = cuts(read(write([operation(*one_arc((0, 0), 10, 1, math.tau - 1e-5))]).text))
    assert sum(move.sweep for move in moves) == pytest.approx(math.tau, abs=1e-3)


def test_a_huge_arc_becomes_lines():
    moves = cuts(read(write([operation(*one_arc((0, -1e5), 1e5, math.pi / 2, 1e-3))]).text))
    assert {move.kind for move in moves} == {MoveKind.LINE}
    assert moves[-1].end[:2] == pytest.approx((-100, -0.05), abs=1e-3)


def test_a_split_helix_keeps_its_pitch():
    text = write([operation(line(z=0), *one_arc((0, 0), 6, 0, 1.5 * math.pi, z=-3), start=(6, 0))]).text
    x, y, z, _ = cut_points([move for move in rs274_moves(text) if move.kind == "arc"]).T
    assert z == pytest.approx(-3 * np.unwrap(np.arctan2(y, x)) / (1.5 * math.pi), abs=1e-3)


def test_inch_output_scales_the_centre_and_the_feed():
    text = write([operation(*one_arc((0, 0), 25.4, 0, math.pi / 2))], units=Units.INCH).text
    assert "G03 X0. Y1. I-1. J0. F11.81\n" in text
    assert "G20\n" in text
