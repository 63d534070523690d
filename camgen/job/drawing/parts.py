"""The parts on a sheet, each with its holes and its work zero."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from camgen.geometry.profile import disc
from camgen.geometry.vectors import Floats, Point, norm
from camgen.job.drawing.holes import Circle, circle_of
from camgen.job.drawing.keys import Parameters
from camgen.job.drawing.sheet import Sheet
from camgen.job.drawing.walls import wall
from camgen.model.errors import KeyMistake
from camgen.model.part import BORE, FlatPart, Hole, Outline, Pocket

CONCENTRIC = 0.002  # mm
NEAR_MIDDLE = 0.1  # of the part's size: an origin this near its middle was meant as its axis
# A smaller hole is no bore: an arbor in it could not hold the part against the cut.
LEAST_BORE = 5.0
LEAST_BORE_SHARE = 0.1


@dataclass(frozen=True, eq=False)
class DrawnPart:
    """One loop as an outline, and the loops right inside it."""

    sheet: Sheet
    keys: Parameters
    outline: int
    openings: list[int]

    @cached_property
    def circles(self) -> dict[int, Circle]:
        found = {index: circle_of(self.sheet.loops[index], self.keys.round_holes) for index in self.openings}
        return {index: circle for index, circle in found.items() if circle}

    @cached_property
    def bore(self) -> int | None:
        """The hole on the axis that the job or the drawing gives, or else the one over the part's middle."""
        box = self.sheet.loops[self.outline].box
        least = max(LEAST_BORE, LEAST_BORE_SHARE * float(np.ptp(box, axis=0).max()))
        stout = {index: circle for index, circle in self.circles.items() if circle.diameter >= least}
        axis = np.array(self.keys.zero or (0, 0))
        on_axis = [index for index, circle in stout.items() if norm(circle.centre - axis) <= CONCENTRIC]
        central = [
            i for i, circle in stout.items() if norm(circle.centre - box.mean(axis=0)) < circle.diameter / 2
        ]
        return next(iter(on_axis + central), None)

    @cached_property
    def zero(self) -> tuple[Floats, str]:
        """The drawing's point that becomes X0 Y0, and what it is."""
        box = self.sheet.loops[self.outline].box
        if self.keys.zero:
            return np.array(self.keys.zero), "drawing.zero"
        if self.bore is not None:
            return self.circles[self.bore].centre, "the bore's centre"
        on_hole = any(norm(circle.centre) <= CONCENTRIC for circle in self.circles.values())
        near = (np.abs(box.mean(axis=0)) <= NEAR_MIDDLE * np.ptp(box, axis=0)).all()
        if near or on_hole:
            return np.zeros(2), "the origin"
        return box.mean(axis=0), "the middle of the outline's box"

    def flat_part(self, name: str, thickness: float) -> FlatPart:
        loops, zero, smoothing = self.sheet.loops, self.zero[0], self.keys.smoothing
        others = sorted((index for index in self.circles if index != self.bore), key=self._clockwise)
        names = {} if self.bore is None else {self.bore: BORE}
        names |= {index: f"hole {number}" for number, index in enumerate(others, 1)}
        holes = tuple(
            Hole(label, _point(self.circles[index].centre - zero), round(self.circles[index].diameter, 6))
            for index, label in names.items()
        )
        pockets = tuple(
            Pocket(f"opening {number}", wall(loops[index], zero, smoothing))
            for number, index in enumerate((index for index in self.openings if index not in names), 1)
        )
        round_outline = circle_of(loops[self.outline], polygons=False)
        profile = (
            disc(round_outline.diameter / 2, _point(round_outline.centre - zero))
            if round_outline
            else wall(loops[self.outline], zero, smoothing)
        )
        return FlatPart(name, thickness, Outline(profile), holes, pockets)

    def _clockwise(self, index: int) -> tuple[float, float]:
        """From +Y, as on a satellite."""
        x, y = self.circles[index].centre - self.zero[0]
        return round(math.degrees(math.atan2(x, y)), 2) % 360, math.hypot(x, y)


def parts_on(sheet: Sheet, keys: Parameters) -> list[DrawnPart]:
    """A plain circle beside or within another part is a pin or a shaft, unless the job picks it."""
    inside: dict[int, list[int]] = defaultdict(list)
    for index, parent in enumerate(sheet.parents):
        inside[parent].append(index)
    if keys.outline and keys.outline > len(sheet.loops):
        problem = f"{keys.outline} must be at most {len(sheet.loops)}, the number of loops in the drawing."
        raise KeyMistake("drawing.outline", problem)
    crossed = {crossing.second for crossing in sheet.crossings}
    outlines = [
        index
        for index, depth in enumerate(sheet.depths())
        if index == 0
        or (
            depth % 2 == 0
            and index not in crossed
            and (inside[index] or not circle_of(sheet.loops[index], True))
        )
    ]
    picked = [keys.outline - 1] if keys.outline else outlines
    return [DrawnPart(sheet, keys, index, inside[index]) for index in picked]


def _point(point: Floats) -> Point:
    return round(float(point[0]), 7) + 0.0, round(float(point[1]), 7) + 0.0
