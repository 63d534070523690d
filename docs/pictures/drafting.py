"""Views to scale, with a draughtsman's dimensions and leaders. Points are complex, x + iy, in mm."""

import cmath
import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np
import shapely
from matplotlib.patches import FancyArrowPatch
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from camgen.export import style
from camgen.export.page import Box, Page, new_page
from camgen.export.style import Look
from camgen.geometry.profile import Profile
from camgen.geometry.vectors import Complexes, Floats
from camgen.model.design import Member
from docs.pictures import labels

WIDTH = 13.0  # inches; the labels can still be read when a browser shows this 900 pixels wide
SAG = 0.005  # mm

STEEL: Look = {**style.PART, "facecolor": "#dde3ea"}
SAND: Look = {**style.PART, "facecolor": "#f3e6c8"}
MINT: Look = {**style.PART, "facecolor": "#cfe8d8"}
AMBER: Look = {**style.PART, "facecolor": "#f6bd85"}
OUTLINE: Look = {"color": style.INK, "linewidth": 1.1}
CENTRE: Look = {"color": style.MUTED, "linewidth": 0.8, "linestyle": (0, (9, 2.5, 1.5, 2.5))}
DRAWN: Look = {"color": style.BAD, "linewidth": 1.2, "linestyle": (0, (4, 2))}
THIN: Look = {"color": style.BLUE, "linewidth": 0.6}
CURVES: tuple[Look, Look] = ({"color": "#44536a", "linewidth": 2.0}, {"color": "#b5651d", "linewidth": 2.0})

_ARROW: Look = {"color": style.BLUE, "linewidth": 0.9, "mutation_scale": 11, "shrinkA": 0, "shrinkB": 0}
_TAIL = 0.2  # inches: of an arrow that points at a small size from outside
_ROOM_FOR_HEADS = 0.24


def render(draw: Callable[[Page], None], height: float) -> bytes:
    with new_page(WIDTH, height) as page:
        draw(page)
        return page.png()


def as_complex(rows: Floats) -> Complexes:
    return rows[..., 0] + 1j * rows[..., 1]


def polar(radius: float, degrees: float) -> complex:
    return cmath.rect(radius, math.radians(degrees))


def arc(centre: complex, radius: float, start: float = 0.0, end: float = 360.0) -> Complexes:
    return centre + radius * np.exp(1j * np.radians(np.linspace(start, end, 721)))


def area(outline: ArrayLike) -> BaseGeometry:
    return shapely.Polygon(_rows(outline))


def disc(centre: complex, radius: float) -> BaseGeometry:
    return area(arc(centre, radius)[:-1])


def wall(profile: Profile) -> Complexes:
    return as_complex(profile.sample(SAG))


def _rows(points: ArrayLike) -> Floats:
    places = np.asarray(points, dtype=complex)
    return np.column_stack([places.real, places.imag])


class View:
    """`box` is in inches on the page. It shows `span` mm from side to side, round `centre`."""

    def __init__(self, page: Page, box: Box, title: str, centre: complex, span: float) -> None:
        self.axes, self.inch = page.panel(box, title), span / box.width
        half = complex(box.width, box.height) * self.inch / 2
        low, high = centre - half, centre + half
        self.axes.set(xlim=(low.real, high.real), ylim=(low.imag, high.imag), xticks=[], yticks=[])

    def fill(self, region: BaseGeometry, look: Look) -> None:
        style.fill(self.axes, region, look, 1)

    def members(self, members: Iterable[Member], looks: dict[str, Look]) -> None:
        for member in members:
            holes = shapely.union_all([area(wall(hole)) for hole in member.holes])
            self.fill(area(wall(member.outline)) - holes, looks[member.name])

    def line(self, points: ArrayLike, look: Look = CENTRE) -> None:
        style.stroke(self.axes, _rows(points), look, 2)

    def cross(self, place: complex, look: Look = OUTLINE) -> None:
        for arm in (0.06 * self.inch, 0.06j * self.inch):
            self.line([place - arm, place + arm], {**look, "linestyle": "-"})

    def write(self, place: complex, words: str, side: complex = 0) -> None:
        labels.write(self.axes, place, words, side)

    def leader(self, target: complex, place: complex, words: str, side: complex = 1) -> None:
        self._arrow(place, target, "-|>")
        self.write(place, words, side)

    def tie(self, target: complex, place: complex, words: str, side: complex = 1) -> None:
        """Labels a dimension that has no room for its words."""
        self.line([target, place], THIN)
        self.write(place, words, side)

    def size(self, start: complex, end: complex) -> None:
        """A dimension line. Where its ends are too close, the arrows point at them from outside."""
        if abs(end - start) > _ROOM_FOR_HEADS * self.inch:
            self._arrow(start, end, "<|-|>")
            return
        tail = (end - start) / abs(end - start) * _TAIL * self.inch
        self.line([start, end], THIN)
        self._arrow(start - tail, start, "-|>")
        self._arrow(end + tail, end, "-|>")

    def across(self, left: complex, right: complex, y: float, words: str, side: complex = 1j) -> None:
        """A level dimension at height `y`. Its label is above (1j) or below it, or past an end (±1)."""
        ends, length = (complex(left.real, y), complex(right.real, y)), abs(right.real - left.real)
        self._extend((left, right), ends)
        tail = _TAIL * self.inch * (length <= _ROOM_FOR_HEADS * self.inch)
        self.write(sum(ends) / 2 + side.real * (length / 2 + tail), words, side)

    def upright(self, low: complex, high: complex, x: float, words: str, side: complex = 1) -> None:
        """A vertical dimension. Its label is level and to one side (±1), or runs along it (±1j)."""
        ends = complex(x, low.imag), complex(x, high.imag)
        self._extend((low, high), ends)
        place = sum(ends) / 2 + side.real * 0.03 * self.inch
        labels.write(self.axes, place, words, side, math.pi / 2 if side.imag else 0.0)

    def diameter(self, centre: complex, diameter: float, y: float, words: str) -> None:
        self.across(centre - diameter / 2, centre + diameter / 2, y, words)

    def angle(self, centre: complex, radius: float, start: float, end: float) -> complex:
        """An arc with an arrow at its end, in degrees from +X. Returns its middle."""
        points = arc(centre, radius, start, end)
        head = min(round(0.1 * self.inch / abs(points[1] - points[0])), len(points) - 1)
        self.line(points, {**THIN, "linewidth": _ARROW["linewidth"]})
        self._arrow(points[-1 - head], points[-1], "-|>")
        return complex(points[len(points) // 2])

    def _extend(self, points: Sequence[complex], ends: Sequence[complex]) -> None:
        for point, end in zip(points, ends, strict=True):
            if point != end:
                self.line([point, end + (end - point) / abs(end - point) * 0.06 * self.inch], THIN)
        self.size(*ends)

    def _arrow(self, start: complex, end: complex, heads: str) -> None:
        ends = ((point.real, point.imag) for point in (start, end))
        self.axes.add_artist(FancyArrowPatch(*ends, arrowstyle=heads, zorder=10, **_ARROW))
