"""Parts of the tests' own making, taken through the whole route, and their programs in pieces."""

from itertools import groupby

import numpy as np

import camgen
from camgen.geometry.contour import polygon, rectangle
from camgen.geometry.offset import offset
from camgen.geometry.profile import exact
from camgen.model.move import MoveKind
from camgen.model.part import FlatPart, Outline
from camgen.model.report import Report
from camgen.routes.flat import FlatRoute
from tests.support.jobs import MINIMAL, SAMPLES

STRATEGIES = ("offset", "adaptive")
TO_SIZE = {"stock.length": 80, "stock.width": 60}


def sample(name, keys=None):
    return camgen.load_job(SAMPLES / f"{name}.toml", keys).route


def routed(part, keys=None):
    job = camgen.load_job(MINIMAL, keys)
    return FlatRoute(job.file, Report(), part, 0, job.progress)


def block(*, holes=(), pockets=(), thickness=8):
    """80 by 60. With TO_SIZE its outline is not cut."""
    return FlatPart("block", thickness, Outline(exact(rectangle(80, 60))), tuple(holes), tuple(pockets))


def rounded(corners, radius):
    """The polygon with its convex corners rounded."""
    return exact(offset(offset([polygon(corners).anticlockwise()], -radius), radius)[0])


def tools(**diameters):
    """Long tools of the kind that each is named for, or else end mills."""
    keys = {}
    for name, diameter in diameters.items():
        kind = name if name in ("drill", "spot", "reamer", "boring", "chamfer") else "flat"
        table = {"kind": kind, "diameter": diameter, "flute_length": 30, "stickout": 50}
        keys |= {f"tools.{name}.{key}": value for key, value in table.items()}
    return keys


def proved(route):
    """Each operation's feed moves, as read back from a program that has passed the simulation."""
    assert route.proof.report.errors == ()
    fed = [move for move in route.proof.program.moves if move.kind in (MoveKind.LINE, MoveKind.ARC)]
    runs = [list(run) for _, run in groupby(fed, lambda move: move.state.operation)]
    operations = {}
    for operation, run in zip(route.plan().operations, runs, strict=True):
        operations.setdefault(operation.name, []).extend(run)
    return operations


def with_role(route, moves, role):
    return [move for move in moves if route.proof.program.roles.get(move.line) == role]


def refused(route):
    """The one check that fails before any path is made."""
    (error,) = route.report.errors
    return error


def length(move):
    if move.centre is None:
        return float(np.hypot(*np.subtract(move.end[:2], move.start[:2])))
    return abs(move.sweep) * float(np.hypot(*np.subtract(move.start[:2], move.centre)))


def heading(move, end):
    """The direction of travel at the start (0) or the end (1), in radians."""
    if move.centre is None:
        return float(np.arctan2(move.end[1] - move.start[1], move.end[0] - move.start[0]))
    x, y = np.subtract((move.start, move.end)[end][:2], move.centre)
    return float(np.arctan2(y, x) + np.sign(move.sweep) * np.pi / 2)
