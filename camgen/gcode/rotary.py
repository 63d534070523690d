"""The A axis on its way out: whole turns dropped, the brake worked, and feeds as inverse time.

The part's axis is X through Y0 Z0. A turns the tool relative to the part by the right-hand rule about +X.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from camgen.model.machine import Machine
from camgen.model.move import Position
from camgen.model.post import Rotary
from camgen.model.toolpath import Cycle, Line, Pattern, Rapid, Role, Step

TURN = 360.0
_SAME_ANGLE = 0.0005  # degrees; less does not show in a program
_SIMPSON = ((0.0, 1), (0.25, 4), (0.5, 2), (0.75, 4), (1.0, 1))


class Brake(NamedTuple):
    on: bool


class Rewind(NamedTuple):
    """Takes Z home and drops whole turns from A; `angle` is what remains."""

    angle: float


Instruction = Step | Brake | Rewind


def turns_table(steps: Sequence[Step]) -> bool:
    patterns = {step for step in steps if isinstance(step, Pattern)}
    return any(isinstance(step, Rapid | Line) and step.a is not None for step in steps) or any(
        turns_table(pattern.steps) for pattern in patterns
    )


def move_minutes(start: Position, end: Position, feed: float, machine: Machine, rotary: Rotary) -> float:
    """The time that takes the tip over the part at `feed`, or the least that the machine needs."""
    dx, dy, dz, degrees = (after - before for before, after in zip(start, end, strict=True))
    turn = math.radians(degrees)
    path = sum(
        weight * math.hypot(dx, dy - (start[2] + dz * share) * turn, dz + (start[1] + dy * share) * turn)
        for share, weight in _SIMPSON
    )
    return max(
        path / 12 / feed,
        abs(degrees) / machine.rotary_speed,
        math.hypot(dx, dy, dz) / machine.max_feed,
        1 / rotary.top_inverse_feed,
    )


class Table:
    """Follows the rotary table through a program, and turns planned angles into programmed ones."""

    def __init__(self, rotary: Rotary) -> None:
        self.largest = rotary.largest_angle
        self.angle: float | None = None  # as programmed
        self.dropped = 0.0  # whole turns: the planned angle less the programmed one
        self.interruptions = 0
        self.starting = True  # an operation may be started alone, with A anywhere
        self.place: list[float | None] = [None, None, None]
        self.clear: float | None = None  # the operation's highest rapid

    def instructions(self, steps: Sequence[Step]) -> list[Instruction]:
        """One operation, which starts with Z at home."""
        self.place, self.clear = [None, None, None], None
        result: list[Instruction] = [*self.unwound()]
        self.starting = True
        runs = [list(run) for _, run in groupby(_opened(steps), lambda step: isinstance(step, Rapid))]
        for run, following in zip(runs, [*runs[1:], []], strict=True):
            result += self._rapids(run, following) if isinstance(run[0], Rapid) else self._cuts(run)
        return result

    def unwound(self) -> Iterator[Instruction]:
        """Brings A within one turn of zero."""
        if self.angle is not None and abs(self.angle) > TURN:
            left = round(math.remainder(self.angle, TURN), 9)
            self.dropped += TURN * round((self.angle - left) / TURN)
            self.angle = left
            yield from (Brake(False), Rewind(left), Rapid(a=left))

    def _rapids(self, run: list[Step], following: list[Step]) -> Iterator[Instruction]:
        ahead = [step.a for step in following if isinstance(step, Line) and step.a is not None]
        for step in run:
            assert isinstance(step, Rapid)
            if step.a is not None:
                yield from self._index(step.a, ahead)
                step = step._replace(a=self.angle)
            self._follow(step)
            if step.z is not None:
                self.clear = step.z if self.clear is None else max(self.clear, step.z)
            yield step

    def _index(self, planned: float, ahead: list[float]) -> Iterator[Instruction]:
        """Goes the short way round, after a rewind where the next cut would run out of range."""
        if any(abs(self._nearest(planned) + a - planned) > self.largest for a in (planned, *ahead)):
            yield from self.unwound()
            yield Rapid(z=self.place[2])
        angle = self._nearest(planned)
        if self.starting or self.angle is None or abs(angle - self.angle) > _SAME_ANGLE:
            yield Brake(False)
        self.starting = False
        self.angle, self.dropped = angle, TURN * round((planned - angle) / TURN)

    def _nearest(self, planned: float) -> float:
        if self.angle is None:
            return planned if abs(planned) <= TURN else math.remainder(planned, TURN)
        return planned - TURN * round((planned - self.angle) / TURN)

    def _cuts(self, run: list[Step]) -> Iterator[Instruction]:
        angles = [step.a - self.dropped for step in run if isinstance(step, Line) and step.a is not None]
        yield Brake(all(self.angle is not None and abs(a - self.angle) <= _SAME_ANGLE for a in angles))
        for step in run:
            if isinstance(step, Line) and step.a is not None and self.angle is not None:
                for line in self._by_turns(step, step.a, self.angle + self.dropped):
                    yield from self._turning(line)
            else:
                self._follow(step)
                yield step

    def _by_turns(self, line: Line, end: float, start: float) -> list[Line]:
        """The line in pieces of at most a turn, so that a rewind can come between them."""
        count = math.ceil(abs(end - start) / TURN)
        pieces = []
        for share in (index / count for index in range(1, count)):
            x, y, z = (
                None if old is None or new is None else old + (new - old) * share
                for old, new in zip(self.place, line[:3], strict=True)
            )
            pieces.append(line._replace(x=x, y=y, z=z, a=start + (end - start) * share))
        return [*pieces, line]

    def _turning(self, line: Line) -> Iterator[Instruction]:
        assert line.a is not None
        if abs(line.a - self.dropped) > self.largest:
            # Straight up and straight down again: the cutter passes only through space that it filled.
            self.interruptions += 1
            yield from self.unwound()
            yield Rapid(z=self.clear)
            yield Line(None, None, self.place[2], line.feed, Role.LINK)
        self.angle = line.a - self.dropped
        self._follow(line)
        yield line._replace(a=self.angle)

    def _follow(self, step: Step) -> None:
        if isinstance(step, Cycle):
            self.place[:2] = step.points[-1] if step.points else self.place[:2]
        elif not isinstance(step, Pattern):
            self.place = [old if new is None else new for old, new in zip(self.place, step[:3], strict=True)]


def _opened(steps: Sequence[Step]) -> Iterator[Step]:
    """Patterns written out: inverse times differ from one level to the next."""
    for step in steps:
        if isinstance(step, Pattern):
            yield from step.steps
        else:
            yield step
