"""Reads a program with LinuxCNC's own interpreter. Nothing here uses camgen's reader.

rs274 prints four decimals of the program's unit. Its machine zero is at X0 Y0 and HOME_Z.
"""

import math
import os
import re
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tests.support.programs import require_program

HOME_Z = 1016.0

_PLANES = {"CANON_PLANE_XY": (0, 1, 2), "CANON_PLANE_XZ": (2, 0, 1), "CANON_PLANE_YZ": (1, 2, 0)}
_CALL = re.compile(r"^ *\d+ N([\d.]+) *(\w+)\((.*)\)$", re.MULTILINE)
_NOT_LINUXCNC = re.compile(r"(G187|G103|G05\.1|M1[01])(?!\d).*")


class Refused(AssertionError):
    """rs274 stopped with an error."""


class CanonMove(NamedTuple):
    kind: str  # "rapid", "line", "arc", "dwell", "stop" or "tool change"
    line: int  # of the text given
    start: tuple  # X, Y and Z in mm, and A
    end: tuple
    tool: int | None
    feed: float  # mm/min; under G93, what rs274 works out, which for A alone is in degrees
    seconds: float = 0.0  # of a dwell
    centre: tuple | None = None  # on the plane's first and second axis
    sweep: float = 0.0  # radians, anticlockwise positive
    plane: tuple = (0, 1, 2)

    def points(self, count=9):
        """Evenly spread rows of X, Y, Z and A, both ends included."""
        shares = np.linspace(0, 1, count)
        rows = np.array(self.start) + np.outer(shares, np.subtract(self.end, self.start))
        if self.kind == "arc":
            axes, centre = list(self.plane[:2]), complex(*self.centre)
            first, last = (complex(*rows[index, axes]) - centre for index in (0, -1))
            radii = abs(first) + (abs(last) - abs(first)) * shares
            places = centre + radii * first / abs(first) * np.exp(1j * self.sweep * shares)
            rows[:, axes] = np.column_stack([places.real, places.imag])
        return rows


def require_rs274():
    return require_program("rs274", "linuxcnc-uspace")


def rs274_moves(text, dialect="haas", radii=None, block_delete=False):
    """The moves of a "haas", "fanuc", "linuxcnc" or "grbl" program. `radii` maps a D number to mm."""
    command = [
        require_rs274(),
        "-g",
        "-t",
        "tools.tbl",
        "-v",
        "zero.var",
        *["-b"] * block_delete,
        "program.nc",
    ]
    radii = radii or {}
    numbers = sorted({int(number) for number in re.findall(r"[TH](\d+)", _code(text))} - {0} | set(radii))
    # The stand-alone interpreter keeps its tables in inches.
    table = "".join(f"T{n} P{n} D{2 * radii.get(n, 0) / 25.4:.10f} Z0\n" for n in numbers)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "program.nc").write_text(_translated(text, dialect), encoding="utf-8")
        (folder / "tools.tbl").write_text(table or "T1 P1 D0 Z0\n")
        (folder / "zero.var").write_text(f"5220 1\n{_home_offsets()}")
        # It maps a file in the home folder, so runs that share one would spoil each other's tools.
        result = subprocess.run(
            command,
            cwd=folder,
            env=os.environ | {"HOME": name},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=120,
        )
    if result.returncode:
        raise Refused(result.stderr.removeprefix("executing").strip())
    return _moves(result.stdout)


def cut_points(moves, count=9):
    """Rows of X, Y, Z and A along all feed moves."""
    return np.concatenate([move.points(count) for move in moves if move.kind in ("line", "arc")])


def _home_offsets():
    return "".join(f"{5223 + 20 * system} {-HOME_Z / 25.4}\n" for system in range(6))


def _code(text):
    return re.sub(r"\([^)\n]*\)", "", text).upper()


def _translated(text, dialect):
    """LinuxCNC's spelling, with each line's number as its N word. Comments stay, to be judged too."""
    labels = set(re.findall(r"M97 *P(\d+)", _code(text)))
    lines = []
    for number, line in enumerate(text.splitlines(), 1):
        code, bracket, comment = line.partition("(")
        code = code.upper().strip()
        if dialect != "linuxcnc":
            code = _NOT_LINUXCNC.sub("", code).replace("M97", "M98")
        if dialect in ("haas", "fanuc") and not re.search(r"M98|G64", code):
            code = re.sub(r"P(\d+)(?![\d.])", lambda match: f"P{int(match[1]) / 1000}", code)
        slash, label, rest = re.fullmatch(r"(/?)(?:N(\d+))?(.*)", code).groups()
        if label in labels:
            lines.append(f"O{label}")
        if not rest.startswith(("%", "O")) and (rest or bracket):
            rest = f"N{number} {rest}"
        lines.append(f"{slash}{rest}{bracket}{comment}\n".rstrip())
    return "\n".join(lines) + "\n"


def _moves(output):
    moves, place, plane = [], (0.0, 0.0, HOME_Z, 0.0), (0, 1, 2)
    scale, feed, tool, selected, renamed = 1.0, 0.0, None, None, 0.0
    for label, name, arguments in _CALL.findall(output):
        line = int(label) if label.isdigit() else 0
        still = CanonMove("", line, place, place, tool, 0.0)
        if name in ("STRAIGHT_TRAVERSE", "STRAIGHT_FEED"):
            x, y, z, a, *_ = map(float, arguments.split(","))
            place = (x * scale, y * scale, z * scale, a)
            kind, rate = ("line", feed) if name == "STRAIGHT_FEED" else ("rapid", 0.0)
            moves.append(still._replace(kind=kind, end=place, feed=rate))
        elif name == "ARC_FEED":
            moves.append(_arc(still._replace(kind="arc", feed=feed, plane=plane), arguments, scale))
            place = moves[-1].end
        elif name == "DWELL":
            moves.append(still._replace(kind="dwell", seconds=float(arguments)))
        elif name in ("PROGRAM_STOP", "OPTIONAL_PROGRAM_STOP"):
            moves.append(still._replace(kind="stop"))
        elif name == "CHANGE_TOOL":
            tool = selected
            moves.append(still._replace(kind="tool change", tool=tool))
        elif name == "SELECT_TOOL":
            selected = int(arguments)
        elif name == "SET_FEED_RATE":
            feed = float(arguments) * scale
        elif name == "SELECT_PLANE":
            plane = _PLANES[arguments]
        elif name == "USE_LENGTH_UNITS":
            scale = 25.4 if "INCH" in arguments else 1.0
        elif name == "SET_G92_OFFSET":
            offset = float(arguments.split(",")[3])
            place, renamed = (*place[:3], place[3] - (offset - renamed)), offset
    return moves


def _arc(move, arguments, scale):
    u, v, centre_u, centre_v, turns, w, a, *_ = map(float, arguments.split(","))
    end = [0.0, 0.0, 0.0, a]
    for axis, value in zip(move.plane, (u, v, w), strict=True):
        end[axis] = value * scale
    centre = (centre_u * scale, centre_v * scale)
    first, last = (
        math.atan2(place[move.plane[1]] - centre[1], place[move.plane[0]] - centre[0])
        for place in (move.start, end)
    )
    sweep = ((last - first) * turns % math.tau or math.tau) * turns
    return move._replace(end=tuple(end), centre=centre, sweep=sweep)
