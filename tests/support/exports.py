"""Parts and programs made by hand, and ways to look inside what is exported."""

import io
import math

import ezdxf
import numpy as np
from ezdxf.math import bulge_to_arc

from camgen.geometry.contour import rectangle
from camgen.geometry.profile import disc, exact
from camgen.model.move import Move, MoveKind, Program, State
from camgen.model.part import FlatPart, Hole, Outline, Pocket

STATE = State(tool=1, rpm=3000, coolant=True, stage=1, operation="")


def move(kind, start, end, line=1, state=STATE, **rest):
    """Positions may leave A out."""
    start, end = (tuple(map(float, (*place, math.nan)[:4])) for place in (start, end))
    return Move(line, MoveKind(kind), start, end, state, **rest)


def program(*moves, **rest):
    numbered = tuple(each._replace(line=line) for line, each in enumerate(moves, 1))
    return Program("G01\n" * len(moves), numbered, **rest)


def plate():
    """80 by 50 by 10: a through hole, a blind hole, and a blind pocket round an island."""
    holes = (Hole("hole 1", (-30, 10), 8), Hole("hole 2", (-30, -10), 6, depth=4))
    pocket = Pocket("pocket", exact(rectangle(40, 30, (10, 0))), 3.5, (disc(5, (10, 0)),))
    return FlatPart("plate", 10, Outline(exact(rectangle(80, 50))), holes, (pocket,))


def housing(count, wall, pins, seat):
    """Seats of radius `seat` on a circle of radius `pins`, open to a bore of radius `wall`."""
    angles = np.arange(count) * math.tau / count
    holes = tuple(
        Hole(f"pin {n}", (pins * math.sin(a), pins * math.cos(a)), 2 * seat) for n, a in enumerate(angles, 1)
    )
    return FlatPart("housing", 8, Outline(disc(pins + 3 * seat)), holes, (Pocket("bore", disc(wall)),))


def housing_opening(count, wall, pins, seat):
    """Its area, from the lens that two circles share."""
    at_seat = math.acos((pins**2 + seat**2 - wall**2) / (2 * pins * seat))
    at_axis = math.acos((pins**2 + wall**2 - seat**2) / (2 * pins * wall))
    lens = seat**2 * at_seat + wall**2 * at_axis - pins * wall * math.sin(at_axis)
    return math.pi * wall**2 + count * (math.pi * seat**2 - lens)


def read_dxf(data):
    document = ezdxf.read(io.StringIO(data.decode("cp1252"), newline=None))
    audit = document.audit()
    assert not audit.errors
    assert not audit.fixes
    return document


def polyline_points(entity, each=24):
    """Points along an LWPOLYLINE, by ezdxf's arithmetic."""
    rows, points = [tuple(map(float, row)) for row in entity.get_points("xyb")], []
    for (x, y, bulge), (*end, _) in zip(rows, rows[1:] + rows[: entity.closed], strict=False):
        if not bulge:
            points.append([(x, y)])
            continue
        centre, _, _, radius = bulge_to_arc((x, y), end, bulge)
        angles = math.atan2(y - centre.y, x - centre.x) + 4 * math.atan(bulge) * np.arange(each) / each
        points.append(
            np.column_stack([centre.x + radius * np.cos(angles), centre.y + radius * np.sin(angles)])
        )
    return np.vstack(points)
