"""Small plans and small programs for the tests of the writer and the reader."""

import math
from functools import cache

from camgen.gcode.header import Header
from camgen.gcode.reader import read_program
from camgen.gcode.writer import write_program
from camgen.job.posts import load_machine, load_post
from camgen.model.cut import Coolant
from camgen.model.keys import Units
from camgen.model.move import MoveKind
from camgen.model.tool import ToolKind, standard_tool
from camgen.model.toolpath import Arc, Line, Operation, Rapid, Role

POSTS = ("haas", "fanuc", "linuxcnc", "grbl")
MILL = standard_tool("mill", 1, ToolKind.FLAT, 8)
DRILL = standard_tool("drill", 2, ToolKind.DRILL, 6)
BODY_LINE = 7  # the line of a framed program at which its body starts

post_named = cache(load_post)
machine_named = cache(load_machine)


def line(x=None, y=None, z=None, feed=300, role=Role.ROUGH, **more):
    return Line(x, y, z, feed, role, **more)


def arc(centre, radius, end_angle, clockwise=False, z=None, role=Role.FINISH):
    x, y = centre[0] + radius * math.cos(end_angle), centre[1] + radius * math.sin(end_angle)
    return Arc(x, y, z, centre, clockwise, 300, role)


def operation(*steps, start=(0, 0), name="Cut", tool=MILL, stage=1, rpm=2000, a=None, clear=10):
    """The steps, between an approach to `start` and a retract."""
    steps = (Rapid(*start, a=a), Rapid(z=clear), *steps, Rapid(z=clear))
    return Operation(name, tool, rpm, 300, Coolant.FLOOD, steps, stage)


def write(operations, post="haas", machine=None, **header):
    post = post_named(post) if isinstance(post, str) else post
    header = {"part": "Disc", "stock": "steel, dia 96 x 8 mm", "work_zero": "centre of the top"} | header
    return write_program(operations, Header(**header), post, machine or machine_named(post.machine))


def read(text, post="haas", units=Units.MM, radii=None, **options):
    post = post_named(post) if isinstance(post, str) else post
    return read_program(text, post, units=units, radii=radii, **options)


def framed(body, post="haas", units="G21", after=""):
    """A good program round the body, which starts at X0 Y0 Z5 with the spindle on and F100."""
    opening = ["%", "O1001", f"{units} G90 G17", "T1 M06", "S1000 M03 G00 X0. Y0.", "G43 H1 Z5. F100."]
    if post == "grbl":
        opening = ["", "", f"{units} G90 G17", "T1", "S1000 M03 G00 X0. Y0.", "Z5. F100."]
    return "\n".join([*opening, body, "M30", *[after] * bool(after), opening[0]]) + "\n"


def body_moves(body, post="haas", after="", **options):
    program = read(framed(body, post, after=after), post, **options)
    assert failures(program) == []
    return [move for move in program.moves if move.line >= BODY_LINE]


def failures(program):
    return [(check.name, check.line, check.message) for check in program.checks if not check.ok]


def cuts(program):
    return [move for move in program.moves if move.kind in (MoveKind.LINE, MoveKind.ARC)]
