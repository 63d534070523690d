"""Works canned cycles out into their moves."""

import math
from collections.abc import Mapping

from camgen.gcode.control import Control
from camgen.gcode.drilling import peck_depths
from camgen.model.errors import CannotJudge
from camgen.model.move import MoveKind, Plane

MOST_MOVES = 1_000_000

_PECKING = (73, 83)
_DWELLING = (74, 82, 84, 86, 89)
_TAPPING = {84: 1, 74: -1}  # the spindle's direction on the way in


class Cycles:
    """The words that a cycle keeps from one hole to the next."""

    def __init__(self, control: Control) -> None:
        self.control = control
        self.to_r_plane = False  # G99
        self.initial = math.nan  # Z when the first cycle began
        self.words: dict[str, float] = {}  # Z, R and Q in mm, P in seconds

    def begin(self) -> None:
        self.initial, self.words = self.control.place[2], {}

    def run(self, line: int, values: Mapping[str, float], dwell: float | None, speed: float) -> None:
        """One block under a cycle; `speed` is the S in force."""
        control = self.control
        self.words |= {letter: values[letter] * control.scale for letter in "ZRQ" if letter in values}
        if dwell is not None:
            self.words["P"] = dwell
        top, bottom = self._levels(line)
        repeats = values.get(control.post.cycles.repeat_word, 1.0)
        if repeats < 0 or not repeats.is_integer():
            raise CannotJudge(line, f"a cycle cannot be repeated {repeats:g} times. Give a whole number.")
        pecks = (top - bottom) / self.words["Q"] if control.motion in _PECKING else 0
        if len(control.moves) + max(1, repeats) * (3 * pecks + 6) > MOST_MOVES:
            raise CannotJudge(line, f"with its pecks and repeats the program passes {MOST_MOVES:,} moves.")
        control.state = control.state._replace(cycle=control.motion)
        for _ in range(int(repeats)):
            if control.post.cycles.rises_first and control.place[2] < top:
                control.lift(line, top)
            control.rapid(line, control.target(line, values.get("X"), values.get("Y"), None, values.get("A")))
            control.lift(line, top)
            self._hole(line, top, bottom, speed)
            control.lift(line, self._clear(top))
        control.state = control.state._replace(cycle=None)

    def _clear(self, top: float) -> float:
        return top if self.to_r_plane else max(self.initial, top)

    def _levels(self, line: int) -> tuple[float, float]:
        control, words = self.control, self.words
        if control.plane is not Plane.XY:
            raise CannotJudge(line, "cycles are read only in the XY plane. Give G17 first.")
        if "Z" not in words or "R" not in words:
            raise CannotJudge(line, f"G{control.motion} needs Z and R. Add them.")
        if control.motion in _PECKING and words.get("Q", 0) <= 0:
            raise CannotJudge(line, f"G{control.motion} needs a Q above zero. Add it.")
        top = words["R"] + (self.initial if control.incremental else 0)
        bottom = words["Z"] + (top if control.incremental else 0)
        if not math.isfinite(top) or (math.isnan(self.initial) and not self.to_r_plane):
            raise CannotJudge(line, "the cycle starts from an unknown height. Go to a Z with G00 first.")
        if bottom > top:
            raise CannotJudge(line, "the cycle's Z is above its R plane. Correct one of them.")
        return top, bottom

    def _hole(self, line: int, top: float, bottom: float, speed: float) -> None:
        control, code = self.control, self.control.motion
        if code in _TAPPING and control.post.cycles.tap_starts_spindle:
            control.state = control.state._replace(rpm=_TAPPING[code] * speed)
        for depth in peck_depths(top, bottom, self.words["Q"])[:-1] if code in _PECKING else ():
            control.plunge(line, depth)
            if code == 83:
                control.lift(line, top)
            control.lift(line, depth + control.post.cycles.peck_gap)
        control.plunge(line, bottom)
        if code in _DWELLING and self.words.get("P"):
            control.stand(line, MoveKind.DWELL, self.words["P"])
        turning = control.state
        if code in _TAPPING:
            control.state = turning._replace(rpm=-turning.rpm)
        if code in (*_TAPPING, 85, 89):
            clear = code in control.post.cycles.feed_clear
            control.plunge(line, self._clear(top) if clear else top)
        elif code == 86:
            control.state = turning._replace(rpm=0.0)
            control.lift(line, self._clear(top))
        control.state = turning
