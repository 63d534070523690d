"""Works G41 and G42 out into the moves of the tool's centre.

A *stretch* is the programmed moves from G41 or G42 up to G40. Its first move in X or Y is the *entry*; the
rest are *walls*. Points are complex numbers, and a positive radius lies to the left.

With sharp corners the entry ends square to the first wall, and outside corners are extended until they meet.
With round corners the entry ends square to itself, and an arc goes round each outside corner.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from camgen.gcode.faults import Faults
from camgen.model.errors import CannotJudge
from camgen.model.move import Move, MoveKind, Position
from camgen.model.post import Corners, CutterCompensation

_NO_TRAVEL = 1e-9  # mm
_SMOOTH_GAP = 0.002  # mm; offset ends this close, as rounding leaves them at a tangent joint, meet midway
_OVERRUN = 1e-6  # mm that a trimmed move may run backwards before the cutter counts as too large


def travels(move: Move) -> bool:
    return move.kind is MoveKind.ARC or abs(_flat(move.end) - _flat(move.start)) > _NO_TRAVEL


def offset_stretch(
    moves: Sequence[Move], radius: float, rules: CutterCompensation, faults: Faults
) -> list[Move]:
    """The last move ends beside its programmed end; the move after G40 starts there."""
    first = next((index for index, move in enumerate(moves) if travels(move)), None)
    if first is None:
        return list(moves)
    _check(moves[first:], radius, rules, faults)
    if not radius:
        return list(moves)
    legs: list[_Leg] = []
    for move in moves[first:]:
        if travels(move):
            legs.append(_Leg.beside(move, radius))
        else:
            legs[-1].idle.append(move)
    entry, sharp = legs[0], rules.corners is not Corners.ROUND
    entry.start = _flat(entry.move.start)
    if sharp and legs[1:]:
        entry.end = legs[1].start
    for before, after in pairwise(legs[1:] if sharp else legs):
        _join(before, after, radius, sharp, faults)
    result = list(moves[:first])
    for leg in legs:
        result += leg.moves(faults, checked=leg is not entry)
    return result


def _check(moves: Sequence[Move], radius: float, rules: CutterCompensation, faults: Faults) -> None:
    entry, idle = moves[0], 0
    length = abs(_flat(entry.end) - _flat(entry.start))
    if entry.kind is MoveKind.ARC:
        faults.arc(entry.line, "compensation starts on an arc. Start it on a straight move.")
    elif length < abs(radius):
        faults.word(
            entry.line,
            f"compensation starts on a move of {length:.3f} mm, less than its offset of "
            f"{abs(radius):.3f} mm. Lengthen the move.",
        )
    for move in moves:
        idle = 0 if travels(move) else idle + 1
        if rules.idle_moves is not None and idle > rules.idle_moves:
            faults.word(
                move.line, "too many blocks in a row have no X or Y under compensation. Give G40 first."
            )
        if abs(move.end[3] - move.start[3]) > 0:
            raise CannotJudge(move.line, "A turns under compensation, which is not read. Give G40 first.")


@dataclass
class _Leg:
    """One move in X and Y, shifted sideways, and then trimmed or extended at its ends."""

    move: Move
    start: complex
    end: complex
    headings: tuple[complex, complex]  # at the start and at the end
    centre: complex | None
    whole: tuple[complex, complex]  # start and end before trimming
    idle: list[Move] = field(default_factory=list)  # the moves with no X or Y that follow it
    corner: list[Move] = field(default_factory=list)  # added before it, to get round an outside corner

    @staticmethod
    def beside(move: Move, radius: float) -> "_Leg":
        start, end = _flat(move.start), _flat(move.end)
        centre = None if move.centre is None else complex(*move.centre)
        if centre is None:
            headings = (_unit(end - start),) * 2
        else:
            turn = math.copysign(1, move.sweep) * 1j
            headings = turn * _unit(start - centre), turn * _unit(end - centre)
        whole = start + 1j * radius * headings[0], end + 1j * radius * headings[1]
        return _Leg(move, *whole, headings, centre, whole)

    def moves(self, faults: Faults, checked: bool) -> list[Move]:
        move = self.move._replace(start=_at(self.start, self.move.start), end=_at(self.end, self.move.end))
        if self.centre is None:
            advance = ((self.end - self.start) * self.headings[0].conjugate()).real
        else:
            first, last = (point - self.centre for point in self.whole)
            trim = cmath.phase((self.end - self.centre) * last.conjugate())
            trim -= cmath.phase((self.start - self.centre) * first.conjugate())
            move = move._replace(sweep=move.sweep + trim)
            # Negative where the offset has passed through the centre.
            reach = (first * _unit(_flat(self.move.start) - self.centre).conjugate()).real
            advance = min(reach, abs(reach) * move.sweep * math.copysign(1, self.move.sweep))
        if checked and advance < -_OVERRUN:
            faults.word(move.line, _TOO_LARGE)
        if self.centre is not None and advance <= _NO_TRAVEL:
            move = move._replace(kind=MoveKind.LINE, centre=None, sweep=0.0)
        idle = [
            each._replace(start=_at(self.end, each.start), end=_at(self.end, each.end)) for each in self.idle
        ]
        return [*self.corner, move, *idle]


_TOO_LARGE = (
    "the compensated cutter does not fit this inside corner or arc. Use a smaller one, or a smaller D."
)


def _join(before: _Leg, after: _Leg, radius: float, sharp: bool, faults: Faults) -> None:
    corner = _flat(after.move.start)
    turn = cmath.phase(after.headings[0] * before.headings[1].conjugate())
    reverses = math.pi - abs(turn) < _NO_TRAVEL
    if abs(after.start - before.end) < _SMOOTH_GAP:
        before.end = after.start = (before.end + after.start) / 2
    elif turn * radius > 0 and not reverses:
        crossings = _crossings(before, after)
        if not crossings:
            faults.word(after.move.line, _TOO_LARGE)
        before.end = after.start = min(crossings or [after.start], key=lambda point: abs(point - corner))
    elif sharp:
        _extend(before, after, abs(radius), abs(turn))
    else:
        arc = _added(after.move, before.end, after.start)
        if arc.kind is MoveKind.LINE:
            sweep = -math.copysign(turn, radius)
            arc = arc._replace(kind=MoveKind.ARC, centre=(corner.real, corner.imag), sweep=sweep)
        after.corner = [arc]


def _extend(before: _Leg, after: _Leg, radius: float, turn: float) -> None:
    """Goes on along both tangents: until they meet, or past a right angle for one radius and then across."""
    reach = radius * math.tan(min(turn, math.pi / 2) / 2)
    points = [
        before.end,
        before.end + reach * before.headings[1],
        after.start - reach * after.headings[0],
        after.start,
    ]
    if before.centre is None:
        before.end = points[0] = points[1]
    if after.centre is None:
        after.start = points[3] = points[2]
    after.corner = [
        _added(after.move, *ends) for ends in pairwise(points) if abs(ends[1] - ends[0]) > _NO_TRAVEL
    ]


def _added(move: Move, start: complex, end: complex) -> Move:
    kind = MoveKind.RAPID if move.kind is MoveKind.RAPID else MoveKind.LINE
    seconds = None if move.seconds is None else 0.0
    return Move(move.line, kind, _at(start, move.start), _at(end, move.start), move.state, move.feed, seconds)


def _crossings(before: _Leg, after: _Leg) -> list[complex]:
    """Where the two offset lines or circles cross."""
    a, b, ahead, onward = before.whole[1], after.whole[0], before.headings[1], after.headings[0]
    if before.centre is None:
        if after.centre is not None:
            return _line_and_circle(a, ahead, after.centre, abs(b - after.centre))
        return [a + ahead * ((b - a) * onward.conjugate()).imag / (ahead * onward.conjugate()).imag]
    radius = abs(a - before.centre)
    if after.centre is None:
        return _line_and_circle(b, onward, before.centre, radius)
    between = after.centre - before.centre
    if abs(between) < _NO_TRAVEL:
        return []
    along = (radius**2 - abs(b - after.centre) ** 2 + abs(between) ** 2) / (2 * abs(between))
    return _line_and_circle(
        before.centre + along * _unit(between), 1j * _unit(between), before.centre, radius
    )


def _line_and_circle(point: complex, heading: complex, centre: complex, radius: float) -> list[complex]:
    local = (centre - point) * heading.conjugate()
    if abs(local.imag) > radius:
        return []
    half = math.sqrt(radius**2 - local.imag**2)
    return [point + heading * (local.real + side * half) for side in (-1, 1)]


def _flat(position: Position) -> complex:
    return complex(position[0], position[1])


def _at(point: complex, position: Position) -> Position:
    return point.real, point.imag, position[2], position[3]


def _unit(vector: complex) -> complex:
    return vector / abs(vector)
