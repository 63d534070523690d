"""Where the cutter stands in one gap, pass by pass.

The cutter stays parallel to the gap's middle line and follows the helix, so a pass is one place in the gap's
own frame: the tip's *height* from the part's axis, and its *side* from the middle line. Each place off that
line stands for two passes, one on either side.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from camgen.geometry.involute_teeth import ToothForm, screwed
from camgen.geometry.roots import bisect
from camgen.geometry.vectors import Bools, Floats, norm
from camgen.model.tool import Tool, ToolKind

FITS = 2e-6  # mm by which a ball may seem to cut in, through the error of the distances alone
_RIM_POINTS = 48
_HALVINGS = 20
_STATIONS_A_STEP = 40  # tried for each finishing step, which so comes within 3 % of the longest
_ROOT_STATIONS = 200


class Place(NamedTuple):
    height: float
    side: float


class Level(NamedTuple):
    """Roughing passes at one height, evenly spread from -`side` to `side`."""

    height: float
    side: float
    passes: int

    def places(self) -> list[Place]:
        """From the middle outward."""
        sides = np.linspace(-self.side, self.side, self.passes)[self.passes // 2 :]
        sides[: self.passes % 2] = 0.0
        return [Place(self.height, float(side)) for side in sides]


def largest_ball(form: ToothForm) -> float:
    """The diameter of the largest ball that touches all of the root."""
    points, normals = form.root_points(form.height / _ROOT_STATIONS)

    def fits(radius: Floats) -> Bools:
        return np.asarray((form.depth_at(points + radius * normals) + radius).max(keepdims=True) <= FITS)

    return 2 * float(_farthest(fits, np.zeros(1), np.full(1, form.height))[0])


def lowest_height(form: ToothForm, tool: Tool, allowance: float) -> float:
    """How low the cutter goes on the middle line. A shank wider than the flutes stays above the tips."""
    floor = form.root_radius + allowance
    if tool.shank_diameter > tool.diameter:
        floor = max(floor, form.tip_radius - tool.flute_length)

    def fits(heights: Floats) -> Bools:
        return _depth(form, tool, heights, np.zeros(1)) <= -allowance

    return float(_farthest(fits, np.full(1, form.tip_radius), np.full(1, floor))[0])


def levels(form: ToothForm, tool: Tool, heights: Floats, stepover: float, allowance: float) -> list[Level]:
    """Each as wide as leaves the allowance."""

    def fits(sides: Floats) -> Bools:
        return _depth(form, tool, heights, sides) <= -allowance

    mouth = form.tip_radius * math.sin(form.gap_angle(form.tip_radius))
    sides = _farthest(fits, np.zeros(len(heights)), np.full(len(heights), mouth))
    return [
        # A second pass that would take less than the allowance is not worth its time.
        Level(float(height), float(side), math.ceil(2 * side / stepover) + 1 if side > allowance else 1)
        for height, side in zip(heights, sides, strict=True)
    ]


def finishing(form: ToothForm, radius: float, scallop: float) -> tuple[list[Place], float]:
    """From the tip's edge down to the middle of the root; and the highest ridge that they leave."""
    spacing = math.sqrt(8 * radius * min(scallop, radius / 8)) / _STATIONS_A_STEP
    points, normals = map(np.vstack, zip(form.root_points(spacing), form.flank_points(spacing), strict=True))
    centres = (points + radius * normals)[::-1]
    centres = screwed(centres, -form.twist * centres[:, 2], -centres[:, 2])
    chosen, highest = [0], 0.0
    while (last := chosen[-1]) < len(centres) - 1:
        ridges = _ridges(form, radius, centres[last], centres[last + 1 : last + 8 * _STATIONS_A_STEP])
        step = max(int(np.argmax(np.append(ridges, np.inf) > scallop)), 1)
        chosen.append(last + step)
        highest = max(highest, float(ridges[step - 1]))
    places = [Place(float(x) - radius, float(y)) for x, y, _ in centres[chosen]]
    return [*places[:-1], places[-1]._replace(side=0.0)], highest


def _ridges(form: ToothForm, radius: float, centre: Floats, others: Floats) -> Floats:
    """The height of the ridge between the pass of a ball's centre and that of each other; all lie at Z0."""
    apart = math.atan2(centre[1], centre[0]) - np.arctan2(others[:, 1], others[:, 0])
    slid = apart - form.helix_squares(norm(centre), norm(others), apart)[1]
    chords = screwed(others, slid, slid / form.twist) - centre  # to the nearest point of each other pass
    middles = centre + chords / 2
    helix = np.column_stack([-form.twist * middles[:, 1], form.twist * middles[:, 0], np.ones(len(others))])
    toward = np.cross(chords, helix)
    rises = radius**2 - (chords**2).sum(axis=1) / 4
    reach = np.sqrt(np.maximum(rises, 0)) / np.linalg.norm(toward, axis=1)
    return np.where(rises > 0, -form.depth_at(middles + toward * reach[:, None]), np.inf)


def _depth(form: ToothForm, tool: Tool, heights: Floats, sides: Floats) -> Floats:
    """How far the cutter's end is in the finished metal. The gap widens upward, so the rest is clear."""
    tips = np.column_stack([heights, sides, np.zeros(len(heights))])
    if tool.kind is ToolKind.BALL:
        return form.depth_at(np.add(tips, (tool.radius, 0.0, 0.0))) + tool.radius
    around = np.linspace(0, 2 * math.pi, _RIM_POINTS, endpoint=False)
    outside = tool.radius / math.cos(math.pi / _RIM_POINTS)
    rim = outside * np.column_stack([np.zeros(_RIM_POINTS), np.cos(around), np.sin(around)])
    return np.asarray(form.depth_at(tips[:, None] + rim).max(axis=1))


def _farthest(fits: Callable[[Floats], Bools], good: Floats, bad: Floats) -> Floats:
    """The last values, on the way from `good` to `bad`, that fit."""
    return bisect(fits, bad, good, _HALVINGS)[1]
