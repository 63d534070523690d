"""The limits within which a raceway has a shape, and its blank enough metal."""

import math
from collections.abc import Sequence

from camgen.drives.checks import Change, Limit, at_least, at_most
from camgen.drives.raceways.cam import Cam
from camgen.drives.raceways.face_cams import LEAST_BORE, parted_to_bore
from camgen.model.groove import End
from camgen.model.keys import LONGEST

HIGHEST_RACEWAY = 60.0  # degrees of latitude
LOSS_PER_AMPLITUDE = 0.5
LEAST_WALL_ARC = 10.0  # degrees round the ball


def room_limits(cams: Sequence[Cam], *changes: Change) -> list[Limit]:
    """The other limits mean nothing until these pass."""
    first, limits = cams[0], []
    if first.carrier.spherical:
        latitude = max(math.degrees(cam.reach / cam.carrier.radius) for cam in cams)
        label = "latitude that the raceways reach"
        limits.append(at_most("latitude", label, latitude, HIGHEST_RACEWAY, *changes, unit="°"))
    nearest = min(cam.radii[0] for cam in cams)
    least = first.min_wall if first.carrier.planar else 2 * first.radius
    label = "distance from the axis to the nearest raceway"
    return [*limits, at_least("axis_distance", label, nearest, least, *changes)]


def blank_limits(cam: Cam, split: bool) -> list[Limit]:
    """On the diameters that the job gives for its own part."""
    limits = []
    if cam.bore_diameter:
        smaller = Change("bore_diameter", cam.bore_diameter, 0)
        wall = cam.radii[0] - cam.bore_radius
        limits.append(at_least("bore_wall", "metal round the bore", wall, cam.min_wall, smaller))
    if split and parted_to_bore(cam):
        bore, least = 2 * cam.bore_radius, 2 * LEAST_BORE * cam.radius
        larger = Change("bore_diameter", bore, LONGEST)
        limits.append(at_least("face_cam_bore", "bore inside the wavy face", bore, least, larger))
    if split and cam.end is End.BALL and cam.carrier.slope and not cam.carrier.planar:
        limits.append(_parted_cone_limit(cam))
    if cam.outside_diameter:
        larger = Change("outside_diameter", cam.outside_diameter, LONGEST)
        wall = cam.outside_radius - cam.widest_radius
        limits.append(at_least("outside_wall", "metal outside the raceway", wall, cam.min_wall, larger))
    return limits


def _parted_cone_limit(cam: Cam) -> Limit:
    """The pieces part where the raceway is upright: the cone's angle round the ball from the floor."""
    angle, edge = math.degrees(abs(cam.carrier.slope)), math.degrees(math.acos(-cam.surface / cam.radius))
    changes = (Change("track_depth", cam.depth, cam.radius), Change("cone_angle", angle, 1, "°"))
    label, otherwise = "arc of wall on the second face cam", "make the cam in one piece"
    return at_least(
        "face_cam_wall", label, edge - angle, LEAST_WALL_ARC, *changes, unit="°", otherwise=otherwise
    )


def peak_limit(cam: Cam, most: float | None, *changes: Change) -> Limit:
    """Past it, the bodies lose their guidance over too much of each wave."""
    most = LOSS_PER_AMPLITUDE * cam.curve.amplitude if most is None else most
    name, label = cam.name.replace("-", "_"), f"height lost at the {cam.name.replace('-', ' ')}'s peaks"
    otherwise = "use fewer periods, or raise max_peak_loss"
    return at_most(f"{name}_peak_loss", label, cam.peak_loss, most, *changes, otherwise=otherwise)
