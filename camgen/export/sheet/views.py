"""The set-up drawing: two views of each stage, to one scale, as shapes for the page's SVG."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from camgen.export.walls import part_walls
from camgen.geometry.regions import to_shapely
from camgen.geometry.vectors import Floats, Point
from camgen.model.design import Part
from camgen.model.part import FlatPart
from camgen.model.setup import AnySetup, Workholding
from camgen.model.solid import Axis, Prism, Solid

WIDTH = 460.0  # of a view, in the units of its lettering
_MARGIN = 52.0  # for balloons at the sides, and axis arrows above
_TALLEST = 330.0
_BALLOON_PITCH = 24.0
_SAG = 0.02  # mm

_UPRIGHT = (("From above", "XY"), ("From the front", "XZ"))
_ROTARY = (("From the front", "XZ"), ("From the X+ end", "YZ"))


class Shape(NamedTuple):
    kind: str  # its class in the style sheet
    path: str


class Balloon(NamedTuple):
    number: int
    place: Point
    target: Point


@dataclass(frozen=True)
class View:
    title: str
    axes: str  # the one that points right, and the one that points up
    height: float
    zero: Point
    shapes: tuple[Shape, ...]
    balloons: tuple[Balloon, ...]


def stage_views(part: Part, setup: AnySetup, stage: int) -> list[View]:
    """Balloon 0 is the blank; the others count the set-up's workholding from 1."""
    blank = setup.stock.solid
    holding: Sequence[Workholding[Solid]] = setup.workholding
    solids = {0: blank} | {n: body.solid for n, body in enumerate(holding, 1) if stage in body.stages}
    layout = _UPRIGHT if isinstance(blank, Prism) or blank.axis is Axis.Z else _ROTARY
    seen = [{number: silhouette(solid, axes) for number, solid in solids.items()} for _, axes in layout]
    boxes = [shapely.total_bounds([*areas.values(), shapely.Point(0, 0)]).reshape(2, 2) for areas in seen]
    spans = np.max([box[1] - box[0] for box in boxes], axis=0)
    scale = float(min((WIDTH - 2 * _MARGIN) / spans[0], _TALLEST / spans[1]))
    return [
        _view(title, axes, areas, _part_area(part, axes), box, scale)
        for (title, axes), areas, box in zip(layout, seen, boxes, strict=True)
    ]


def silhouette(solid: Solid, axes: str) -> BaseGeometry:
    """A round body seen across its axis is shown in section."""
    if isinstance(solid, Prism):
        if axes == "XY":
            return to_shapely([solid.outline, *solid.holes], _SAG)
        return shapely.box(solid.outline.bounds[0], solid.bottom, solid.outline.bounds[2], solid.top)
    if solid.axis not in axes:
        inner, outer = (shapely.Point(0, 0).buffer(radius, 32) for radius in solid.section.bounds[1::2])
        return outer.difference(inner)
    half = solid.section.flatten(_SAG)
    order = [0, 1] if axes[0] == solid.axis else [1, 0]
    return shapely.union_all([shapely.Polygon((half * (1, side))[:, order]) for side in (1, -1)])


def _part_area(part: Part, axes: str) -> BaseGeometry:
    if not isinstance(part, FlatPart):
        return shapely.Polygon()
    outline, *holes = (wall.contour for wall in part_walls(part, _SAG))
    return silhouette(Prism(outline, part.bottom, part.top, tuple(holes)), axes)


def _view(
    title: str, axes: str, areas: dict[int, BaseGeometry], part: BaseGeometry, box: Floats, scale: float
) -> View:
    needed = _BALLOON_PITCH * (len(areas) + 3) // 2
    height = max(float(box[1, 1] - box[0, 1]) * scale + 2 * _MARGIN, needed)
    zero = np.array([WIDTH, height]) / 2 - box.mean(axis=0) * (scale, -scale)

    def drawn(area: BaseGeometry) -> BaseGeometry:
        return shapely.transform(area, lambda points: points * (scale, -scale) + zero)

    on_page = {number: drawn(area) for number, area in areas.items()}
    held_by = sorted((area for number, area in on_page.items() if number), key=lambda area: -area.area)
    shapes = [Shape("blank", _path(on_page[0])), Shape("part", _path(drawn(part)))]
    shapes += [Shape("holding", _path(area)) for area in held_by]
    return View(title, axes, height, (zero[0], zero[1]), tuple(shapes), tuple(_balloons(on_page, height)))


def _path(area: BaseGeometry) -> str:
    rings = (shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(area)))
    return "".join("M" + " ".join(f"{x:.2f},{y:.2f}" for x, y in ring) + "Z" for ring in rings)


def _balloons(areas: dict[int, BaseGeometry], height: float) -> list[Balloon]:
    """Half in each margin, in the order of their bodies' heights, so that few leaders cross."""
    across = sorted(areas, key=lambda number: round(areas[number].centroid.x))
    halves = (across[: len(across) // 2], across[len(across) // 2 :])
    balloons = []
    for x, numbers in zip((14.0, WIDTH - 14.0), halves, strict=True):
        numbers.sort(key=lambda number: areas[number].bounds[1])
        for number, y in zip(
            numbers, _spread([areas[n].bounds[1] - 12 for n in numbers], height), strict=True
        ):
            target = shapely.shortest_line(areas[number].boundary, shapely.Point(x, y)).coords[0]
            balloons.append(Balloon(number, (x, y), (target[0], target[1])))
    return balloons


def _spread(wanted: Sequence[float], height: float) -> list[float]:
    """Rising places, a balloon apart and on the page."""
    steps = _BALLOON_PITCH * np.arange(len(wanted))
    starts = np.maximum.accumulate(np.array(wanted) - steps)
    return list(np.clip(starts, _BALLOON_PITCH / 2, height - _BALLOON_PITCH * (len(wanted) - 0.5)) + steps)
