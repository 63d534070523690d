"""Part, blank and workholding as faces and lines in the program's coordinates, for the backplot."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from camgen.export.walls import part_walls
from camgen.geometry.revolution import in_space
from camgen.geometry.vectors import Floats, left, unit
from camgen.model.design import Part
from camgen.model.part import FlatPart
from camgen.model.solid import Prism, Revolved, Solid
from camgen.model.turned import Mount

_ROUND = np.linspace(0, math.tau, 73)
_SAG = 0.03  # mm
_SHARP = math.radians(20)  # an outline that turns more has an edge to draw
_MOST_SIDES = 3000


class Face(NamedTuple):
    normal: Floats
    loops: tuple[Floats, ...]
    last: bool = False  # it hides whatever else it overlaps


def part_faces(part: Part) -> list[Face]:
    """A turned part is shown as its blank, on which the path draws the features."""
    return list(_flat_faces(part) if isinstance(part, FlatPart) else _turned_faces(part.blank))


def edges(solid: Solid) -> list[Floats]:
    if isinstance(solid, Prism):
        rims = [contour.flatten(_SAG) for contour in (solid.outline, *solid.holes)]
        corners = solid.outline.points[:-1][np.abs(solid.outline.turns) > _SHARP]
        posts = corners if len(corners) else solid.outline.at(np.arange(4) * solid.outline.length / 4)[0]
        heights = (solid.bottom, solid.top)
        return [_at(rim, z) for rim in rims for z in heights] + [
            np.array([(*p, z) for z in heights]) for p in posts
        ]
    section = solid.section.flatten(_SAG)
    rings = [in_space(_ROUND, radius, z) for z, radius in solid.section.points[:-1] if radius > 0]
    meridians = [in_space(azimuth, section[:, 1], section[:, 0]) for azimuth in _ROUND[:-1:18]]
    return [Mount(solid.axis).to_program(line) for line in rings + meridians]


def _flat_faces(part: FlatPart) -> Iterator[Face]:
    walls = part_walls(part, _SAG)
    rims = [wall.contour.flatten(_SAG) for wall in walls]
    up = np.array([0.0, 0.0, 1.0])
    # More sides than this would slow every frame, and are each too narrow to see.
    for wall, rim in zip(walls, rims, strict=True) if sum(map(len, rims)) <= _MOST_SIDES else ():
        for start, end in pairwise(rim):
            corners = [(*start, wall.floor), (*end, wall.floor), (*end, part.top), (*start, part.top)]
            yield Face(np.append(left(unit(start - end)), 0.0), (np.array(corners),))
    through = [rim for wall, rim in zip(walls, rims, strict=True) if wall.floor <= part.bottom]
    yield Face(-up, tuple(_at(rim, part.bottom) for rim in through), last=True)
    yield Face(up, tuple(_at(rim, part.top) for rim in rims), last=True)


def _turned_faces(blank: Revolved) -> Iterator[Face]:
    mount = Mount(blank.axis)
    for start, end in pairwise(blank.section.flatten(5 * _SAG)):
        along, out = left(unit(start - end))
        rims = [mount.to_program(in_space(_ROUND, radius, z)) for z, radius in (start, end)]
        normals = mount.direction_to_program(in_space(_ROUND + _ROUND[1] / 2, out, along))
        for k in range(len(_ROUND) - 1) if max(start[1], end[1]) > 0 else ():
            yield Face(normals[k], (np.vstack([rims[0][k : k + 2], rims[1][k : k + 2][::-1]]),))


def _at(points: Floats, z: float) -> Floats:
    return np.column_stack([points, np.full(len(points), z)])
