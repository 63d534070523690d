"""Numbers as a program prints them: always with a point, never with a needless zero."""

import math

from camgen.model.keys import Units

ANGLE_RESOLUTION = 0.001  # degrees
_FLOAT_NOISE = 1e-6  # of the last digit; keeps 200 in/min from being rounded down to 199.99


def decimal(count: int, decimals: int) -> str:
    """`count` last digits: 1500 with three decimals is "1.5", and 2000 is "2."."""
    return f"{count / 10**decimals:.{decimals}f}".rstrip("0")


def length_text(millimetres: float, units: Units) -> str:
    return decimal(round(millimetres / units.resolution), units.decimals)


def rate_text(rate: float, decimals: int) -> str:
    """Rounded down, so that a rate at a machine's limit stays within it, but never to zero."""
    return decimal(max(1, math.floor(rate * 10**decimals + _FLOAT_NOISE)), decimals)


def feed_text(feed: float, units: Units) -> str:
    return rate_text(feed / units.scale, units.decimals - 2)
