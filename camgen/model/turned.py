"""A turned part: a body of revolution, made beforehand on a lathe, less the features that the mill cuts.

Everything is in the *part's frame*: the axis is Z and angle zero is on +X. Points are rows of three. A
*section* is a closed anticlockwise contour of (place along the axis, radius).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from camgen.geometry.contour import Contour, polygon
from camgen.geometry.revolution import section_depth, section_points
from camgen.geometry.vectors import Bools, Floats
from camgen.model.errors import KeyMistake
from camgen.model.inspection import Size
from camgen.model.report import Report
from camgen.model.solid import Axis, Revolved

ON_SURFACE = 2e-5  # mm: a point no deeper than this in a volume still lies on its boundary
SAME_SIZE = 0.003  # mm: what rounding to four decimals of an inch can do to a blank's size


@dataclass(frozen=True, eq=False)
class Surface:
    """Points exactly on a boundary, in no promised order."""

    name: str  # "upper wall", "floor"; a part puts its feature's name in front
    points: Floats
    normals: Floats  # unit, out of the metal

    def where(self, kept: Bools) -> "Surface":
        return Surface(self.name, self.points[kept], self.normals[kept])


class Feature(Protocol):
    """A volume taken out of the body. It may reach beyond the body."""

    @property
    def name(self) -> str: ...

    def clearance(self, points: Floats) -> Floats:
        """The signed distance to the volume, negative inside. Deep inside it may be short, never long."""

    def surfaces(self, spacing: float) -> tuple[Surface, ...]:
        """Its boundary, trimmed where it crosses itself, with neighbours at most about `spacing` apart."""


@dataclass(frozen=True)
class Mount:
    """Places the part's frame in the program; on the rotary, as it lies at A0.

    Upright, the two frames are parallel. On the rotary the part's +Z is +X, its +X is +Z and its +Y is -Y.
    """

    axis: Axis = Axis.Z
    origin: float = 0.0  # the program's coordinate, along that axis, of the part's origin

    def direction_to_program(self, directions: Floats) -> Floats:
        return directions if self.axis is Axis.Z else directions[..., ::-1] * (1.0, -1.0, 1.0)

    def to_program(self, points: Floats) -> Floats:
        return self.direction_to_program(np.add(points, (0.0, 0.0, self.origin)))

    def to_part(self, points: Floats) -> Floats:
        # A half turn undoes itself.
        return np.subtract(self.direction_to_program(points), (0.0, 0.0, self.origin))


@dataclass(frozen=True)
class StockRange:
    """The sizes that a job's stock may give a body which is a plain cylinder or tube."""

    least_diameter: float
    most_diameter: float
    least_length: float
    anchor: float  # the share of the length, from the bottom, that stays put: 0.5 the middle, 1 the top
    diameter_works: bool = False  # the outside is a working surface of the drive
    most_length: float = math.inf


@dataclass(frozen=True, eq=False)
class TurnedPart:
    name: str
    section: Contour  # of the body, which is also the blank
    features: tuple[Feature, ...]
    mount: Mount = Mount()  # a drive gives the natural one; see `mounted`
    stock_range: StockRange | None = None  # None where the stock cannot differ from the body
    in_pieces: str = ""  # a way out where no cutter reaches, such as to make two face cams
    not_milled: str = ""  # why no mill makes this part, and what does; it then has no program
    sizes: tuple[Size, ...] = ()  # to measure, besides those that its features show

    @property
    def bottom(self) -> float:
        return self.section.bounds[0]

    @property
    def top(self) -> float:
        return self.section.bounds[2]

    @property
    def length(self) -> float:
        return self.top - self.bottom

    @property
    def diameter(self) -> float:
        return 2 * self.section.bounds[3]

    @property
    def bore_diameter(self) -> float:
        """At its narrowest; zero for a solid body."""
        return max(2 * self.section.bounds[1], 0.0)

    @cached_property
    def blank(self) -> Revolved:
        """The body in the program's coordinates."""
        return Revolved(self.section.placed(shift=(self.mount.origin, 0.0)), self.mount.axis)

    def mounted(self, axis: Axis) -> "TurnedPart":
        """Upright with Z0 on top, or on the rotary with X0 at the part's origin."""
        return replace(self, mount=Mount(axis, -self.top if axis is Axis.Z else 0.0))

    def body_depth(self, points: Floats) -> Floats:
        """The signed distance into the blank."""
        return section_depth(self.section, points)

    def depth(self, points: Floats) -> Floats:
        """How far each point lies in the finished metal; negative outside, where it may be short."""
        depths = self.body_depth(points)
        for feature in self.features:
            depths = np.minimum(depths, feature.clearance(points))
        return depths

    def surfaces(self, spacing: float) -> tuple[Surface, ...]:
        """What the mill makes: the features' surfaces, where they bound the finished part."""
        found = []
        for feature in self.features:
            for surface in feature.surfaces(spacing):
                inside = surface.where(self.body_depth(surface.points) >= -ON_SURFACE)
                found.append(replace(self._uncut(inside, feature), name=f"{feature.name} {surface.name}"))
        return tuple(surface for surface in found if len(surface.points))

    def turned_surface(self, spacing: float) -> Surface:
        """What the features leave of the blank's own faces."""
        return self._uncut(Surface("turned faces", *section_points(self.section, spacing)))

    def _uncut(self, surface: Surface, owner: Feature | None = None) -> Surface:
        for feature in self.features:
            if feature is not owner and len(surface.points):
                surface = surface.where(feature.clearance(surface.points) >= -ON_SURFACE)
        return surface

    def with_stock(
        self, diameter: float | None, length: float | None, length_key: str = "stock.length"
    ) -> tuple["TurnedPart", Report]:
        """The part on the job's own blank. Raises KeyMistake for sizes that it cannot be made from."""
        allowed = self.stock_range or StockRange(self.diameter, self.diameter, self.length, 0.5)
        longest = allowed.most_length if self.stock_range else self.length
        widths = (allowed.least_diameter, allowed.most_diameter)
        diameter = _stock_size("stock.diameter", diameter, self.diameter, *widths)
        length = _stock_size(length_key, length, self.length, allowed.least_length, longest)
        if (diameter, length) == (self.diameter, self.length):
            return self, Report()
        bottom = self.bottom + allowed.anchor * (self.length - length)
        part = replace(self, section=tube(diameter, bottom, bottom + length, self.bore_diameter))
        notice = (
            f"The drive needs this part {self.diameter:.6g} mm in diameter, but stock.diameter is "
            f"{diameter:.6g} mm, and the program leaves it so."
        )
        differs = allowed.diameter_works and diameter != self.diameter
        return part.mounted(self.mount.axis), Report(notices=(notice,) if differs else ())


def in_batches(measure: Callable[[Floats], Floats], points: Floats, size: int) -> Floats:
    """Measures `size` rows of points at a time, so that a search's arrays stay in the processor's cache."""
    rows = np.asarray(points, dtype=float).reshape(-1, 3)
    found = np.empty(len(rows))
    for start in range(0, len(rows), size):
        found[start : start + size] = measure(rows[start : start + size])
    return found.reshape(np.shape(points)[:-1])


def tube(diameter: float, bottom: float, top: float, bore_diameter: float = 0.0) -> Contour:
    """The section of a plain cylinder."""
    inner, outer = bore_diameter / 2, diameter / 2
    return polygon([(bottom, inner), (top, inner), (top, outer), (bottom, outer)])


def _stock_size(key: str, given: float | None, own: float, least: float, most: float) -> float:
    if given is None or abs(given - own) <= SAME_SIZE:
        return own
    if least - SAME_SIZE <= given <= most + SAME_SIZE:
        return given
    if least == most:
        need = f"is turned beforehand, to {own:.6g} mm"
    else:
        need = f"must be at least {least:.6g} mm" if given < least else f"must be at most {most:.6g} mm"
    raise KeyMistake(key, f"{given:.6g} mm does not suit this part, whose blank {need}. Leave the key out.")
