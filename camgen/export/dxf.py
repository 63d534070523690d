"""Flat parts and assemblies as DXF."""

import math
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from camgen.export.drawing import Drawing
from camgen.export.trace import trace_moves
from camgen.export.walls import part_walls
from camgen.geometry.contour import Contour, chain, polyline
from camgen.geometry.vectors import turned
from camgen.model.design import Member
from camgen.model.errors import InputError
from camgen.model.keys import Units
from camgen.model.move import Move, MoveKind, Plane, Program
from camgen.model.part import FlatPart
from camgen.model.setup import FlatSetup

PART, STOCK, TOOLPATH = "part", "stock", "toolpath"
TOLERANCE = 0.002


def layer_names(part: FlatPart) -> tuple[str, ...]:
    """The layers that can be asked for besides the part."""
    return (*dict.fromkeys(name for name, _ in part.guides), STOCK, TOOLPATH)


def check_layers(part: FlatPart, layers: Collection[str]) -> None:
    known = layer_names(part)
    if unknown := sorted(set(layers) - {PART, *known}):
        asked = " or ".join(f'"{name}"' for name in unknown)
        raise InputError(f"{part.name} has no layer {asked}; choose from {', '.join(known)}")


def part_dxf(
    part: FlatPart,
    *,
    units: Units = Units.MM,
    tolerance: float = TOLERANCE,
    layers: Collection[str] = (),
    r12: bool = False,
    setup: FlatSetup | None = None,
    program: Program | None = None,
) -> bytes:
    """The part's walls within `tolerance` (mm), and the `layers` asked for.

    Blind walls go on a layer named for their depth, so that nobody cuts them right through.
    """
    check_layers(part, layers)
    drawing = Drawing(units, r12=r12)
    for contour, floor, _ in part_walls(part, tolerance):
        depth = f"depth-{round((part.top - floor) / units.scale, 4):g}".replace(".", "_")
        drawing.add(contour.anticlockwise(), PART if floor == part.bottom else depth)
    for name, guide in part.guides:
        if name in layers:
            drawing.add(guide.fit(tolerance), name)
    if STOCK in layers:
        if setup is None:
            raise InputError(f'the layer "{STOCK}" needs a set-up; give one, or leave the layer out')
        drawing.add(setup.stock.solid.outline, STOCK)
    if TOOLPATH in layers:
        if program is None:
            raise InputError(f'the layer "{TOOLPATH}" needs a program; give one, or leave the layer out')
        # Passes that repeat at each level are drawn once.
        passes = {(c.points.tobytes(), c.bulges.tobytes()): c for c in _passes(program.moves, tolerance)}
        for contour in passes.values():
            drawing.add(contour, TOOLPATH)
    return drawing.to_bytes()


def assembly_dxf(
    members: Sequence[Member], *, units: Units = Units.MM, tolerance: float = TOLERANCE, r12: bool = False
) -> bytes:
    """Each member in its place, on a layer of its name."""
    drawing = Drawing(units, r12=r12)
    for member in members:
        for profile in (member.outline, *member.holes):
            drawing.add(profile.fit(tolerance), member.name)
    return drawing.to_bytes()


def _passes(moves: Sequence[Move], tolerance: float) -> Iterator[Contour]:
    """Unbroken runs of feed moves, seen from above. A rapid or a move in Z alone ends one."""
    run: list[Contour] = []
    for move in moves:
        piece = _from_above(move, tolerance)
        if run and (piece is None or not np.array_equal(run[-1].points[-1], piece.points[0])):
            yield chain(run)
            run = []
        if piece is not None:
            run.append(piece)
    if run:
        yield chain(run)


def _from_above(move: Move, tolerance: float) -> Contour | None:
    ends = np.array([move.start[:2], move.end[:2]])
    if move.kind not in (MoveKind.LINE, MoveKind.ARC) or not np.isfinite(ends).all():
        return None
    if move.centre is None:
        piece = polyline(ends)
    elif move.plane is Plane.XY:
        # A bulge cannot hold a full turn.
        count = max(math.ceil(abs(move.sweep) / math.pi), 1)
        spokes = turned(ends[0] - move.centre, np.arange(1, count) * move.sweep / count)
        points = np.vstack([ends[:1], spokes + move.centre, ends[1:]])
        piece = Contour(points, np.full(count, math.tan(move.sweep / count / 4)))
    else:
        piece = polyline(trace_moves([move], tolerance).polyline()[:, :2])
    return piece if len(piece) and piece.lengths.all() else None
