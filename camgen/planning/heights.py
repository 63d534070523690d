"""How near a tool comes to the stock on its way down, for every planner."""

import math

from camgen.model.cut import Cut

APPROACH = 1.0  # mm above the blank, where a rapid down ends
FEED_GAP = 0.3  # mm above uncut stock at which a descent slows to cutting feed
HOLDER_GAP = 0.5  # mm between a holder's face and what it passes over
RAMP_SLOPE = math.tan(math.radians(3))


def approach_z(blank_top: float, cut: Cut) -> float:
    """Where a rapid down ends, and a drilling cycle's R plane."""
    return blank_top + min(APPROACH, cut.clearance)
