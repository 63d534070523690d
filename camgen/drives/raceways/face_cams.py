"""A cam made in two: each face cam is what lies on one side of the swept body.

A cylinder's or a sphere's second piece is the first turned over, since half a turn about X takes the centre
curve into itself. So both are given face up. A plane or a cone has an inner and an outer piece.
"""

import math
from dataclasses import replace

from camgen.drives.raceways.blanks import Span, body, shell
from camgen.drives.raceways.cam import OVERRUN, Cam
from camgen.geometry.contour import Contour
from camgen.geometry.space_curves import Shifted
from camgen.model.groove import BOTH, End, Side
from camgen.model.solid import Axis
from camgen.model.turned import StockRange, TurnedPart

LEAST_BORE = 1.5  # body radii: nearer the axis, the parting face's waves run into one another


def alike(cam: Cam) -> bool:
    return cam.carrier.slope == 0


def as_face_cam(cam: Cam) -> Cam:
    """Rollers go right through a face cam, so it is cut from outside. One for balls needs a bore."""
    if cam.end is End.BALL:
        if cam.hollow or not alike(cam) or cam.bore_diameter is not None:
            return cam
        bore = max(math.floor(2 * (cam.radii[0] - cam.rim)), 2 * LEAST_BORE * cam.radius)
        return replace(cam, bore_diameter=float(bore))
    if cam.hollow and alike(cam):
        curve = replace(cam.curve, carrier=replace(cam.carrier, facing=1))
        return replace(cam, curve=curve, end=End.OPEN, surface=cam.floor, outside_diameter=None)
    return replace(cam, end=End.OPEN)


def face_cams(cam: Cam, peak_cut: float = 0.0) -> tuple[TurnedPart, ...]:
    """Of a cam from `as_face_cam`. The blank's turned face cuts the peaks down."""
    sides = (Side.LOWER, Side.LOWER) if alike(cam) else BOTH
    return tuple(
        _face_cam(cam, side, peak_cut, f"{cam.name}, face cam {number}")
        for number, side in enumerate(sides, 1)
    )


def _face_cam(cam: Cam, side: Side, peak_cut: float, name: str) -> TurnedPart:
    section = _section(cam, side, _free_end(cam, side, peak_cut))
    if cam.end is End.BALL:
        parting = cam.through(section, Shifted.of(cam.curve, -side * cam.radius), "parting", (side,))
        groove = replace(cam.groove(), walls=(side,), parting=parting)
    else:
        groove = cam.through(section, cam.curve, "raceway", (side,))
    part = TurnedPart(name, section, (groove,))
    if cam.cylindrical:
        shortest = part.top + cam.reach + cam.min_wall
        widths = (2 * (cam.radii[1] + cam.min_wall), part.diameter) if cam.hollow else (part.diameter,) * 2
        part = replace(part, stock_range=StockRange(widths[0], widths[1], shortest, 1.0))
    return part.mounted(Axis.Z if cam.end is End.BALL else cam.axis)


def _free_end(cam: Cam, side: Side, peak_cut: float) -> float:
    """The w at which the blank ends. With nothing to cut down, it leaves the whole face to the mill."""
    if cam.end is End.BALL and not peak_cut:
        return -side * (cam.curve.amplitude + OVERRUN)
    peaks = (cam.envelope.peak(side, height)[0] for height in cam.wall_heights)
    highest = max(-side * float(cam.carrier.coordinates(peak)[1]) for peak in peaks)
    return -side * (highest - peak_cut if peak_cut else highest + OVERRUN)


def _section(cam: Cam, side: Side, free_end: float) -> Contour:
    carrier, ws = cam.carrier, _ws(cam, side, free_end)
    if cam.end is End.OPEN:
        return shell(carrier, ws, cam.heights)
    if not alike(cam):
        backing = cam.rim if carrier.planar or cam.hollow else min(cam.rim, cam.inner_room)
        return shell(carrier, ws, (-cam.floor - backing, cam.surface))
    top = float(carrier.place(free_end, cam.surface)[1])
    back = cam.outside_radius if cam.hollow else cam.bore_radius
    # Past its rim the face cam has a plain foot, to be held by.
    return body(carrier, ws, cam.surface, (cam.zs[0] - cam.rim, top), back)


def _ws(cam: Cam, side: Side, free_end: float) -> Span:
    first, last = cam.ws
    if cam.carrier.planar:
        first, last = (radius - cam.carrier.radius for radius in (cam.bore_radius, cam.outside_radius))
    elif cam.cylindrical and cam.end is End.OPEN:
        first -= cam.rim  # a foot to hold it by
    return (first, free_end) if side is Side.LOWER else (free_end, last)
