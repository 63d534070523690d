"""Sums that every mechanism does: the room between round things on a circle, and sizes in whole steps."""

import math

from camgen.drives.checks import SAME_VALUE

SAME_RATIO = 5e-4  # relative: 1/6 may be typed as 0.1667


def gap_on_circle(count: int, circle: float, diameter: float) -> float:
    """The least width between neighbours."""
    return circle * math.sin(math.pi / count) - diameter


def gap_in_bore(count: int, bore: float, width: float) -> float:
    """The same between radial holes or slots, where they open into a bore."""
    return bore * math.sin(math.pi / count - math.asin(min(width / bore, 1)))


def rounded_up(size: float, step: float = 1.0) -> float:
    return round(math.ceil(size / step - SAME_VALUE) * step, 6)


def rounded_down(size: float, step: float = 1.0) -> float:
    return -rounded_up(-size, step) + 0.0
