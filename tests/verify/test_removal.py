"""Time, volume and removal rate against formulas, and the stock's history against brute force."""

import math

import numpy as np
import pytest
from pytest import approx

from camgen.geometry.contour import rectangle
from camgen.model.solid import Prism
from camgen.verify.body import BALL as ROUND_END
from camgen.verify.flat.nearest import least_gaps
from camgen.verify.flat.stock import StockHistory
from camgen.verify.flat.strokes import Strokes
from camgen.verify.table import MoveTable
from camgen.verify.timing import move_seconds
from tests.support.posting import body_moves, machine_named
from tests.support.simulation import BALL, DRILL, MILL, block_job, lap, round_job, simulate


def rate(body, tool=MILL):
    return simulate(body, block_job(), tool).figures["peak_removal_rate"]


@pytest.mark.parametrize(
    ("body", "seconds"),
    [
        ("G01 X30. Y40.", 30),
        ("G00 X127. Y50.", 1.5),
        ("G02 I10. Z-5.", math.hypot(20 * math.pi, 10) * 0.6),
        ("G18 G03 X20. I10.", 10 * math.pi * 0.6),
        ("G04 P2.5", 2.5),
        ("G93 G01 X10. F4.\nG94", 15),
        ("G00 A0.\nA130.", 1),
        ("G00 A0.\nG01 A50.", 30),
    ],
)
def test_seconds(body, seconds):
    assert move_seconds(MoveTable(body_moves(body)), machine_named("tm-1")).sum() == approx(seconds)


def test_no_moves_take_no_time():
    assert len(move_seconds(MoveTable(()), machine_named("tm-1"))) == 0


def test_removed_volume():
    assert simulate(lap(-8.5), round_job()).figures["removed_volume"] == approx(math.pi * 84 * 8, rel=0.01)
    slot = simulate("G00 X-50\nZ-3\nG01 X50", block_job(), BALL)
    assert slot.figures["removed_volume"] == approx(80 * math.pi * 9 / 2, rel=0.01)


@pytest.mark.parametrize("width", [0.1, 0.5, 2, 7, 10])
def test_the_rate_of_a_straight_cut(width):
    assert rate(f"G00 X-50 Y{width - 35}\nZ-2\nG01 X50 F300") == approx(width * 2 * 300, rel=0.02)


def test_the_rate_counts_only_what_earlier_cuts_have_left():
    body = "G00 X-50 Y-30\nZ-2\nG01 X50 F10\nY-29.5\nX-50 F300\nG00 Z-4\nG01 Y-34.75\nX50"
    assert rate(body) == approx(0.5 * 2 * 300, rel=0.02)


def test_the_rate_round_a_disc_is_less_than_along_the_path():
    body = "G00 X35 Y0\nZ-2\nG01 X25 F1\nG02 I-25 J0 F300"
    expected = (22**2 - 20**2) / (2 * 25) * 2 * 300
    assert simulate(body, round_job()).figures["peak_removal_rate"] == approx(expected, rel=0.02)


def test_one_short_fast_block_is_averaged_over_a_millimetre():
    body = "G00 X-50\nZ-2\nG01 X0 F100\nX0.5 F1000\nX50 F100"
    assert rate(body) == approx(20 / (0.5 / 1000 + 0.5 / 100), rel=0.03)


@pytest.mark.parametrize("seed", range(3))
def test_thousands_of_short_blocks_each_with_its_own_feed(seed):
    """A lap of the disc has one section all round, so the peak is at the quickest millimetre."""
    random = np.random.default_rng(seed)
    angles = np.cumsum(random.uniform(0.002, 0.012, 850))
    points = np.round(25 * np.exp(-1j * np.append(0, angles)), 3)
    feeds = np.round(random.uniform(100, 900, (3, len(angles))))
    body, quickest = "", math.inf
    for level, level_feeds in enumerate(feeds, 1):
        blocks = (
            f"G02 X{p.real:.3f} Y{p.imag:.3f} R25 F{f:.0f}"
            for p, f in zip(points[1:], level_feeds, strict=True)
        )
        body += f"G00 X35 Y0\nZ{-2 * level}\nG01 X25 F1\n" + "\n".join(blocks) + "\nG00 Z20\n"
        places = 25 * np.append(0, angles)
        minutes, starts = (
            np.append(0, np.cumsum(np.diff(places) / level_feeds)),
            np.arange(0, places[-1] - 1, 0.005),
        )
        quickest = min(
            quickest, (np.interp(starts + 1, places, minutes) - np.interp(starts, places, minutes)).min()
        )
    expected = (22**2 - 20**2) / (2 * 25) * 2 / quickest
    assert simulate(body, round_job()).figures["peak_milling_rate"] == approx(expected, rel=0.01)


@pytest.mark.parametrize("width", [0.2, 1, 3])
def test_the_rate_rises_into_an_inside_corner(width):
    """The second lap of a square pocket meets the far wall's stock with its whole front."""

    def square(half, feed):
        return f"G01 X{half} F1\nY{half} F{feed}\nX{-half} F1\nY{-half}\nX{half}\nY0\n"

    body = "G00 Z0\nG01 Z-2 F1\n" + square(6, 1) + square(12, 1) + square(12 + width, 300)
    # What the cutter gains in its last millimetre, beyond the first lap's rounded square.
    x = (np.arange(20_000) + 0.5) / 2000 - 5
    front = 12 + width + np.sqrt(25 - x**2)
    out = np.maximum(x + width, 0)
    cleared = np.where(out < 5, 12 + np.sqrt(np.maximum(25 - out**2, 0)), -np.inf)
    area = np.clip(front - cleared, 0, 1).sum() / 2000
    assert simulate(body, block_job()).figures["peak_milling_rate"] == approx(area * 2 * 300, rel=0.01)


def test_a_thin_rib_met_head_on_is_seen():
    body = "G00 X-50 Y5.2\nZ-2\nG01 X50 F1\nY-5.2\nX-50\nY0\nX50 F1000"
    assert rate(body) == approx(0.4 * 2 * 1000, rel=0.03)


def test_the_rate_of_a_drill_a_ball_and_a_ramp():
    assert rate("G81 X0 Y0 Z-8 R1\nG80", DRILL) == approx(math.pi * 9 * 100, rel=0.02)
    assert rate("G00 X-50\nZ-3\nG01 X50", BALL) == approx(math.pi * 9 / 2 * 100, rel=0.02)
    # The end meets the top ahead of the axis first, so the ramp removes 2 r z + π r² tan α.
    slope, last = 3 / 40, 3 - 0.5 * 3 / 40
    expected = (10 * last + math.pi * 25 * slope) * 100 / math.hypot(1, slope)
    assert rate("G00 X-20\nZ0\nG01 X20 Z-3") == approx(expected, rel=0.02)


def random_strokes(seed, count=25):
    random = np.random.default_rng(seed)
    start = random.uniform((-12, -12, -6), (12, 12, 1), (count, 3))
    way = random.uniform(-6, 6, (count, 3)) * random.choice([0, 0.2, 1, 1], (count, 1))
    way[:, 2] = random.choice([0, -2, 1.5], count)
    sweep = random.choice([0, 1], count) * random.uniform(-1.57, 1.57, count) * way[:, :2].any(axis=1)
    slope = random.choice([0, 0, 0.6, ROUND_END], count)
    rows = np.arange(count)
    return Strokes(start, start + way, sweep, random.uniform(1, 5, count), slope, rows, rows)


def stamps(strokes, row, count=2001):
    """The tip at many places along a stroke, from the centre of its arc."""
    share = np.linspace(0, 1, count)
    a, b = (complex(*point[row, :2]) for point in (strokes.start, strokes.end))
    sweep = strokes.sweep[row]
    along = (np.exp(1j * sweep * share) - 1) / (np.exp(1j * sweep) - 1) if sweep else share
    return a + (b - a) * along, strokes.start[row, 2] + (strokes.end[row, 2] - strokes.start[row, 2]) * share


def stamped_floor(strokes, row, points, grow):
    tips, z = stamps(strokes, row)
    radius, slope = strokes.radius[row], strokes.slope[row]
    out = np.maximum(np.abs(points[:, None] - tips) - grow, 0)
    rise = radius - np.sqrt(np.maximum(radius**2 - out**2, 0)) if slope == ROUND_END else slope * out
    return np.where(out <= radius, z + rise, np.inf).min(axis=1)


@pytest.mark.parametrize("seed", range(6))
def test_heights_agree_with_stamping_the_tool_along_the_path(seed):
    strokes, random = random_strokes(seed), np.random.default_rng(seed)
    stock = StockHistory(Prism(rectangle(30, 30), -5, 0), strokes)
    x, y = random.uniform(-15, 15, (2, 200))
    low, high = np.zeros(len(x)), np.zeros(len(x))
    for row in range(len(strokes)):
        low = np.minimum(low, stamped_floor(strokes, row, x + 1j * y, 0.005))
        high = np.minimum(high, stamped_floor(strokes, row, x + 1j * y, 0))
        height = stock.height(x, y, row + 1)
        assert (height >= np.maximum(low, -5) - 0.002).all()
        assert (height <= np.maximum(high, -5) + 0.002).all()


@pytest.mark.parametrize("seed", range(6))
def test_gaps_agree_with_stamping(seed):
    strokes, z = random_strokes(seed), -2.0
    points = np.exp(1j * np.linspace(0, 6, 300)) * 9
    expected = np.full(len(points), np.inf)
    for row in range(len(strokes)):
        tips, heights = stamps(strokes, row)
        tips, up = tips[heights <= z], z - heights[heights <= z]
        radius, slope = strokes.radius[row], strokes.slope[row]
        size = np.minimum(up / slope, radius) if slope > 0 else radius
        if slope == ROUND_END:
            size = np.sqrt(radius**2 - np.maximum(radius - up, 0) ** 2)
        expected = np.minimum(expected, (np.abs(points[:, None] - tips) - size).min(axis=1, initial=np.inf))
    gaps, _ = least_gaps(np.column_stack([points.real, points.imag]), strokes.below(z), z, 50)
    assert gaps == approx(expected, abs=0.005)
