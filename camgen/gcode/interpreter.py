"""Acts on one block at a time, in the order in which a control takes a block's words."""

import math

from camgen.gcode.blocks import Path, Words
from camgen.gcode.comments import OPERATION_MARKER, STAGE_MARKER
from camgen.gcode.control import Control
from camgen.gcode.cycles import Cycles
from camgen.gcode.digits import ANGLE_RESOLUTION
from camgen.gcode.offsets import Offsets
from camgen.model.errors import CannotJudge
from camgen.model.keys import Units
from camgen.model.move import HOME, Move, MoveKind, Plane
from camgen.model.post import BareNumber, Dwell

NEAR_HOME = 5.0  # mm below the post's home_z in which a G53 move still counts as going home

_PLANES = {17: Plane.XY, 18: Plane.ZX, 19: Plane.YZ}
_ALWAYS = frozenset("NOFSTD")


class Interpreter:
    def __init__(self, control: Control, units: Units | None, offsets: Offsets, blocks: list[Words]) -> None:
        self.control, self.post, self.faults = control, control.post, control.faults
        self.setting = units  # None: whatever the program says
        self.offsets, self.cycles = offsets, Cycles(control)
        self.speed = 0.0
        self.direction = 0
        self.selected: int | None = None  # the last T word
        self.staged = any(0 in block.m and STAGE_MARKER.match(block.comment) for block in blocks)
        self.headed = any(OPERATION_MARKER.match(block.comment) for block in blocks)
        self.careful = False  # whether even a block that only moves must go through `act`

    def act(self, line: int, block: Path | Words) -> None:
        if isinstance(block, Path):
            given = {
                letter: value for letter, value in zip("XYZAIJF", block[1:], strict=True) if value is not None
            }
            block = Words({} if block.motion is None else {"motion": block.motion}, (), given)
        self._check_words(line, block)
        self._heading(block)
        self._modes(line, block)
        values = self._numbers(line, block)
        self._before_motion(line, block)
        self._motion(line, block, values)
        self.offsets.settle()
        self._after_motion(line, block)
        control = self.control
        self.careful = (control.motion or 0) > 3 or self.offsets.exit is not None or self._awaits_tool()

    def _motion_mode(self, block: Words) -> int | None:
        cancelled = "cancel" in block.g and (self.control.motion or 0) > 3
        return block.g.get("motion", None if cancelled else self.control.motion)

    def _check_words(self, line: int, block: Words) -> None:
        """Every word must have a code that takes it."""
        once, motion = block.g.get("once"), self._motion_mode(block) or 0
        taken = "XYZA"
        if once == 4:
            taken = "PX" if self.post.words.dwell_x else "P"
        elif once is None and motion > 1:
            taken += "IJKR" if motion < 4 else f"RQP{self.post.cycles.repeat_word}"
        taken += "H" if block.g.get("length") == 43 else ""
        taken += "PL" if block.calls else ""
        for letter in block.values:
            if letter not in taken and letter not in _ALWAYS:
                raise CannotJudge(line, f"no code that is read takes {letter} here. Correct or remove it.")
        for letter in "THD":
            if block.values.get(letter, 0) > (most := self.post.tools.highest_number):
                self.faults.word(line, f"{self.post.name} takes {letter} up to {most}. Renumber it.")
        homing = once in (28, 53, 92) or 6 in block.m
        if self.offsets.side != 40 and block.g.get("side") != 40:
            if homing or motion > 3 or block.g.get("plane", 17) != 17:
                raise CannotJudge(line, "this block is not read under compensation. Give G40 first.")
            if {0, 1, 2, 30} & set(block.m) and self.post.compensation.off_before_stop:
                self.faults.word(line, "the program stops under compensation. Give G40 and a move first.")
        elif block.g.get("side", 40) != 40 and (homing or motion > 3):
            raise CannotJudge(line, "compensation cannot start in this block. Start it on a straight move.")
        if motion > 3 and 6 in block.m:
            self.faults.word(line, "the tool is changed during a canned cycle. Give G80 first.")

    def _heading(self, block: Words) -> None:
        """Our own headings where the program has any, else every comment that stands alone."""
        if block.comment and not (block.g or block.m or block.values.keys() - {"N"}):
            marker = OPERATION_MARKER.match(block.comment)
            if marker or not self.headed:
                self.control.state = self.control.state._replace(
                    operation=marker[1] if marker else block.comment
                )

    def _modes(self, line: int, block: Words) -> None:
        control, g = self.control, block.g
        if "units" in g:
            self._units(line, Units.INCH if g["units"] == 20 else Units.MM)
        if "feed" in g and control.inverse != (g["feed"] == 93):
            control.inverse, control.feed = g["feed"] == 93, 0.0
        if "plane" in g:
            control.plane = _PLANES[g["plane"]]
        if "distance" in g:
            control.incremental = g["distance"] == 91
        if "return" in g:
            self.cycles.to_r_plane = g["return"] == 99
        if "offset" in g:
            self.offsets.choose_work(line, g["offset"])
        motion = self._motion_mode(block)
        if (motion or 0) > 3 and ((control.motion or 0) <= 3 or "cancel" in g):
            self.cycles.begin()
        control.motion = motion

    def _units(self, line: int, units: Units) -> None:
        if not self.post.words.switches_units:
            self.setting = self.setting or units
            if units is not self.setting:
                self.faults.word(
                    line,
                    f"the program is in {units} and the control is set to {self.setting}; {self.post.name} "
                    f'does not switch. Set the control and the job\'s machine.units to "{units}".',
                )
        self.control.set_units(units)

    def _numbers(self, line: int, block: Words) -> dict[str, float]:
        """The block's values in the program's units, whether or not they have a point."""
        values, words, units = dict(block.values), self.post.words, self.control.units
        counts = self.post.cycles.repeat_word if (self.control.motion or 0) > 3 else ""
        for letter in set(block.bare) & set("XYZAIJKRQF") & values.keys() - {counts}:
            if (
                values[letter]
                and (words.bare_feed if letter == "F" else words.bare_length) is BareNumber.INCREMENTS
            ):
                values[letter] *= ANGLE_RESOLUTION if letter == "A" else units.resolution / units.scale
                message = f"a number with no point counts in last digits on {self.post.name}. Add the point."
                self.faults.advise("decimal_points", line, message)
        return values

    def _before_motion(self, line: int, block: Words) -> None:
        control, values = self.control, block.values
        self.speed = values.get("S", self.speed)
        if "T" in values:
            self.selected = int(values["T"])
        if 6 in block.m:
            self._change_tool(line)
        for code, direction in ((3, 1), (4, -1)):
            if code in block.m:
                self.direction = direction
        if "S" in values or block.m:
            coolant = control.state.coolant or any(code in self.post.words.coolant_on for code in block.m)
            control.state = control.state._replace(rpm=self.direction * self.speed + 0.0, coolant=coolant)
        if "length" in block.g:
            self.offsets.choose_length(line, block.g["length"], values.get("H"))
        if "side" in block.g or "D" in values:
            self.offsets.choose_side(line, block.g.get("side"), values.get("D"))

    def _motion(self, line: int, block: Words, values: dict[str, float]) -> None:
        control, once = self.control, block.g.get("once")
        x, y, z, a, i, j, k, r, f = map(values.get, "XYZAIJKRF")
        if f is not None and not control.inverse:
            control.feed = f * control.scale
        first = len(control.moves)
        if once == 4:
            control.stand(line, MoveKind.DWELL, x if x is not None else self._dwell(line, block) or 0.0)
        elif once == 92:
            self._rename(line, values)
        elif once is not None:
            self._go_home(line, once, values)
        elif (control.motion or 0) <= 3:
            control.follow(line, Path(None, x, y, z, a, i, j, f), k, r)
        elif "motion" in block.g or values.keys() & set("XYZAR"):
            self._cycle(line, block, values)
        if self._awaits_tool() and any(move.kind is not MoveKind.RAPID for move in control.moves[first:]):
            raise CannotJudge(line, f"T{self.selected} is asked for, but no M00 lets it be fitted. Add one.")

    def _cycle(self, line: int, block: Words, values: dict[str, float]) -> None:
        if block.calls:
            raise CannotJudge(line, "a hole and a call share this block. Give each its own.")
        if self.control.inverse:
            self.faults.word(line, "a canned cycle cannot run under G93. Give G94 and an F first.")
        self.cycles.run(line, values, self._dwell(line, block), self.speed)

    def _dwell(self, line: int, block: Words) -> float | None:
        if "P" not in block.values:
            return None
        unit, bare = self.post.words.dwell, "P" in block.bare
        if unit is Dwell.MILLISECONDS and not bare:
            self.faults.word(line, f"{self.post.name} takes P in whole milliseconds. Remove the point.")
        return block.values["P"] / (1000 if bare and unit is not Dwell.SECONDS else 1)

    def _go_home(self, line: int, code: int, values: dict[str, float]) -> None:
        """G28 and G53. How far the machine's zero is from the part is not known, only that it is above it."""
        control = self.control
        axes = [axis for axis in "XYZA" if axis in values] or (list("XYZA") if code == 28 else [])
        if code == 28:
            between = control.target(line, *map(values.get, "XYZA"))
            if any(values.get(axis) or (axis in values and not control.incremental) for axis in axes):
                control.rapid(line, between)
        elif control.incremental or (control.motion or 0) > 1:
            raise CannotJudge(line, "G53 is read only under G90, with G00 or G01.")
        elif values.get("Z", math.inf) * control.scale < self.post.blocks.home_z - NEAR_HOME:
            raise CannotJudge(line, "how high this machine Z is above the part is not known. Use G53 Z0.")
        if set(axes) - {"Z"} and math.isfinite(control.place[2]):
            raise CannotJudge(line, "the path to a machine position is not known. Take Z home first, alone.")
        x, y, z, a = (
            math.nan if axis in axes else old for axis, old in zip("XYZA", control.place, strict=True)
        )
        if axes:
            control.rapid(line, (x, y, HOME if "Z" in axes else z, a))

    def _rename(self, line: int, values: dict[str, float]) -> None:
        x, y, z, old = self.control.place
        new = values.get("A", math.nan)
        if values.keys() & set("XYZ") or not abs(math.remainder(new - old, 360)) < 1.5 * ANGLE_RESOLUTION:
            raise CannotJudge(line, "G92 is read only where it drops whole turns from A. Use a work offset.")
        self.control.place = (x, y, z, new)

    def _after_motion(self, line: int, block: Words) -> None:
        control, rotary = self.control, self.post.rotary
        if 5 in block.m:
            self.direction, control.state = 0, control.state._replace(rpm=0.0)
        if any(code in self.post.words.coolant_off for code in block.m):
            control.state = control.state._replace(coolant=False)
        if rotary and (rotary.brake_on in block.m or rotary.brake_off in block.m):
            control.braked = rotary.brake_on in block.m
        if 0 in block.m or 1 in block.m:
            self._stop(line, block)
        elif self.selected is not None and control.state.tool is None and not self.post.tools.changer:
            control.state = control.state._replace(tool=self.selected)  # fitted before the start

    def _stop(self, line: int, block: Words) -> None:
        control = self.control
        if self.post.words.stop_halts_spindle:
            self.direction, control.state = 0, control.state._replace(rpm=0.0, coolant=False)
        changing = 0 in block.m and self._awaits_tool()
        if changing:
            self._change_tool(line)
        marker = STAGE_MARKER.match(block.comment) if 0 in block.m else None
        if marker or (0 in block.m and not changing and not self.staged):
            control.state = control.state._replace(
                stage=int(marker[1]) if marker else control.state.stage + 1
            )
        if marker or not changing:
            control.stand(line, MoveKind.STOP)

    def _awaits_tool(self) -> bool:
        return not self.post.tools.changer and self.selected not in (None, self.control.state.tool)

    def _change_tool(self, line: int) -> None:
        control, tools = self.control, self.post.tools
        if self.selected is None:
            raise CannotJudge(line, "M06 comes with no T number. Add one.")
        if tools.changer:
            coolant = control.state.coolant and not self.post.words.stop_halts_spindle
            self.direction, control.state = 0, control.state._replace(rpm=0.0, coolant=coolant)
        if tools.change_retracts:
            control.lift(line, HOME)
        start = control.place
        control.place = (math.nan, math.nan, HOME if start[2] == HOME else math.nan, start[3])
        control.state = control.state._replace(tool=self.selected)
        control.moves.append(Move(line, MoveKind.TOOL_CHANGE, start, control.place, control.state))
        self.offsets.exit = None
        self.offsets.check_length()
