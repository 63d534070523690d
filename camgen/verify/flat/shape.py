"""The finished part as the simulation needs it: points on its exact walls, and its level faces."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from camgen.geometry.contour import circle
from camgen.geometry.vectors import Floats, Ints, left, norm
from camgen.model.part import FlatPart, Hole
from camgen.verify.arrays import steps

WALL_SAG = 5e-5  # mm; how far the chords between a wall's points stray from the exact shape
SIDE_STEP = 3e-4  # mm; from a wall to the points that tell what lies on either side of it
OUTLINE = "outline"


@dataclass(frozen=True, eq=False)
class Feature:
    """A space to be left empty down to `floor`: a hole, a pocket, or everything outside the outline."""

    name: str
    floor: float
    through: bool
    rings: tuple[Floats, ...]  # closed, with the empty side on their left
    hole: Hole | None = None

    @cached_property
    def plan(self) -> shapely.Polygon:
        """The space; for the outline, what it encloses."""
        plan = shapely.Polygon(self.rings[0], self.rings[1:])
        shapely.prepare(plan)
        return plan


@dataclass(frozen=True, eq=False)
class Walls:
    """Points in order round each ring. Where features overlap, only those that still have a wall."""

    points: Floats
    normals: Floats  # towards the empty side
    top: Floats
    foot: Floats
    feature: Ints
    ring: Ints
    spacing: float  # at most, between neighbours


class Shape:
    def __init__(self, part: FlatPart, spacing: float) -> None:
        self.part = part
        self.features = _features(part)
        self.outline, self.spaces = self.features[0], self.features[1:]
        self._tree = shapely.STRtree([space.plan for space in self.spaces])
        self.walls = self._walls(spacing)

    def surface(self, x: Floats, y: Floats) -> Floats:
        """The part's top over each point; minus infinity where there is no part."""
        height = np.full(len(x), -np.inf)
        inside = np.flatnonzero(shapely.contains_xy(self.outline.plan, x, y))
        height[inside] = self._lowest(self.spaces, x[inside], y[inside])
        return height

    def empty_at(self, z: float) -> BaseGeometry:
        """The holes and pockets that reach down to `z`."""
        return shapely.union_all([space.plan for space in self.spaces if space.floor <= z])

    def overlapping(self, feature: Feature) -> list[Feature]:
        """The features whose spaces run into this one's."""
        if feature is self.outline:
            return [space for space in self.spaces if space in self._breaking_out]
        others = [self.spaces[k] for k in sorted(self._tree.query(feature.plan, "intersects"))]
        outline = [self.outline] if feature in self._breaking_out else []
        return outline + [other for other in others if other is not feature]

    @cached_property
    def _breaking_out(self) -> set[Feature]:
        return {space for space in self.spaces if not self.outline.plan.contains_properly(space.plan)}

    def _lowest(self, features: list[Feature], x: Floats, y: Floats) -> Floats:
        """The top that these features alone would leave."""
        height = np.full(len(x), self.part.top)
        for feature in features:
            if feature is self.outline:
                height[~shapely.contains_xy(feature.plan, x, y)] = -np.inf
                continue
            west, south, east, north = feature.plan.bounds
            rows = np.flatnonzero((x >= west) & (x <= east) & (y >= south) & (y <= north))
            rows = rows[shapely.contains_xy(feature.plan, x[rows], y[rows])]
            height[rows] = np.minimum(height[rows], -np.inf if feature.through else feature.floor)
        return height

    def _walls(self, spacing: float) -> Walls:
        found: list[tuple[Floats, Floats, Floats, Floats, Ints, Ints]] = []
        for index, feature in enumerate(self.features):
            others = self.overlapping(feature)
            for ring in feature.rings:
                points, normals = _dotted(ring, spacing, [line for other in others for line in other.rings])
                top = self._lowest(others, *(points - SIDE_STEP * normals).T)
                real = top > feature.floor
                count = int(real.sum())
                labels = np.full(count, index), np.full(count, len(found))
                found.append((points[real], normals[real], top[real], np.full(count, feature.floor), *labels))
        points, normals, top, foot, owner, rings = (np.concatenate(part) for part in zip(*found, strict=True))
        return Walls(points, normals, top, foot, owner, rings, spacing)


def _features(part: FlatPart) -> list[Feature]:
    features = [Feature(OUTLINE, part.bottom, True, (part.outline.profile.sample(WALL_SAG)[::-1],))]
    for pocket in part.pockets:
        rings = (
            pocket.profile.sample(WALL_SAG),
            *(island.sample(WALL_SAG)[::-1] for island in pocket.islands),
        )
        floor = max(part.floor(pocket), part.bottom)
        features.append(Feature(pocket.name, floor, floor <= part.bottom, rings))
    for hole in part.holes:
        ring, floor = (
            circle(hole.diameter / 2, hole.centre).flatten(WALL_SAG),
            max(part.floor(hole), part.bottom),
        )
        features.append(Feature(hole.name, floor, floor <= part.bottom, (ring,), hole))
    return features


def _dotted(ring: Floats, spacing: float, crossing: list[Floats]) -> tuple[Floats, Floats]:
    """Points and normals at most `spacing` apart, and one on each side of every crossing."""
    ring = ring[np.append(True, norm(np.diff(ring, axis=0)) > 0)]
    chords = np.diff(ring, axis=0)
    lengths = norm(chords)
    along = np.append(0.0, np.cumsum(lengths))
    chord, share, _ = steps(np.ceil(lengths / spacing).astype(np.intp))
    places = along[chord] + share * lengths[chord]
    if crossing:
        line = shapely.LineString(ring)
        meetings = shapely.get_parts(line.intersection(shapely.MultiLineString(crossing)))
        corners = shapely.line_locate_point(line, meetings[shapely.get_type_id(meetings) == 0])
        beside = (corners[:, None] + np.array([-2, 2]) * SIDE_STEP).ravel() % along[-1]
        places = np.sort(np.concatenate([places, beside]))
        chord = np.minimum(np.searchsorted(along, places, "right") - 1, len(chords) - 1)
        share = (places - along[chord]) / lengths[chord]
    tangents = chords / lengths[:, None]
    direction = tangents[chord] + np.where(share[:, None] == 0, tangents[chord - 1], 0.0)
    normals = left(direction) / np.maximum(norm(direction), 1e-12)[:, None]
    return ring[chord] + chords[chord] * share[:, None], normals
