"""A cam made in two: each face cam is what lies on one side of the swept body.

Both are given face up. The second is turned over for that, which leaves its centre curve as it was and only
reverses a cone; so a cylinder's or a sphere's two are alike. A plane has an inner and an outer piece.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from camgen.drives.raceways.blanks import Span, body, shell
from camgen.drives.raceways.cam import OVERRUN, Cam
from camgen.geometry.contour import Contour
from camgen.geometry.revolution import section_depth
from camgen.geometry.space_curves import Shifted
from camgen.model.groove import End, Groove, Side
from camgen.model.solid import Axis
from camgen.model.turned import StockRange, TurnedPart

LEAST_BORE = 1.5  # body radii: nearer the axis, the parting face's waves run into one another
_FLANK_POINTS = 257


def alike(cam: Cam) -> bool:
    return cam.carrier.slope == 0


def parted_to_bore(cam: Cam) -> bool:
    """Whether, as two face cams, its wavy parting face runs inward from the raceway."""
    return cam.end is End.BALL and cam.carrier.facing > 0


def as_face_cam(cam: Cam) -> Cam:
    """Rollers go right through a face cam, so it is cut from outside. One for balls needs a bore."""
    if parted_to_bore(cam) and cam.bore_diameter is None:
        bore = max(math.floor(2 * (cam.radii[0] - cam.rim)), 2 * LEAST_BORE * cam.radius)
        return replace(cam, bore_diameter=float(bore))
    if cam.end is End.BALL:
        return cam
    if cam.hollow:
        outward = _on_carrier(cam, facing=1, slope=0.0 - cam.carrier.slope)
        return replace(outward, end=End.OPEN, surface=cam.floor, outside_diameter=None)
    return replace(cam, end=End.OPEN)


def face_cams(cam: Cam, peak_cut: float = 0.0) -> tuple[TurnedPart, TurnedPart]:
    """Of a cam from `as_face_cam`. The blank's turned face cuts the peaks down."""
    first = _face_cam(cam, Side.LOWER, peak_cut, 1)
    if cam.carrier.planar:
        return first, _face_cam(cam, Side.UPPER, peak_cut, 2)
    return first, _face_cam(_on_carrier(cam, slope=0.0 - cam.carrier.slope), Side.LOWER, peak_cut, 2)


def _on_carrier(cam: Cam, **changes: Any) -> Cam:
    return replace(cam, curve=replace(cam.curve, carrier=replace(cam.carrier, **changes)))


def _face_cam(cam: Cam, side: Side, peak_cut: float, number: int) -> TurnedPart:
    section = _section(cam, side, _free_end(cam, side, peak_cut))
    if cam.end is End.BALL:
        groove = replace(cam.groove(), walls=(side,), parting=_parting(cam, side, section))
    else:
        groove = cam.through(section, cam.curve, "raceway", (side,))
    part = TurnedPart(f"{cam.name}, face cam {number}", section, (groove,))
    if cam.cylindrical:
        shortest = part.top + cam.reach + cam.min_wall
        least = 2 * (cam.radii[1] + cam.min_wall) if cam.hollow else part.diameter
        part = replace(part, stock_range=StockRange(least, part.diameter, shortest, 1.0))
    return part.mounted(Axis.Z if cam.end is End.BALL else cam.axis)


def _parting(cam: Cam, side: Side, section: Contour) -> Groove:
    """It follows the centre curve, and lies low enough to leave no metal over the ball's path."""

    def shifted(shift: float) -> Groove:
        return cam.through(section, Shifted.of(cam.curve, shift), "parting", (side,))

    usual = shifted(-side * cam.radius)
    if cam.carrier.planar or cam.cylindrical:
        return usual
    # Seen from above, the path's edge is level with the centre curve but not abreast of it.
    t = np.linspace(*cam.curve.flank, _FLANK_POINTS)
    level = np.cross(cam.curve.tangent(t), (0.0, 0.0, -cam.carrier.facing))
    edge = cam.curve.point(t) + cam.radius * level / np.linalg.norm(level, axis=1, keepdims=True)
    overhang = float(usual.clearance(edge[section_depth(section, edge) > 0]).max(initial=0))
    steepest = float(usual.curve.lead_angle(t, usual.curve.carrier.coordinates(edge)[2]).max())
    return shifted(cam.radius - overhang / math.cos(steepest))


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
    if carrier.planar:
        return shell(carrier, ws, (-cam.floor - cam.rim, cam.surface))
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
