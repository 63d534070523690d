"""The lines that describe a turned part's features, in its own frame and laid flat."""

import math
from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from camgen.geometry.carrier import Carrier
from camgen.geometry.revolution import in_space
from camgen.geometry.vectors import Floats, dot, runs
from camgen.model.groove import End, Groove, Side
from camgen.model.radial_hole import RadialHole
from camgen.model.turned import TurnedPart

_CHORD_SHARE = 0.8  # of the tolerance; the rest is for the sag between the exact points that are thinned
_TIGHTEST = 0.05  # mm: the bend down to which those points are close enough
_HOLE_POINTS = 2048


class Kind(StrEnum):
    """Each is a layer of the drawing."""

    CENTRE = "centre-curve"
    EDGE = "wall-edges"
    FOOT = "wall-feet"
    PARTING = "parting-edges"
    AXIS = "hole-axes"
    RIM = "hole-edges"


class Line(NamedTuple):
    name: str
    kind: Kind
    points: Floats  # a closed one ends where it began
    flat: Floats  # the same points as (mean radius × azimuth, w)


def carrier_of(part: TurnedPart) -> Carrier:
    """The surface that is laid flat: a groove's own, or else the part's outside."""
    first = part.features[0]
    return first.curve.carrier if isinstance(first, Groove) else Carrier(part.diameter / 2)


def part_lines(part: TurnedPart, tolerance: float) -> list[Line]:
    """Their points are exact, and their chords within `tolerance`, both in space and flat."""
    lines: list[Line] = []
    for feature in part.features:
        if isinstance(feature, Groove):
            lines += groove_lines(feature, part, tolerance)
        elif isinstance(feature, RadialHole):
            lines += _hole_lines(feature, carrier_of(part), tolerance)
    return lines


def groove_lines(groove: Groove, part: TurnedPart, tolerance: float) -> Iterator[Line]:
    curve, spacing = groove.curve, math.sqrt(8 * _TIGHTEST * (1 - _CHORD_SHARE) * tolerance)
    z, radius = part.section.flatten(tolerance).T

    def line(name: str, kind: Kind, flank: Floats) -> Line:
        flank = _thinned(flank, curve.carrier, tolerance)
        if curve.closed:
            flanks = curve.all_round(flank).reshape(-1, len(flank), 3)
            flank = np.vstack([flanks[:, :-1].reshape(-1, 3), flank[:1]])
        return _line(f"{groove.name} {name}", kind, flank, curve.carrier, getattr(curve, "azimuth", 0.0))

    def levels(cut: Groove) -> tuple[float, float]:
        """The heights of a wall's edge and its foot. A cut right through ends with the blank."""
        return cut.surface, max(-cut.floor, float(cut.curve.carrier.locate(radius, z)[1].min()))

    longest = float(np.hypot(*curve.speeds(np.linspace(*curve.flank, 65))).max() * np.ptp(curve.flank))
    yield line(
        "centre", Kind.CENTRE, curve.point(np.linspace(*curve.flank, math.ceil(longest / spacing) + 1))
    )
    edge, foot = levels(groove)
    for side in groove.walls:
        name = _side_name(groove, side)
        yield line(f"{name} edge", Kind.EDGE, groove.envelope.edge(side, edge, spacing))
        if groove.end is not End.BALL:
            yield line(f"{name} foot", Kind.FOOT, _foot(groove, side, foot, spacing))
    if parting := groove.parting:
        for name, height in zip(("edge", "foot"), levels(parting), strict=True):
            yield line(
                f"parting {name}", Kind.PARTING, parting.envelope.edge(parting.walls[0], height, spacing)
            )


def _foot(groove: Groove, side: Side, height: float, spacing: float) -> Floats:
    """On a convex cam the rim of a roller's end draws it, a little above the middle of the floor."""
    envelope = groove.envelope
    if groove.end is End.OPEN or groove.curve.carrier.facing < 0:
        return envelope.edge(side, height, spacing)
    points = envelope.at(envelope.stations(side, np.array([height]), spacing), side, height)[0]
    if not groove.curve.closed:
        return points
    # From the wall's hollow toward its peak, where the next flank cuts it off.
    points = points[::-side]
    beyond = -side * np.arctan2(points[:, 1], points[:, 0]) - groove.curve.flank[1]
    last = int(np.argmax(beyond >= min(beyond[-1], 0.0)))
    share = beyond[last - 1] / (beyond[last - 1] - beyond[last])
    return np.vstack([points[:last], points[last - 1] + share * (points[last] - points[last - 1])])[::-side]


def _side_name(groove: Groove, side: Side) -> str:
    if not groove.curve.closed:
        return "clockwise" if side is Side.UPPER else "anticlockwise"
    return side.name.lower() if len(groove.walls) == 2 else "face"


def _hole_lines(hole: RadialHole, carrier: Carrier, tolerance: float) -> Iterator[Line]:
    axis = in_space(hole.azimuth, np.array([hole.outer_radius, hole.inner_radius]), hole.z)
    yield _line(f"{hole.name} axis", Kind.AXIS, axis, carrier, hole.azimuth)
    around = np.arange(_HOLE_POINTS + 1) % _HOLE_POINTS * (math.tau / _HOLE_POINTS)
    aside, up = hole.diameter / 2 * np.cos(around), hole.diameter / 2 * np.sin(around)
    rim = in_space(hole.azimuth + np.arcsin(aside / carrier.radius), carrier.radius, hole.z + up)
    yield _line(f"{hole.name} edge", Kind.RIM, _thinned(rim, carrier, tolerance), carrier, hole.azimuth)


def _line(name: str, kind: Kind, points: Floats, carrier: Carrier, azimuth: float) -> Line:
    """Laid flat so that it starts within half a turn of `azimuth`."""
    flat, turn = carrier.develop(points), math.tau * carrier.radius
    flat[:, 0] += turn * round((carrier.radius * azimuth - flat[0, 0]) / turn)
    return Line(name, kind, points, flat)


def _thinned(points: Floats, carrier: Carrier, tolerance: float) -> Floats:
    """Halves each chord until it lies near all the points that it stands for, in space and flat at once."""
    rows, kept = np.hstack([points, carrier.develop(points)]), np.array([0, len(points) - 1])
    while True:
        chord, step = runs(np.diff(kept))
        along, reach = np.diff(rows[kept], axis=0)[chord], rows[:-1] - rows[kept[chord]]
        share = np.clip((reach * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-30), 0, 1)
        off = reach - share[:, None] * along
        gaps = np.maximum(np.linalg.norm(off[:, :3], axis=1), np.sqrt(dot(off[:, 3:], off[:, 3:])))
        coarse = np.maximum.reduceat(gaps, np.flatnonzero(step == 0)) > _CHORD_SHARE * tolerance
        if not coarse.any():
            return np.asarray(points[kept])
        kept = np.union1d(kept, (kept[:-1] + kept[1:])[coarse] // 2)
