"""The arcs that clear discs. All run anticlockwise, which is climb milling."""

import cmath
import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from camgen.geometry.contour import Contour
from camgen.geometry.vectors import Complexes, as_rows
from camgen.planning.roughing.adaptive.discs import Disc, Stepping


class Bite(NamedTuple):
    """An arc, and the disc that is clear before it is cut."""

    disc: Disc  # whose rim it follows
    middle: float  # the direction of its midpoint, in radians
    half: float  # half its sweep; negative where it runs clockwise
    clear: Disc

    def point(self, share: float) -> complex:
        """From -1 at its start to 1 at its end."""
        return self.disc.centre + cmath.rect(self.disc.radius, self.middle + share * self.half)

    def points(self, sag: float) -> Complexes:
        count = math.ceil(abs(self.half) * math.sqrt(self.disc.radius / (2 * sag))) + 2
        angles = self.middle + self.half * np.linspace(-1, 1, count)
        return np.asarray(self.disc.centre + self.disc.radius * np.exp(1j * angles))

    @property
    def path(self) -> Contour:
        shares = (-1, 1) if abs(self.half) <= math.pi / 2 else (-1, 0, 1)
        bulges = np.full(len(shares) - 1, math.tan(self.half / 2 / (len(shares) - 1)))
        return Contour(as_rows(np.array([self.point(share) for share in shares])), bulges)


def crescent(disc: Disc, parent: Disc, sense: int = 1) -> Bite:
    """The part of a disc's rim that lies outside its parent."""
    apart, middle = cmath.polar(disc.centre - parent.centre)
    cos = (parent.radius**2 - disc.radius**2 - apart**2) / (2 * apart * disc.radius)
    return Bite(disc, middle, sense * math.acos(min(max(cos, -1), 1)), parent)


def spiral(start: float, disc: Disc, stepping: Stepping, sense: int) -> list[Bite]:
    """Half circles that wind out from a clear circle of radius `start`, on +X, and round the disc's rim."""
    radii = [start] * 3
    while radii[-1] < disc.radius:
        step = stepping.width * radii[-1] / (radii[-1] + stepping.radius)
        radii.append(min(radii[-1] + step / 2, disc.radius))
    ends = [disc.centre + (-1) ** index * radius for index, radius in enumerate(radii + [disc.radius] * 2)]
    halves = [Disc((one + other) / 2, abs(one - other) / 2) for one, other in pairwise(ends)]
    return [
        Bite(half, sense * (-1) ** index * math.pi / 2, sense * math.pi / 2, clear)
        for index, (half, clear) in enumerate(zip(halves[2:], halves, strict=False))
    ]
