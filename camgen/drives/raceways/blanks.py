"""Sections of the turned bodies that carry a raceway or slots, in a carrier's w and height."""

import math

import numpy as np

from camgen.geometry.carrier import Carrier
from camgen.geometry.contour import SHORTEST_SEGMENT, Contour

Span = tuple[float, float]  # the lesser first


def corners(carrier: Carrier, ws: Span, heights: Span) -> list[tuple[float, float]]:
    """(z, radius) at the corners of a band, and on the mean circle where the band crosses it."""
    across = (*ws, min(max(0.0, ws[0]), ws[1]))
    return [_corner(carrier, w, height) for w in across for height in heights]


def shell(carrier: Carrier, ws: Span, heights: Span) -> Contour:
    """An even wall that follows the carrier, with its ends along the normal."""
    (first, last), (low, high), bulge = ws, heights, _bulge(carrier, ws)
    places = [(first, low), (last, low), (last, high), (first, high)]
    return _closed([_corner(carrier, *place) for place in places], [bulge, 0, -bulge, 0])


def body(carrier: Carrier, ws: Span, surface: float, zs: Span, back_radius: float) -> Contour:
    """A working surface between two flat ends, backed by a cylinder: the bore, or a hollow cam's outside."""
    start, end = (_corner(carrier, w, surface) for w in ws)
    back = [(zs[1], end[1]), (zs[1], back_radius), (zs[0], back_radius), (zs[0], start[1])]
    return _closed([start, end, *back], [_bulge(carrier, ws), 0, 0, 0, 0, 0])


def _corner(carrier: Carrier, w: float, height: float) -> tuple[float, float]:
    radius, z = carrier.place(w, height)
    return float(z), float(radius)


def _bulge(carrier: Carrier, ws: Span) -> float:
    return -math.tan((ws[1] - ws[0]) / carrier.radius / 4) if carrier.spherical else 0.0


def _closed(points: list[tuple[float, float]], bulges: list[float]) -> Contour:
    rows = np.array(points)
    kept = np.linalg.norm(np.roll(rows, -1, axis=0) - rows, axis=1) >= SHORTEST_SEGMENT
    rows = rows[kept]
    return Contour(np.vstack([rows, rows[:1]]), np.array(bulges, dtype=float)[kept]).anticlockwise()
