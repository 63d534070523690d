"""What a cutter smaller than the rolling body leaves: scallops between passes, and errors of form."""

import math

import numpy as np
import shapely

from camgen.geometry.vectors import Floats
from camgen.model.groove import Groove

_SAMPLES = 65


def flat_scallop(radius: float, step: float) -> float:
    """Between two passes of a ball over a flat face."""
    return radius - math.sqrt(max(radius**2 - step**2 / 4, 0))


def hollow_scallop(radius: float, hollow: float, step: float) -> float:
    """The same in a round hollow, with the passes `step` radians apart."""
    offset = hollow - radius
    beside = offset * math.sin(step / 2)
    return (
        hollow - offset * math.cos(step / 2) - math.sqrt(radius**2 - beside**2) if beside < radius else hollow
    )


def wall_error(groove: Groove, offset: float, low: float, high: float, rises: Floats) -> float:
    """On a straight wall between two rises, after passes `offset` from the centre curve.

    The lead angle changes with the rise, so a roller touches the wall along a twisted line. A smaller cutter
    touches it only at the rise for which its pass was set off.
    """
    t = np.linspace(*groove.curve.flank, _SAMPLES)
    needed = groove.curve.lead_angle(t, np.linspace(low, high, _SAMPLES)[:, None, None])
    misses = np.abs(needed - groove.curve.lead_angle(t, rises[:, None])).min(axis=1)
    return offset * (1 - math.cos(float(misses.max())))


def floor_error(groove: Groove, radius: float, swings: Floats, wall_rises: Floats) -> float:
    """On a cylinder's floor, where the rim of the roller's end lifts it toward the walls.

    Seen along the steepest flank, a point of a flat end y off the centre plane cuts y² / 2R above the floor.
    The cutter's passes are turned by `swings` of the lead angle there, and by the walls' own.
    """
    t, floor_radius = np.linspace(*groove.curve.flank, _SAMPLES), groove.curve.carrier.radius - groove.floor
    lead = float(groove.curve.lead_angle(t, -groove.floor).max())
    headings = np.concatenate([swings * lead, groove.curve.lead_angle(t, wall_rises[:, None]).max(axis=1)])

    def seen(points: np.typing.NDArray[np.complex128]) -> Floats:
        across = (points * np.exp(-1j * lead)).real
        return np.stack([across, np.hypot(floor_radius, points.imag)], axis=-1)

    rim = radius * np.exp(1j * np.linspace(-math.pi, math.pi, 8 * _SAMPLES))
    cuts = shapely.multilinestrings(seen((groove.radius - radius) * np.exp(1j * headings)[:, None] + rim))
    wanted = seen(groove.radius * np.exp(1j * np.linspace(0, lead, 2 * _SAMPLES)))
    return float(shapely.distance(shapely.points(wanted), cuts).max())
