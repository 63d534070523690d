"""The cage, with a slot for each body. Slot 1 is at angle zero, and they count anticlockwise."""

import math
from dataclasses import replace

import numpy as np

from camgen.drives.raceways.cam import UPRIGHT_CONE, Cam
from camgen.geometry.carrier import Carrier
from camgen.geometry.space_curves import Meridian
from camgen.model.groove import End, Side
from camgen.model.turned import TurnedPart

THROUGH_SLOTS = "put the cage in the middle of rolling.order, where its slots go right through"
_EDGE_POINTS = 64  # along a body's radius, where a slot's length is measured


def cage(link: Cam, count: int) -> TurnedPart:
    if link.end is End.OPEN:
        curve, link = _squared(link)
        first = link.through(link.section, curve, "slot")
    else:
        curve, first = Meridian(link.carrier, 0, link.curve.amplitude, 0.0), link.groove()
    curves = (replace(curve, azimuth=2 * math.pi * k / count) for k in range(count))
    slots = (replace(first, name=f"slot {k}", curve=each) for k, each in enumerate(curves, 1))
    return link.part(*slots, in_pieces="" if link.end is End.OPEN else THROUGH_SLOTS)


def _squared(link: Cam) -> tuple[Meridian, Cam]:
    """A slot cut square to the axis, or along it, that holds the bodies' sweep; and a cage with room.

    On a cone or a sphere the bodies lean, so the ends of their own sweep are undercut. The sides, which carry
    the load, are the same two planes however the slot is cut.
    """
    own, travel = link.carrier, link.curve.amplitude
    if own.planar or link.cylindrical:
        return Meridian(own, 0, travel, 0.0), link
    upright = abs(own.slope) >= UPRIGHT_CONE
    carrier = Carrier.plane(own.radius) if upright else Carrier(own.radius)
    edges = (link.groove().edge(Side.UPPER, link.radius / _EDGE_POINTS, height) for height in link.heights)
    x, y, z = np.vstack(list(edges)).T
    needed = np.abs(carrier.locate(x, z)[0]) - np.sqrt(np.maximum(link.radius**2 - y**2, 0))
    lean = travel / own.radius if own.spherical else abs(math.pi / 2 * upright - abs(own.slope))
    longer = link.depth * math.tan(lean) + link.radius * (1 / math.cos(lean) - 1)
    return Meridian(carrier, 0, float(needed.max()), 0.0), replace(link, given_rim=link.rim + longer)
