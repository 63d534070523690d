"""The offsets that a program switches on: work, tool length and cutter radius."""

import math
from collections.abc import Mapping

from camgen.gcode.compensation import offset_stretch, travels
from camgen.gcode.control import Control
from camgen.model.errors import CannotJudge
from camgen.model.move import MoveKind, Plane

DEFAULT_WORK_OFFSET = 54  # in force when a control starts


class Offsets:
    def __init__(
        self, control: Control, radii: Mapping[int, float] | None, expected_work: int | None
    ) -> None:
        self.control, self.radii, self.expected_work = control, radii, expected_work
        self.work: int | None = None
        self.length: int | None = None  # the H in force
        self.register: int | None = None  # the last D
        self.side = 40
        self.radius = 0.0  # positive to the left
        self.stretch = 0  # index of the first move under compensation
        self.exit: int | None = None  # index of the first move after G40, until the tool has left the wall
        self.check_length()

    def choose_work(self, line: int, code: int) -> None:
        if self.work is None and any(
            math.isfinite(value) for move in self.control.moves for value in move.end
        ):
            self.work = DEFAULT_WORK_OFFSET
        if self.work not in (None, code):
            raise CannotJudge(
                line,
                f"G{code} follows moves in G{self.work}, and how far apart they are is not known. Use one.",
            )
        if self.expected_work not in (None, code):
            message = (
                f"the program works in G{code}, and machine.work_offset is {self.expected_work}. "
                f"See that G{code} is set on the part, or change one of them."
            )
            self.control.faults.advise("work_offset", line, message)
        self.work = code

    def choose_length(self, line: int, code: int, register: float | None) -> None:
        if code == 43 and register is None and self.control.post.tools.needs_h:
            self.control.faults.word(line, "G43 needs an H number. Add the tool's.")
        tool = self.control.state.tool
        self.length = None if code == 49 else tool if register is None else int(register)
        self.check_length()

    def check_length(self) -> None:
        control, tool = self.control, self.control.state.tool
        remedy = f"Give G43 H{tool or 'n'} first."
        control.offset_fault = ""
        if control.post.tools.length_offsets and not self.length:
            control.offset_fault = f"the tool moves with no length offset, so its tip is not at Z. {remedy}"
        elif control.post.tools.length_offsets and tool not in (None, self.length):
            control.offset_fault = f"T{tool} moves with the length offset H{self.length}. {remedy}"

    def choose_side(self, line: int, code: int | None, register: float | None) -> None:
        """G40, G41, G42 or a D word."""
        changed = register is not None and register != self.register
        if register is not None:
            self.register = int(register)
        if code == 40:
            self.cancel()
        elif self.side != 40 and (changed or code not in (None, self.side)):
            raise CannotJudge(line, "controls differ on a new side or D under compensation. Give G40 first.")
        elif self.side == 40 and code is not None:
            self._begin(line, code)

    def _begin(self, line: int, code: int) -> None:
        control = self.control
        self.settle()
        if control.plane is not Plane.XY or not math.isfinite(control.place[0] + control.place[1]):
            raise CannotJudge(line, "compensation is read only under G17, from a known X and Y.")
        if self.exit is not None and self.radius:
            raise CannotJudge(
                line, "compensation starts again before a move in X or Y has ended it. Add one."
            )
        if self.register is None:
            raise CannotJudge(line, f"G{code} has no D number. Add the tool's.")
        try:
            radius = self.radii[self.register] if self.radii is not None and self.register else 0.0
        except KeyError:
            reason = f"the value of D{self.register} is not known. Use the number of a tool of the job."
            raise CannotJudge(line, reason) from None
        if (tool := control.state.tool) not in (None, self.register):
            message = f"T{tool} is compensated by D{self.register}, which is not its own. Give D{tool}."
            control.faults.advise("radius_offset", line, message)
        self.side, self.radius = code, radius if code == 41 else -radius
        self.stretch, self.exit = len(control.moves), None

    def cancel(self) -> None:
        control = self.control
        if self.side == 40:
            return
        moves = control.moves
        moves[self.stretch :] = offset_stretch(
            moves[self.stretch :], self.radius, control.post.compensation, control.faults
        )
        self.side = 40
        if len(moves) > self.stretch:
            self.exit = len(moves)

    def settle(self) -> None:
        """After each block: the first moves after G40 start where the tool really is."""
        moves = self.control.moves
        while self.exit is not None and self.exit < len(moves):
            move, place = moves[self.exit], moves[self.exit - 1].end
            if move.kind is MoveKind.ARC:
                self.control.faults.arc(move.line, "compensation ends on an arc. End it on a straight move.")
                self.exit = None
            elif move.kind in (MoveKind.RAPID, MoveKind.LINE):
                moves[self.exit] = move = move._replace(start=place)
                self.exit = self.exit + 1 if not travels(move) and not self.radius else None
            else:
                moves[self.exit] = move._replace(start=place, end=place)
                self.exit += 1
