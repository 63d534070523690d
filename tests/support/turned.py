"""Small turned parts, set-ups and hand-written programs for the tests of the simulation in 3D."""

import math
from dataclasses import replace

import numpy as np

from camgen.geometry.carrier import Carrier
from camgen.geometry.space_curves import Meridian, Sine
from camgen.model.groove import End, Groove
from camgen.model.radial_hole import RadialHole
from camgen.model.setup import Workholding
from camgen.model.solid import Axis, Revolved
from camgen.model.tool import ToolKind, standard_tool
from camgen.model.turned import TurnedPart, tube
from camgen.verify.turned import verify_turned
from tests.support.simulation import Outcome, mounted, program

MILL = standard_tool("mill", 1, ToolKind.FLAT, 6)
BALL = standard_tool("ball", 2, ToolKind.BALL, 6)
DRILL = standard_tool("drill", 3, ToolKind.DRILL, 4)
SMALL_MILL = standard_tool("small", 4, ToolKind.FLAT, 3)
SMALL_BALL = standard_tool("fine", 5, ToolKind.BALL, 2)
TOOLS = (MILL, BALL, DRILL, SMALL_MILL, SMALL_BALL)
RADIUS, AMPLITUDE = 15.0, 4.0  # of the blank on the rotary, and of its groove's one wave


def held(name, diameter, low, high, bore=0.0, axis=Axis.X, **options):
    return Workholding(
        name, f"workholding.{name}", Revolved(tube(diameter, low, high, bore), axis), **options
    )


CHUCK = held("chuck", 70, -70, -40, grips=True)
MANDREL = held("mandrel", 16, -40, -12, grips=True)


def job_of(part, *workholding, scallop=0.0):
    return part, replace(mounted(part.blank, *workholding, tools=TOOLS), scallop=scallop)


def barrel(end=End.FLAT, workholding=(CHUCK, MANDREL), scallop=0.0):
    """A groove 6 wide with its floor at radius 12, in a bar of radius 15 from X-12 to X12."""
    floor = 3.0 if end is End.BALL else 0.0
    groove = Groove("raceway", Sine(Carrier(12 + floor), 1, AMPLITUDE), 3.0, end, floor, 3 - floor, 6.0)
    part = TurnedPart("cam", tube(2 * RADIUS, -12, 12), (groove,)).mounted(Axis.X)
    return job_of(part, *workholding, scallop=scallop)


def disc(scallop=0.0):
    """Upright, with a round groove for a 6 mm ball, 2 deep, on a circle of radius 8."""
    groove = Groove("raceway", Sine(Carrier.plane(8), 1, 0.0), 3.0, End.BALL, 3.0, -1.0, 3.0)
    part = TurnedPart("disc", tube(28, -9, -1), (groove,)).mounted(Axis.Z)
    return job_of(part, held("chuck", 60, -20, -5, 28, Axis.Z, grips=True), scallop=scallop)


def ring(*features, sleeve=True):
    """A tube from radius 12 to 15 on the rotary, on a sleeve that may be cut."""
    part = TurnedPart("ring", tube(2 * RADIUS, -12, 12, 24), features).mounted(Axis.X)
    return job_of(part, CHUCK, *[held("sleeve", 24, -12, 12, 10, sacrificial=True)] * sleeve)


def holes(*degrees):
    return [RadialHole(f"hole {k}", math.radians(a), 0.0, 4.0, 15.0, 11.8) for k, a in enumerate(degrees, 1)]


def slot(radius):
    """Right through the ring at A0, with its ends' centres at X-4 and X4."""
    return Groove("slot", Meridian(Carrier(13.5), 0, 4.0, 0.0), radius, End.OPEN, 3.0, 1.5, 5.0)


def wave(degrees):
    return AMPLITUDE * np.sin(np.radians(degrees))


def blocks(x, y, z, a):
    """Feed moves that take a fifth of a second each."""
    rows = zip(*np.broadcast_arrays(x, y, z, a), strict=True)
    return [f"G93 G01 X{x:.4f} Y{y:.4f} Z{z:.4f} A{a:.4f} F300" for x, y, z, a in rows]


def groove_lines(floor=12.0, step=1.5):
    """Down a ramp for one turn, and round the barrel's groove for another."""
    angles = np.arange(0, 720 + step / 2, step)
    z = np.interp(angles, [0, 360], [15.5, floor])
    return ["G00 Z16", *blocks(wave(angles), 0.0, z, angles), "G94 G00 Z40"]


def simulate(lines, job, tool=MILL, a="A0"):
    """The tool starts at X0 Y0 Z40."""
    text = program("\n".join([lines] if isinstance(lines, str) else lines), tool).replace("Z20.", "Z40.", 1)
    if job[0].mount.axis is Axis.X and a:
        text = text.replace("G00 X0. Y0.", f"G00 X0. Y0. {a}.", 1)
    return Outcome(text, job, verify=verify_turned)
