"""Which tracks finish a groove, and which rough it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import chain, zip_longest

import numpy as np

from camgen.geometry.vectors import Floats
from camgen.model.groove import End
from camgen.model.solid import Axis
from camgen.model.tool import Tool, ToolKind
from camgen.planning.grooves.residues import flat_scallop, floor_error, hollow_scallop, wall_error
from camgen.planning.grooves.seat import Seat, Wall
from camgen.planning.grooves.track import Track
from camgen.planning.passes import step_count
from camgen.planning.spatial.path import SAME_PLACE

SCALLOP_SHARE = 0.9  # aimed at, since the formulas take the groove as straight
MOST_PASSES = 400  # over one surface
FLOOR_STEP = 0.9  # cutter radii; more could leave a pip where a track turns sharply


@dataclass
class Finish:
    """Tracks in the order of cutting, and what they leave."""

    tracks: list[Track] = field(default_factory=list)
    scallop: float = 0.0
    form_error: float = 0.0


def fills(seat: Seat, tool: Tool) -> bool:
    """Whether the cutter is the size of the rolling body."""
    return abs(tool.radius - seat.groove.radius) <= SAME_PLACE


def is_round(wall: Wall) -> bool:
    return wall.groove.end is End.BALL


def bottom(seat: Seat, breakthrough: float) -> float:
    """The rise to which the centre of an aligned cutter goes to make the straight walls."""
    deepest = seat.walls[-1].groove
    if deepest.end is End.OPEN:
        return min(wall.low for wall in seat.walls) - breakthrough
    return -deepest.floor if deepest.end is End.FLAT else 0.0


def finishing(seat: Seat, tool: Tool, scallop: float, breakthrough: float) -> Finish:
    finish, aim, lowest = Finish(), SCALLOP_SHARE * scallop + SAME_PLACE, bottom(seat, breakthrough)
    if fills(seat, tool) and not seat.one_wall:
        finish.tracks = [centre_track(seat, tool, lowest)]
        return finish
    # The two ends of a slot join its walls into one.
    walls = seat.walls if seat.groove.curve.closed else seat.walls[:1]
    passes = [_wall_passes(seat, tool, wall, aim, lowest, finish) for wall in walls]
    if seat.one_wall:
        finish.tracks = list(chain(*passes))
        return finish
    if seat.groove.end is End.FLAT:
        finish.tracks = _floor_passes(seat, tool, passes[0], aim, finish)
    # Wall and wall about: each lap then unwinds the one before.
    finish.tracks += filter(None, chain(*zip_longest(*passes)))
    if seat.groove.end is End.BALL:
        finish.tracks.append(centre_track(seat, tool, lowest, tool.radius))
    return finish


def centre_track(seat: Seat, tool: Tool, lowest: float, standoff: float | None = None) -> Track:
    """Down the middle of a groove with two walls; in a round one, `standoff` above its bottom."""
    groove = seat.groove
    if groove.end is End.BALL:
        return Track(seat, tool, groove, groove.walls[0], -groove.radius, standoff or groove.radius)
    return Track(seat, tool, groove, groove.walls[0], lowest, groove.radius, lowest)


def roughing(seat: Seat, tool: Tool, standoff: float, stepover: float, lowest: float) -> list[Track]:
    """For a groove with two walls: from its middle outward, wall and wall about."""
    groove, offset = seat.groove, seat.groove.radius - standoff
    tracks, sides = [centre_track(seat, tool, lowest, standoff)], []
    for wall in seat.walls if groove.curve.closed else seat.walls[:1]:
        if is_round(wall):
            rises = round_rises(wall, step_count(offset * span(wall), stepover))[::-1][1:]
            sides.append([Track(seat, tool, groove, wall.side, rise, standoff) for rise in rises])
        else:
            standoffs = np.linspace(groove.radius, standoff, step_count(offset, stepover) + 1)[1:]
            middle = (wall.low + wall.high) / 2
            sides.append([Track(seat, tool, groove, wall.side, middle, each, lowest) for each in standoffs])
    return tracks + list(filter(None, chain(*zip_longest(*sides)))) if offset > SAME_PLACE else tracks


def span(wall: Wall) -> float:
    """The angle of a ball's surface, up from its bottom, that the wall takes up."""
    return math.acos(max(-wall.high, 0) / wall.groove.radius)


def round_rises(wall: Wall, count: int) -> Floats:
    """From the top of the wall's round part to its bottom, in steps of equal angle."""
    return -wall.groove.radius * np.cos(np.linspace(span(wall), 0, count + 1))


def _wall_passes(
    seat: Seat, tool: Tool, wall: Wall, aim: float, lowest: float, finish: Finish
) -> list[Track]:
    """From the top down; on a face cam's lip, on from the bottom."""
    groove, radius = wall.groove, tool.radius
    own = wall.side in groove.walls
    in_one_pass = is_round(wall) and fills(seat, tool)
    if in_one_pass and not own:
        return []
    tracks, low = [], max(wall.low, 0.0) if is_round(wall) else wall.low
    if wall.high > low and seat.aligned and not in_one_pass:
        offset, sunk_to = groove.radius - radius, 0.0 if is_round(wall) else lowest
        count, error = _fewest(
            lambda n: wall_error(groove, offset, low, wall.high, _bands(low, wall.high, n)), aim
        )
        finish.form_error = max(finish.form_error, error)
        tracks += [
            Track(seat, tool, groove, wall.side, h, radius, sunk_to) for h in _bands(low, wall.high, count)
        ]
    elif wall.high > low and not seat.aligned:
        count, error = _fewest(lambda n: flat_scallop(radius, (wall.high - low) / n), aim)
        finish.scallop = max(finish.scallop, error)
        rises = np.linspace(wall.high, low, count + 1)[: -1 if is_round(wall) else None]
        tracks += [Track(seat, tool, groove, wall.side, rise, radius) for rise in rises]
    if in_one_pass:
        tracks.append(Track(seat, tool, groove, wall.side, -groove.radius, radius))
    elif is_round(wall):
        count, error = _fewest(lambda n: hollow_scallop(radius, groove.radius, span(wall) / n), aim)
        finish.scallop = max(finish.scallop, error)
        rises = round_rises(wall, count)[: None if own and seat.one_wall else -1]
        tracks += [Track(seat, tool, groove, wall.side, rise, radius) for rise in rises]
    return tracks if own else tracks[::-1]


def _floor_passes(
    seat: Seat, tool: Tool, wall_passes: list[Track], aim: float, finish: Finish
) -> list[Track]:
    """From the middle outward. On a cylinder a flat end cuts to depth only in the plane of the axis."""
    assert tool.kind is ToolKind.FLAT
    groove, lowest, rocking = seat.groove, -seat.groove.floor, seat.axis is Axis.X
    count = step_count(groove.radius - tool.radius, FLOOR_STEP * tool.radius)
    places = [
        (each, 0.0 if rocking else 1.0) for each in np.linspace(groove.radius, tool.radius, count + 1)[1:-1]
    ]
    if rocking:
        rises = np.array([track.rise for track in wall_passes])
        fans, error = _fewest(lambda n: floor_error(groove, tool.radius, np.arange(n) / n, rises), aim)
        finish.form_error = max(finish.form_error, error)
        places += [(tool.radius, index / fans) for index in range(fans)]
    tracks = [
        Track(seat, tool, groove, side, lowest, standoff, lowest, swing)
        for standoff, swing in places
        for side in groove.walls
    ]
    return [centre_track(seat, tool, lowest), *tracks]


def _bands(low: float, high: float, count: int) -> Floats:
    """The middles of equal bands, from the top down."""
    return high - (high - low) * (np.arange(count) + 0.5) / count


def _fewest(residue: Callable[[int], float], aim: float) -> tuple[int, float]:
    """The fewest passes that leave no more than `aim`, if there are such; and what they leave."""
    too_few, enough = 0, 1
    while residue(enough) > aim and enough < MOST_PASSES:
        too_few, enough = enough, min(2 * enough, MOST_PASSES)
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        too_few, enough = (middle, enough) if residue(middle) > aim else (too_few, middle)
    return enough, residue(enough)
