"""A program's operations and stops, from its moves as they were read back."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from camgen.export.trace import Trace
from camgen.geometry.vectors import Floats, Ints
from camgen.model.move import MoveKind, Program
from camgen.model.toolpath import Role

_FED = (MoveKind.LINE, MoveKind.ARC)


@dataclass(frozen=True)
class Operation:
    name: str
    line: int  # of its first move
    tool: int | None
    rpm: float
    feeds: tuple[float, float]  # least and greatest, of the tip over the part; links through air are left out
    coolant: bool
    seconds: float
    stops: tuple[tuple[int, str], ...]  # each M00 and M01 in or after it: its line, and what to do there


def operation_numbers(program: Program) -> Ints:
    """For each move. Once an operation has cut, a new heading, tool or stage starts the next."""
    numbers, number, cut_under = [], 0, None
    for move in program.moves:
        marks = (move.state.operation, move.state.tool, move.state.stage)
        if cut_under and marks != cut_under and move.kind is not MoveKind.STOP:
            number, cut_under = number + 1, None
        if move.kind in _FED:
            cut_under = marks
        numbers.append(number)
    # The way home after the last cut is no operation of its own.
    return np.minimum(np.array(numbers, dtype=np.intp), number if cut_under else max(number - 1, 0))


def operations(
    program: Program, numbers: Ints, trace: Trace, seconds: Floats, tasks: Sequence[str]
) -> list[Operation]:
    """`tasks` says what the operator does before stage 2, 3, ..."""
    moves = program.moves
    lengths = np.bincount(trace.moves, np.linalg.norm(trace.ends - trace.starts, axis=1), len(moves))
    found = []
    for rows in np.split(np.arange(len(moves)), np.flatnonzero(np.diff(numbers)) + 1) if moves else ():
        fed = [row for row in rows.tolist() if moves[row].kind in _FED]
        state = moves[fed[0] if fed else rows[-1]].state
        cutting = [row for row in fed if program.roles.get(moves[row].line) is not Role.LINK]
        # Under inverse time the program gives no feed, only each move's time.
        feeds = [
            60 * lengths[row] / time if (time := moves[row].seconds) else moves[row].feed for row in cutting
        ]
        found.append(
            Operation(
                name=state.operation.capitalize(),
                line=moves[rows[0]].line,
                tool=state.tool,
                rpm=max((abs(moves[row].state.rpm) for row in fed), default=0.0),
                feeds=(min(feeds, default=0.0), max(feeds, default=0.0)),
                coolant=state.coolant,
                seconds=float(seconds[rows].sum()),
                stops=tuple(
                    (moves[row].line, _task(program, row, tasks))
                    for row in rows
                    if moves[row].kind is MoveKind.STOP
                ),
            )
        )
    return found


def _task(program: Program, stop: int, tasks: Sequence[str]) -> str:
    stages = [move.state.stage for move in program.moves[max(stop - 1, 0) : stop + 2]]
    changes = stages[0] < stages[-1] <= len(tasks) + 1
    return tasks[stages[-1] - 2] if changes else "The program waits for Cycle Start."
