"""Operations to program text, steered only by the post's data."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from camgen.gcode.comments import comment_lines, titled
from camgen.gcode.digits import ANGLE_RESOLUTION, decimal, length_text
from camgen.gcode.drilling import drill
from camgen.gcode.header import Header, header_lines, tool_title
from camgen.gcode.motion import Block, Pen, refuse, rounded_arcs
from camgen.gcode.rotary import Brake, Instruction, Rewind, Table, turns_table
from camgen.gcode.subprograms import Layout, lay_out, repeated, usable_number
from camgen.model.cut import Coolant
from camgen.model.errors import KeyMistake
from camgen.model.keys import Units
from camgen.model.machine import Machine
from camgen.model.post import PLACEHOLDER, Call, Percent, Post
from camgen.model.report import Check, Figure, Report, Severity
from camgen.model.tool import Tool
from camgen.model.toolpath import Cycle, Operation, Pattern, Rapid, Role, Side


@dataclass(frozen=True)
class Posted:
    text: str
    roles: Mapping[int, Role]  # by line, from 1
    report: Report


def write_program(operations: Sequence[Operation], header: Header, post: Post, machine: Machine) -> Posted:
    """Raises KeyMistake for a number that the control cannot take, and CheckFailed for work it cannot do."""
    _check_numbers(operations, header, post)
    table = _table(operations, post)
    instructions = [table.instructions(each.steps) if table else each.steps for each in operations]
    pen = Pen(post, machine, header.units, rounded_arcs(instructions, post, header.units))
    body = _Body(pen, header)
    for number, (operation, steps) in enumerate(zip(operations, instructions, strict=True), 1):
        body.operation(number, operation, steps)
    body.finish([*table.unwound()] if table else [])

    layout = lay_out(pen.blocks, post, header.program_number, header.subprograms)
    frame = [] if post.file.percent is Percent.REFUSED else ["%"]
    digits = post.file.number_digits
    title = [titled(f"O{header.program_number:0{digits}d}", header.part, post)] if digits else []
    head = frame + title + header_lines(header, post, machine, body.lowest, pen.minutes, body.notes(table))
    lines = [*head, *(block.text for block in layout.blocks), *frame]
    text = "\n".join(lines) + "\n"
    roles = {line: block.role for line, block in enumerate(layout.blocks, len(head) + 1) if block.role}
    notices = _notices(pen, header, layout, table)
    return Posted(
        text, roles, _size_report(text, layout.blocks, header, post, machine) + Report(notices=notices)
    )


class _Body:
    """Everything between the header and the subprograms."""

    def __init__(self, pen: Pen, header: Header) -> None:
        self.pen, self.header, self.post = pen, header, pen.post
        self.tool: int | None = None
        self.stage = 1
        self.rpm = 0
        self.coolant = False
        self.brake: bool | None = None
        self.fresh = True  # the operation has not stated its work offset yet
        self.at_home = False
        self.lowest: dict[Tool, float] = {}
        self._template(self.post.blocks.start)
        self._retract()

    def operation(self, number: int, operation: Operation, steps: Sequence[Instruction]) -> None:
        """Each states all that it needs but its tool, so that the operator can start the program there."""
        pen = self.pen
        if operation.stage != self.stage:
            self._stop(operation.stage)
        changing = operation.tool.number != self.tool
        if changing:
            self._halt()
        self._retract()
        pen.write("", comment_lines(f"Operation {number}", operation.name, self.post)[0])
        if changing:
            self._change(operation.tool)
        else:
            pen.write(
                *comment_lines(
                    f"Still T{self.tool}", tool_title(operation.tool, self.header.units), self.post
                )
            )
        self._template(self.post.blocks.smoothing)
        self.rpm = max(1, math.floor(operation.rpm + 1e-6))
        pen.write(f"S{self.rpm} M03")
        pen.forget("XYZA")
        self.fresh, self.brake = True, None
        pen.lowest = self.lowest.get(operation.tool, math.inf)
        self._steps(steps, operation.coolant is Coolant.FLOOD)
        self.lowest[operation.tool] = pen.lowest
        if pen.side is not Side.OFF:
            refuse("toolpath", f"{operation.name} ends with compensation on. This is a fault in the planner.")
        pen.per_minute()

    def finish(self, unwinding: Sequence[Instruction]) -> None:
        self._halt()
        self._steps([step for step in unwinding if not isinstance(step, Rapid)], coolant=False)
        if self.brake is not None:
            self._brake(True)
        self._template(self.post.blocks.park)
        self._template(self.post.blocks.end)

    def notes(self, table: Table | None) -> list[str]:
        notes = [f"D{number} holds wear only, not the radius: start at 0" for number in self.pen.wear_offsets]
        if table:
            notes.append("A+ turns the top of the part towards Y+. Check this before cutting")
        return notes

    def _steps(self, steps: Sequence[Instruction], coolant: bool) -> None:
        pen = self.pen
        for step in steps:
            if isinstance(step, Rapid):
                self._rapid(step, coolant)
            elif isinstance(step, Pattern):
                pen.pattern(step)
            elif isinstance(step, Cycle):
                drill(pen, step)
            elif isinstance(step, Brake):
                self._brake(step.on)
            elif isinstance(step, Rewind):
                self._rewind(step.angle)
            else:
                pen.moves((step,))

    def _rapid(self, step: Rapid, coolant: bool) -> None:
        pen = self.pen
        if not self.at_home:
            pen.rapid(step)
            return
        pen.rapid(step._replace(z=None), f"G90 {self.header.work_offset} " if self.fresh else "")
        if step.z is not None:
            pen.rapid(Rapid(z=step.z), f"G43 H{self.tool} " if self.post.tools.length_offsets else "")
            self._coolant(coolant, restate=self.fresh)
            self.at_home = self.fresh = False

    def _stop(self, stage: int) -> None:
        self._halt()
        self._template(self.post.blocks.park)
        stops = self.header.stops
        instruction = stops[stage - 2] if 0 <= stage - 2 < len(stops) else "change the workholding"
        self.pen.write("", *comment_lines(f"Stage {stage}", instruction, self.post, "M00"))
        self.stage = stage

    def _change(self, tool: Tool) -> None:
        post, title = self.post, tool_title(tool, self.header.units)
        if not post.tools.changer:
            set_z = "" if post.tools.length_offsets else ", and set Z again"
            title = f"fit T{tool.number}, {title}{set_z}"
        lines = self._filled(post.blocks.tool_change, tool=str(tool.number))
        for template, line in zip(post.blocks.tool_change, lines, strict=True):
            if "T{tool}" not in template or "(" in line:
                self.pen.write(line)
            elif post.tools.changer:
                self.pen.write(titled(line, title, post))
            else:
                self.pen.write(*comment_lines("Tool", title, post, line))
        self.pen.minutes += self.pen.machine.tool_change_seconds / 60
        self.tool = self.pen.offset = tool.number

    def _halt(self) -> None:
        self._coolant(False)
        self._retract()
        if self.rpm:
            self.pen.write("M05")
            self.rpm = 0

    def _retract(self) -> None:
        if not self.at_home:
            self._template(self.post.blocks.retract)
            self.pen.forget("Z")
            self.pen.minutes += 2 * self.pen.machine.way_home / self.pen.machine.rapid_feed  # and back
            self.at_home = True

    def _rewind(self, angle: float) -> None:
        assert self.post.rotary
        self.pen.per_minute()
        self._retract()
        self._template(self.post.rotary.rewind, angle=decimal(round(angle / ANGLE_RESOLUTION), 3))
        self.pen.forget("A")

    def _coolant(self, on: bool, restate: bool = False) -> None:
        if on != self.coolant or (on and restate):
            words = self.post.words
            self.pen.write(f"M{(words.coolant_on if on else words.coolant_off)[0]:02d}")
            self.coolant = on

    def _brake(self, on: bool) -> None:
        assert self.post.rotary
        code = self.post.rotary.brake_on if on else self.post.rotary.brake_off
        if code is not None and on != self.brake:
            self.pen.write(f"M{code:02d} (A BRAKE {'ON' if on else 'OFF'})")
            self.brake = on

    def _template(self, lines: Sequence[str], **values: str) -> None:
        self.pen.write(*self._filled(lines, **values))
        self.pen.forget("")

    def _filled(self, lines: Sequence[str], **values: str) -> list[str]:
        units, blocks = self.header.units, self.post.blocks
        values["units"] = "G20" if units is Units.INCH else "G21"
        values["home_z"] = length_text(blocks.home_z, units)
        values["blend"] = length_text(max(blocks.blend, units.resolution), units)
        return [PLACEHOLDER.sub(lambda match: values[match[1]], line) for line in lines]


def _check_numbers(operations: Sequence[Operation], header: Header, post: Post) -> None:
    if not any(operation.steps for operation in operations):
        refuse("toolpath", "there is nothing to cut: the stock is the part already. Check the stock's size.")
    file = post.file
    if file.number_digits and not usable_number(header.program_number, file):
        reserved = " and outside {} to {}".format(*file.reserved_numbers) if file.reserved_numbers else ""
        limits = f"from 1 to {10**file.number_digits - 1}{reserved}"
        raise KeyMistake(
            "machine.program_number", f"{post.name} cannot take {header.program_number}. Give one {limits}."
        )
    if header.work_offset not in (f"G{code}" for code in range(54, 60)):
        raise KeyMistake("machine.work_offset", f"{header.work_offset} must be from G54 to G59.")
    for tool in (operation.tool for operation in operations):
        if not 0 < tool.number <= post.tools.highest_number:
            problem = (
                f"{post.name} cannot take {tool.number}. Give one from 1 to {post.tools.highest_number}."
            )
            raise KeyMistake(f"tools.{tool.name}.number", problem)


def _table(operations: Sequence[Operation], post: Post) -> Table | None:
    if not any(turns_table(operation.steps) for operation in operations):
        return None
    if post.rotary is None:
        refuse(
            "rotary",
            f"this part needs an A axis, and the {post.name} post has none. Set machine.post to one with a "
            '[rotary] table, such as "haas", or make the part in pieces on three axes.',
        )
    return Table(post.rotary)


def _notices(pen: Pen, header: Header, layout: Layout, table: Table | None) -> tuple[str, ...]:
    notices = []
    call = pen.post.subprograms.call
    if header.subprograms and call is Call.NONE and repeated(pen.blocks):
        notices.append(f"{pen.post.name} has no subprograms, so repeated levels are written out.")
    if layout.numbers and call is Call.M98 and pen.post.file.number_digits:
        span = f"O{layout.numbers[0]}" + (f" to O{layout.numbers[-1]}" if layout.numbers[1:] else "")
        notices.append(f"The file also holds subprograms {span}: these numbers must be free on the control.")
    if table and table.interruptions:
        notices.append(
            f"A would pass {table.largest:g}°, so the cutter lifts out in mid-cut to drop whole turns "
            f"({table.interruptions} in all). Raise rotary.largest_angle in the post if the control allows."
        )
    return tuple(notices)


def _size_report(text: str, blocks: Sequence[Block], header: Header, post: Post, machine: Machine) -> Report:
    count = sum(1 for block in blocks if block.text[:1] not in ("", "("))
    figures = (
        Figure("blocks", count, "", "Blocks"),
        Figure("program_bytes", len(text), "", "Program size, bytes"),
    )
    limit = machine.memory_bytes
    if limit is None:
        return Report(figures)
    message = f"the program takes {len(text):,} bytes, and the control of the {machine.name} holds {limit:,}."
    if len(text) > limit:
        could_call = not header.subprograms and post.subprograms.call is not Call.NONE
        message += " Set cut.subprograms = true, or run" if could_call else " Run"
        message += " it from a drive or by drip feed."
    return Report(figures, (Check("memory", len(text) <= limit, len(text), limit, message, Severity.ADVICE),))
