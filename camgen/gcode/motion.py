"""Writes moves as blocks, leaving out each word that the control still holds."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, NoReturn

from camgen.gcode.digits import ANGLE_RESOLUTION, decimal, feed_text, rate_text
from camgen.gcode.rotary import Instruction, move_minutes
from camgen.gcode.rounding import RoundedArc, round_arcs
from camgen.model.errors import CheckFailed
from camgen.model.keys import Units
from camgen.model.machine import Machine
from camgen.model.post import Corners, Post
from camgen.model.report import Check
from camgen.model.toolpath import Arc, Cycle, Line, Pattern, Rapid, Role, Side

SHORTEST_LEAD = 0.1  # mm; a move that switches compensation must be longer than any sensible wear offset

_SIDES = {Side.OFF: "G40", Side.LEFT: "G41", Side.RIGHT: "G42"}

ArcKey = tuple[float, float, float, float, float, float, int]  # a row for round_arcs


class Block(NamedTuple):
    text: str
    role: Role | None = None


class Passage(NamedTuple):
    """A pattern's blocks, and where they leave the tool."""

    blocks: tuple[Block, ...]
    minutes: float
    xy: tuple[float, float]
    shown: tuple[int | None, ...]


def refuse(name: str, message: str, value: float | None = None, limit: float | None = None) -> NoReturn:
    raise CheckFailed.of(Check(name, False, value, limit, message))


def rounded_arcs(
    operations: Iterable[Sequence[Instruction]], post: Post, units: Units
) -> dict[ArcKey, RoundedArc]:
    """All of a program's arcs, rounded in one go, which is many times quicker than one by one."""
    keys: dict[ArcKey, None] = {}
    ends: dict[tuple[Pattern, float, float], tuple[float, float]] = {}

    def walk(steps: Sequence[Instruction], x: float, y: float) -> tuple[float, float]:
        for step in steps:
            if isinstance(step, Arc):
                keys[x, y, step.x, step.y, *step.centre, -1 if step.clockwise else 1] = None
                x, y = step.x, step.y
            elif isinstance(step, Line | Rapid):
                x, y = x if step.x is None else step.x, y if step.y is None else step.y
            elif isinstance(step, Cycle) and step.points:
                x, y = step.points[-1]
            elif isinstance(step, Pattern):
                if (step, x, y) not in ends:
                    ends[step, x, y] = walk(step.steps, x, y)
                x, y = ends[step, x, y]
        return x, y

    for steps in operations:
        walk(steps, math.nan, math.nan)
    if not math.isfinite(sum(map(sum, keys))):
        refuse("toolpath", "an arc has no known start, end or centre. This is a fault in the planner.")
    return dict(zip(keys, round_arcs(list(keys), units.resolution, post.arcs), strict=True))


class Pen:
    """The blocks so far, and what the control holds after them."""

    def __init__(self, post: Post, machine: Machine, units: Units, arcs: Mapping[ArcKey, RoundedArc]) -> None:
        self.post, self.machine, self.units, self.arcs = post, machine, units, arcs
        self.resolution, self.decimals = units.resolution, units.decimals
        self.blocks: list[Block | Passage] = []
        self.minutes = 0.0
        self.lowest = math.inf
        self.offset = 0  # the D number
        self.side = Side.OFF
        self.wear_offsets: dict[int, None] = {}  # the D numbers used, in order
        self.inverse = False
        self.place = [math.nan] * 4  # as planned
        self.shown: list[int | None] = [None] * 4  # as written, in last digits
        self.motion = self.feed = ""
        self._feeds: dict[float, str] = {}
        self._passages: dict[tuple[object, ...], Passage] = {}

    def write(self, *lines: str) -> None:
        self.blocks += map(Block, lines)

    def forget(self, axes: str) -> None:
        """After blocks that may have changed the motion mode, and have moved these axes."""
        self.motion = self.feed = ""
        for axis in map("XYZA".index, axes):
            self.place[axis], self.shown[axis] = math.nan, None

    def rapid(self, step: Rapid, before: str = "") -> None:
        start = self.place
        if words := self.axis_words(step):
            self._block(before, "G00", words, "", None)
            rates = (*[self.machine.rapid_feed] * 3, self.machine.rotary_speed)
            times = [abs(new - old) / rate for old, new, rate in zip(start, self.place, rates, strict=True)]
            self.minutes += max((time for time in times if not math.isnan(time)), default=0.0)

    def line(self, step: Line) -> None:
        start, shown = self.place, self.shown
        words = self.axis_words((step.x, step.y, step.z, step.a))
        length = math.dist(start[:3], self.place[:3])
        if math.isnan(length) or (step.a is not None and math.isnan(start[3])):
            refuse("toolpath", "a cut starts from an unknown position. This is a fault in the planner.")
        before = self._switch(step.compensation, start)
        if not words:
            return
        if step.a is None:
            self._cut(before, "G01", words, step.feed, step.role)
            self.minutes += length / step.feed
        else:
            self._timed(before, words, shown, step)

    def arc(self, step: Arc) -> None:
        x, y, z, a = self.place
        arc = self.arcs[x, y, step.x, step.y, *step.centre, -1 if step.clockwise else 1]
        rise = 0.0 if step.z is None else step.z - z
        for piece in arc.pieces:
            moved = piece.x != self.shown[0] or piece.y != self.shown[1]
            words = f" X{decimal(piece.x, self.decimals)} Y{decimal(piece.y, self.decimals)}" if moved else ""
            self.shown = [piece.x, piece.y, *self.shown[2:]]
            if step.z is not None:
                words += self.axis_words((None, None, step.z - rise * (1 - piece.share), None))
            if piece.centre:
                words += (
                    f" I{decimal(piece.centre[0], self.decimals)} J{decimal(piece.centre[1], self.decimals)}"
                )
                self._cut("", "G02" if step.clockwise else "G03", words, step.feed, step.role)
            elif words:
                self._cut("", "G01", words, step.feed, step.role)
        self.place = [step.x, step.y, z if step.z is None else step.z, a]
        self.minutes += math.hypot(arc.length, rise) / step.feed

    def moves(self, steps: Iterable[Rapid | Line | Arc]) -> None:
        for step in steps:
            if isinstance(step, Arc):
                self.arc(step)
            elif isinstance(step, Line):
                self.line(step)
            else:
                self.rapid(step)

    def pattern(self, pattern: Pattern) -> None:
        self.per_minute()
        key = (pattern, *self.place[:2], *self.shown[:2], self.offset)
        if self.side is not Side.OFF or key not in self._passages:
            self._new_passage(pattern, key)
            return
        passage = self._passages[key]
        self.blocks.append(passage)
        self.minutes += passage.minutes
        self.place, self.shown = [*passage.xy, *self.place[2:]], [*passage.shown, *self.shown[2:]]
        self.forget("")

    def _new_passage(self, pattern: Pattern, key: tuple[object, ...]) -> None:
        first, minutes, side = len(self.blocks), self.minutes, self.side
        self.forget("")  # so that the same blocks serve wherever they are called from
        self.moves(pattern.steps)
        # A call and a return are blocks without motion, of which compensation may not see past two.
        if side is self.side is Side.OFF and all(step.z is None for step in pattern.steps):
            blocks = tuple(block for block in self.blocks[first:] if isinstance(block, Block))
            xy, shown = (self.place[0], self.place[1]), tuple(self.shown[:2])
            self._passages[key] = Passage(blocks, self.minutes - minutes, xy, shown)
            self.blocks[first:] = [self._passages[key]]
            self.forget("")

    def per_minute(self) -> None:
        if self.inverse:
            self.write("G94")
            self.inverse, self.feed = False, ""

    def axis_words(self, target: Sequence[float | None]) -> str:
        """Goes to the target; the words, each after a space, of the axes whose digits change."""
        words = ""
        place, shown = self.place[:], self.shown[:]
        for axis, value in enumerate(target):
            if value is None:
                continue
            if not math.isfinite(value):
                refuse("toolpath", f"a move goes to {'XYZA'[axis]}{value}. This is a fault in the planner.")
            place[axis] = value
            count = round(value / (self.resolution if axis < 3 else ANGLE_RESOLUTION))
            if count != shown[axis]:
                shown[axis] = count
                words += f" {'XYZA'[axis]}{decimal(count, self.decimals if axis < 3 else 3)}"
        self.place, self.shown = place, shown
        if place[2] < self.lowest:
            self.lowest = place[2]
        return words

    def _cut(self, before: str, motion: str, words: str, feed: float, role: Role) -> None:
        self.per_minute()
        if feed not in self._feeds:
            self._feeds[feed] = f" F{feed_text(feed, self.units)}"
        word = self._feeds[feed]
        self._block(before, motion, words, "" if word == self.feed else word, role)
        self.feed = word

    def _timed(self, before: str, words: str, shown: list[int | None], step: Line) -> None:
        """Timed by the rounded move, since that is the one which must keep to the machine's limits."""
        assert self.post.rotary
        start, end = (
            (
                (x or 0) * self.resolution,
                (y or 0) * self.resolution,
                (z or 0) * self.resolution,
                (a or 0) / 1000,
            )
            for x, y, z, a in (shown, self.shown)
        )
        minutes = move_minutes(start, end, step.feed, self.machine, self.post.rotary)
        if not self.inverse:
            before, self.inverse = f"G93 {before}", True
        self._block(before, "G01", words, f" F{rate_text(1 / minutes, 3)}", step.role)
        self.minutes += minutes

    def _block(self, before: str, motion: str, words: str, feed: str, role: Role | None) -> None:
        if motion == self.motion and not before:
            self.blocks.append(Block(words[1:] + feed, role))
        else:
            self.blocks.append(Block(f"{motion} {before}{words[1:]}{feed}", role))
            self.motion = motion

    def _switch(self, side: Side | None, start: list[float]) -> str:
        """The words that change compensation during the move just made."""
        if side is None or side is self.side:
            return ""
        if self.post.compensation.corners is Corners.NONE:
            refuse(
                "compensation",
                f'cut.compensation is "wear", but {self.post.name} has no G41 or G42. Set cut.compensation = '
                '"none", and correct the size through the diameter of the tool in the job.',
            )
        lead = math.dist(start[:2], self.place[:2])
        if lead < SHORTEST_LEAD or Side.OFF not in (side, self.side):
            refuse(
                "compensation",
                f"compensation must go on and off in straight moves of at least {SHORTEST_LEAD} mm, and "
                f'one is {lead:.3f} mm. Use a smaller cutter, or set cut.compensation = "none".',
                lead,
                SHORTEST_LEAD,
            )
        self.side, self.wear_offsets[self.offset] = side, None
        return "G40 " if side is Side.OFF else f"{_SIDES[side]} D{self.offset} "
