"""A flat part's walls as they stand once everything is cut."""

import math
from typing import NamedTuple

import numpy as np

from camgen.geometry.contour import Contour, chain, circle
from camgen.geometry.vectors import cross, dot, norm
from camgen.model.part import FlatPart, Hole

_SAME_CROSSING = 1e-5  # mm along a wall; a hole that overlaps it by less only touches it


class Wall(NamedTuple):
    contour: Contour  # closed, with the metal on its left
    floor: float  # Z of its foot
    precise: bool = True  # False for a hole that may be drilled


def part_walls(part: FlatPart, tolerance: float) -> list[Wall]:
    """The outline first. A hole that breaks into a pocket of its own depth becomes part of that wall."""
    walls = [Wall(part.outline.profile.fit(tolerance), part.bottom)]
    holes = list(part.holes)
    for pocket in part.pockets:
        floor, edge = max(part.floor(pocket), part.bottom), pocket.profile.fit(tolerance)
        seats = [h for h in holes if max(part.floor(h), part.bottom) == floor and _crossings(edge, h)]
        holes = [hole for hole in holes if hole not in seats]
        walls += [Wall(loop.reversed(), floor) for loop in _with_seats(edge, seats)]
        walls += [Wall(island.fit(tolerance), floor) for island in pocket.islands]
    return walls + [
        Wall(_rim(hole).reversed(), max(part.floor(hole), part.bottom), hole.precise) for hole in holes
    ]


def is_seat(part: FlatPart, hole: Hole, tolerance: float) -> bool:
    """Whether the hole is open to a pocket at its side."""
    return any(_crossings(pocket.profile.fit(tolerance), hole) for pocket in part.pockets)


def _rim(hole: Hole) -> Contour:
    return circle(hole.diameter / 2, hole.centre)


def _with_seats(edge: Contour, seats: list[Hole]) -> list[Contour]:
    """The boundary of a pocket and its seats together: along the edge, round a seat, and on."""
    crossings = sorted((*crossing, n) for n, seat in enumerate(seats) for crossing in _crossings(edge, seat))
    if not crossings:
        return [edge]
    lengths, leaving, seat_of = (np.array(column) for column in zip(*crossings, strict=True))
    spokes = edge.at(lengths)[0] - np.array([seat.centre for seat in seats])[seat_of]
    angles = np.arctan2(-spokes[:, 0], spokes[:, 1])  # anticlockwise from +Y, as a rim runs
    waiting = set(np.flatnonzero(leaving).tolist())
    loops = []
    while waiting:
        here, pieces = min(waiting), []
        while here in waiting:
            waiting.remove(here)
            entry = (here + 1) % len(lengths)
            pieces.append(edge.between(lengths[here], lengths[entry]))
            turns = np.where(
                leaving & (seat_of == seat_of[entry]), (angles - angles[entry]) % math.tau, np.inf
            )
            here, seat = int(turns.argmin()), seats[seat_of[entry]]
            start = angles[entry] % math.tau * seat.diameter / 2
            pieces.append(_rim(seat).between(start, start + turns[here] * seat.diameter / 2))
        loops.append(chain(pieces))
    return loops


def _crossings(edge: Contour, hole: Hole) -> list[tuple[float, bool]]:
    """The lengths along `edge` at which it crosses the hole's rim, and whether it is leaving the hole."""
    # On a segment of curvature k, u = 2 tan(k s / 2) / k turns the crossing into a quadratic, lines included.
    edge = edge.split(np.where(np.abs(edge.sweeps) > math.pi / 2, 4, 1))
    reach, k = np.array(hole.centre) - edge.points[:-1], edge.curvatures[:, None]
    along, across = dot(edge.tangents, reach)[:, None], cross(edge.tangents, reach)[:, None]
    power = along**2 + across**2 - hole.diameter**2 / 4
    with np.errstate(all="ignore"):
        square = 1 - across * k + power * k**2 / 4
        larger = along + np.copysign(np.sqrt(along**2 - square * power), along)
        u = np.hstack([larger / square, power / larger])
        stations = np.where(k == 0, u, 2 * np.arctan(k * u / 2) / k)
    on_segment = (stations > -_SAME_CROSSING) & (stations < edge.lengths[:, None] + _SAME_CROSSING)
    lengths = np.sort((edge.stations[:-1, None] + stations)[on_segment] % edge.length)
    lengths = lengths[np.diff(lengths, append=lengths[:1] + edge.length) > _SAME_CROSSING]
    middles = edge.at(lengths + np.diff(lengths, append=lengths[:1] + edge.length) / 2)[0]
    inside = norm(middles - hole.centre) < hole.diameter / 2
    return [(float(lengths[i]), not inside[i]) for i in np.flatnonzero(inside != np.roll(inside, 1))]
