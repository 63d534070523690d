"""Writes a drilling step: as a canned cycle, or move by move where the control has none."""

import math

from camgen.gcode.digits import decimal, feed_text, length_text
from camgen.gcode.motion import Block, Pen
from camgen.model.post import Dwell
from camgen.model.toolpath import Cycle, CycleKind, Line, Rapid, Role

_WHOLE_PECK = 1e-9  # float noise must not add a peck of no depth


def peck_depths(top: float, bottom: float, peck: float) -> list[float]:
    """The Z at the end of each peck."""
    count = math.ceil((top - bottom) / peck - _WHOLE_PECK)
    return [*(top - peck * index for index in range(1, count)), bottom]


def drill(pen: Pen, cycle: Cycle) -> None:
    if not cycle.points:
        return
    pen.per_minute()
    if not pen.place[2] >= cycle.start_z:
        pen.rapid(Rapid(z=cycle.start_z))  # controls differ on whether Z or XY goes first from below R
    first = len(pen.blocks)
    _write_out(pen, cycle)  # also for a canned cycle, which takes the same time and leaves the same state
    code = _code(cycle)
    if code in pen.post.cycles.codes:
        pen.blocks[first:] = _canned(pen, cycle, code)
        pen.forget("")


def _code(cycle: Cycle) -> int | None:
    if cycle.kind is CycleKind.BORE:
        return None if cycle.dwell else 85  # controls differ on how far G89 feeds out
    if cycle.kind is CycleKind.PECK and cycle.peck:
        return None if cycle.dwell else 83
    return 82 if cycle.dwell else 81


def _canned(pen: Pen, cycle: Cycle, code: int) -> list[Block]:
    units = pen.units
    first, *rest = (f"X{length_text(x, units)} Y{length_text(y, units)}" for x, y in cycle.points)
    words = f"G98 G{code} {first} Z{length_text(cycle.bottom, units)} R{length_text(cycle.start_z, units)}"
    if code == 83:
        words += f" Q{length_text(max(cycle.peck, units.resolution), units)}"
    if cycle.dwell:
        words += f" {_dwell_word(pen, cycle.dwell)}"
    holes = [f"{words} F{feed_text(cycle.feed, units)}", *rest]
    return [*(Block(hole, Role.ROUGH) for hole in holes), Block("G80")]


def _write_out(pen: Pen, cycle: Cycle) -> None:
    height, top = pen.place[2], cycle.start_z
    pecking = cycle.kind is CycleKind.PECK and cycle.peck
    *pecks, bottom = peck_depths(top, cycle.bottom, cycle.peck) if pecking else [cycle.bottom]
    for x, y in cycle.points:
        pen.moves([Rapid(x, y), Rapid(z=top)])
        for depth in pecks:
            back = min(top, depth + pen.post.cycles.peck_gap)
            pen.moves([Line(None, None, depth, cycle.feed, Role.ROUGH), Rapid(z=top), Rapid(z=back)])
        pen.line(Line(None, None, bottom, cycle.feed, Role.ROUGH))
        if cycle.dwell:
            pen.write(f"G04 {_dwell_word(pen, cycle.dwell)}")
            pen.minutes += cycle.dwell / 60
        if cycle.kind is CycleKind.BORE:
            pen.line(Line(None, None, top, cycle.feed, Role.ROUGH))
        pen.rapid(Rapid(z=height))


def _dwell_word(pen: Pen, seconds: float) -> str:
    milliseconds = max(1, round(seconds * 1000))
    return f"P{milliseconds if pen.post.words.dwell is Dwell.MILLISECONDS else decimal(milliseconds, 3)}"
