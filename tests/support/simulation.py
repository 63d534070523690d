"""Simple parts, set-ups and hand-written programs for the tests of the simulation."""

import re
from dataclasses import replace

from camgen.geometry.contour import circle, rectangle
from camgen.geometry.profile import disc, exact
from camgen.model.cut import Cut
from camgen.model.part import FlatPart, Outline
from camgen.model.setup import Material, Setup, Stock, Workholding
from camgen.model.solid import Prism
from camgen.model.tool import ToolKind, standard_tool
from camgen.verify.flat import verify_flat
from tests.support.posting import machine_named, read

MILL = standard_tool("mill", 1, ToolKind.FLAT, 10)
DRILL = standard_tool("drill", 2, ToolKind.DRILL, 6)
SPOT = standard_tool("spot", 3, ToolKind.SPOT, 10)
BALL = standard_tool("ball", 4, ToolKind.BALL, 6)
CHAMFER = standard_tool("chamfer", 5, ToolKind.CHAMFER, 10)
REAMER = standard_tool("reamer", 6, ToolKind.REAMER, 6.2)
TOOLS = (MILL, DRILL, SPOT, BALL, CHAMFER, REAMER)
NUT = Workholding("nut", "workholding.arbor.nut_diameter", Prism(circle(8), 0, 10), grips=True)
JAW = Workholding("jaw", "workholding.vice", Prism(rectangle(100, 20, (0, 40)), -30, -6), grips=True)
MARK = "(HERE)"


def mounted(blank, *workholding, tools=TOOLS, tabs=(), **cut):
    stock = Stock(blank, Material.STEEL, "blank")
    return Setup(stock, workholding, tools, Cut(**cut), machine_named("tm-1"), tabs=tabs)


def round_job(*workholding, **options):
    """A disc of radius 20, 8 thick, from a blank of radius 22 under a nut."""
    part = FlatPart("disc", 8, Outline(disc(20)))
    return part, mounted(Prism(circle(22), -8, 0), *(workholding or [NUT]), **options)


def block_job(holes=(), pockets=(), workholding=(JAW,), top=0.0, min_bridge=0.0, **options):
    """A block 80 by 60 by 10 whose outline is the blank's, gripped at the back."""
    part = FlatPart("block", 10 + top, Outline(exact(rectangle(80, 60))), holes, pockets, top, min_bridge)
    return part, mounted(Prism(rectangle(80, 60), -10, 0), *workholding, **options)


def lap(z, radius=25):
    """Once round the disc, entering and leaving at X35."""
    return f"G00 X35 Y0\nZ{z}\nG01 X{radius}\nG02 I-{radius} J0\nG01 X35\nG00 Z20\n"


def call(tool):
    return f"G53 G00 Z0\nT{tool.number} M06\nS1000 M03 G00 X0 Y0\nG43 H{tool.number} Z20 F100\n"


def program(body, tool=MILL):
    """Frames the body for a HAAS, and gives every whole number its point."""
    text = f"%\nO1001\nG21 G90 G17\n{call(tool)}{body.strip()}\nG53 G00 Z0\nM30\n%\n"
    return re.sub(r"([XYZAIJKRQF]-?\d+)(?![\d.])", r"\1.", text)


class Outcome:
    """A verdict, with its checks by name and the line that the test has marked."""

    def __init__(self, text, job, post="haas", verify=verify_flat):
        self.verdict = verify(read(text, post), *job)
        self.checks = {check.name: check for check in self.verdict.report.checks}
        self.figures = self.verdict.report.values
        self.failed = {check.name for check in self.verdict.report.errors}
        self.marked = next((k for k, line in enumerate(text.splitlines(), 1) if MARK in line), None)

    def fault(self, name):
        """The check, which must have failed at the marked line."""
        check = self.checks[name]
        assert not check.ok, self.failed
        assert check.line == self.marked, check
        return check


def simulate(body, job, tool=MILL):
    return Outcome(program(body, tool), job)


def with_tool(job, **changes):
    part, setup = job
    return part, replace(setup, tools=(replace(setup.tools[0], **changes), *setup.tools[1:]))
