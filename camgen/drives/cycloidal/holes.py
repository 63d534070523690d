"""Circles of holes, and the metal between them."""

import math
from collections.abc import Sequence

from camgen.drives.checks import figure
from camgen.model.part import BORE, Band, Hole
from camgen.model.report import Figure

BOLT_HOLES = (2.4, 3.4, 4.5, 5.5, 6.6, 9.0, 11.0, 13.5, 17.5, 22.0)  # ISO 273 medium, M2 to M20
_BOLTS_ACROSS = 15  # a default bolt hole is about this many times smaller than its circle


def on_circle(
    name: str,
    count: int,
    circle: float,
    diameter: float,
    phase: float = 0.0,
    *,
    precise: bool = True,
    band: Band | None = None,
) -> tuple[Hole, ...]:
    """`count` holes, numbered clockwise. The first is `phase` radians clockwise from +Y."""
    angles = (phase + 2 * math.pi * index / count for index in range(count))
    centres = (
        tuple(round(circle / 2 * f(angle), 12) + 0.0 for f in (math.sin, math.cos)) for angle in angles
    )
    return tuple(
        Hole(f"{name} {n}", (x, y), diameter, precise=precise, band=band)
        for n, (x, y) in enumerate(centres, 1)
    )


def bore(diameter: float, band: Band | None = None) -> tuple[Hole, ...]:
    return (Hole(BORE, (0.0, 0.0), diameter, band=band),) if diameter else ()


def gap_between(these: Sequence[Hole], those: Sequence[Hole]) -> float:
    pairs = ((a, b) for a in these for b in those if a is not b)
    return min(
        (math.dist(a.centre, b.centre) - (a.diameter + b.diameter) / 2 for a, b in pairs), default=math.inf
    )


def tangent_gap_figure(name: str, what: str, count: int, circle: float, diameter: float) -> list[Figure]:
    """The literature's width, between the points where rays from the axis touch two neighbours."""
    if count < 2 or diameter >= circle:
        return []
    width = math.sqrt(circle**2 - diameter**2) * math.sin(math.pi / count - math.asin(diameter / circle))
    return [figure(f"{name}_at_tangents", width, f"between {what}, at tangent points")]


def bolt_hole(circle: float) -> float:
    return min(BOLT_HOLES, key=lambda hole: abs(hole - circle / _BOLTS_ACROSS))
