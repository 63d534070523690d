"""The bodies of arbors, dowels, bases, clamps and vice jaws on a three-axis table."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely

from camgen.geometry.contour import Contour, circle, rectangle
from camgen.geometry.vectors import norm
from camgen.job.keys import BaseKeys, ClampKeys
from camgen.model.errors import CheckFailed, KeyMistake
from camgen.model.part import FlatPart, Hole
from camgen.model.report import Check
from camgen.model.setup import Workholding
from camgen.model.solid import Prism

Body = Workholding[Prism]

USUAL_GRIP = 5.0
JAW_CLEARANCE = 1.5  # between the lowest cut and the jaws
CLAMP_LENGTH = 50.0
JAW_THICKNESS = 20.0
JAW_HEIGHT = 30.0
_EDGE_SAG = 0.001


def refusal(message: str, value: float | None = None, limit: float | None = None) -> CheckFailed:
    return CheckFailed.of(Check("workholding", False, value, limit, message))


def refuse_keys(table: str, given: Any, names: Iterable[str], reason: str) -> None:
    """Raises KeyMistake for the first of these keys that the job has set."""
    unset = type(given)()
    for name in names:
        if getattr(given, name) != getattr(unset, name):
            raise KeyMistake(f"{table}.{name}", f"{reason} Leave the key out.")


def arbor_and_nut(bore: Hole, part: FlatPart, nut_diameter: float, height: float, stage: int) -> list[Body]:
    shaft = Prism(circle(bore.diameter / 2, bore.centre), part.bottom, part.top)
    nut = Prism(circle(nut_diameter / 2, bore.centre), part.top, part.top + height)
    return [
        Workholding("arbor", "workholding.arbor", shaft, (stage,), grips=True),
        Workholding("nut", "workholding.arbor.nut_diameter", nut, (stage,), grips=True),
    ]


def dowel(number: int, hole: Hole, part: FlatPart, height: float, stage: int) -> Body:
    pin = Prism(circle(hole.diameter / 2, hole.centre), part.bottom, part.top + height)
    return Workholding(f"dowel {number}", "workholding.dowels", pin, (stage,))


def base(diameter: float, top: float, thickness: float, sacrificial: bool, stages: tuple[int, ...]) -> Body:
    plate = Prism(circle(diameter / 2), top - thickness, top)
    return Workholding("base", "workholding.base.diameter", plate, stages, sacrificial=sacrificial)


def is_sacrificial(keys: BaseKeys, cut_through: bool, notices: list[str]) -> bool:
    if keys.sacrificial is not None:
        return keys.sacrificial
    if cut_through:
        notices.append("Assumed a sacrificial base: cuts through the part go on into it.")
    return cut_through


def toe_clamps(blank: Prism, keys: ClampKeys) -> list[Body]:
    """Each lies on the blank and runs straight out from the part's axis."""
    bodies = []
    for number, (angle, edge) in enumerate(_edge_places(blank, keys.angles), 1):
        outline = rectangle(CLAMP_LENGTH, keys.width, (edge - keys.reach + CLAMP_LENGTH / 2, 0)).placed(angle)
        clamp = Prism(outline, blank.top, blank.top + keys.height)
        bodies.append(Workholding(f"clamp {number}", "workholding.clamps", clamp, grips=True))
    return bodies


def jaws(blank: Prism, length: float, bottom: float, top: float, name: str, key: str) -> list[Body]:
    """Two jaws that close along Y: plain on a rectangular blank, bored to fit a round one."""
    reach = float(blank.outline.points[:, 1].max())
    if blank.outline.bulges.any():
        half = min(length / 2, reach * math.sin(math.pi / 4))
        lip, back, wide = math.sqrt(reach**2 - half**2), reach + JAW_THICKNESS, max(length / 2, half + 1)
        corners = [
            (-half, lip),
            (half, lip),
            (wide, lip),
            (wide, back),
            (-wide, back),
            (-wide, lip),
            (-half, lip),
        ]
        bore = -math.tan(math.asin(half / reach) / 2)
        outline = Contour(np.array(corners), np.array([bore, 0, 0, 0, 0, 0]))
    else:
        outline = rectangle(length, JAW_THICKNESS, (0, reach + JAW_THICKNESS / 2))
    return [
        Workholding(f"{side} {name}", key, Prism(outline.placed(angle), bottom, top), grips=True)
        for side, angle in (("back", 0.0), ("front", math.pi))
    ]


def _edge_places(blank: Prism, degrees: tuple[float, ...] | None) -> list[tuple[float, float]]:
    """Each direction, and how far out the blank's edge is along it."""
    edge = blank.outline.flatten(_EDGE_SAG)
    x, y = blank.outline.points.max(axis=0)
    diagonal = math.atan2(y, x)
    angles = [diagonal, math.pi - diagonal, math.pi + diagonal, -diagonal]
    if degrees is not None:
        angles = [math.radians(angle) for angle in degrees]
    far, region = 2 * float(norm(edge).max()), shapely.Polygon(edge)
    rays = [shapely.LineString([(0, 0), (far * math.cos(angle), far * math.sin(angle))]) for angle in angles]
    return [(angle, region.intersection(ray).length) for angle, ray in zip(angles, rays, strict=True)]
