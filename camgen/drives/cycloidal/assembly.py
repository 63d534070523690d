"""The drive's members in mesh, with the eccentric on +Y."""

from camgen.drives.cycloidal.drive import Drive
from camgen.drives.cycloidal.flank import ray
from camgen.drives.cycloidal.holes import on_circle
from camgen.drives.cycloidal.housing import housing, open_wall
from camgen.drives.cycloidal.ring import ring
from camgen.drives.cycloidal.satellite import guides, phase, satellites
from camgen.geometry.profile import Profile, disc
from camgen.model.design import Member
from camgen.model.part import Hole


def pin_drive(drive: Drive) -> tuple[Member, ...]:
    return (*_housing(drive), *_satellites(drive), *_output_pins(drive))


def ring_and_rollers(drive: Drive) -> tuple[Member, ...]:
    (part,) = ring(drive).pieces()
    rollers = (Member("rollers", profile) for layer, profile in guides(drive) if layer == "pins")
    return (
        Member("ring", part.outline.profile, (part.pockets[0].profile, *map(_circle, part.holes))),
        *rollers,
    )


def _housing(drive: Drive) -> list[Member]:
    """With its pins; those alone where the housing fails its own checks."""
    layout = housing(drive)
    pins = [
        Member("pins", _circle(pin))
        for pin in on_circle("pin", drive.pins, 2 * drive.radius, 2 * drive.pin_radius)
    ]
    if not all(limit.ok for limit in layout.limits):
        return pins
    (part,), wall = layout.pieces(), open_wall(drive)
    seats = [hole for hole in part.holes if hole.name.startswith("pin ")]
    openings = [_circle(hole) for hole in part.holes if wall is None or hole not in seats]
    body = Member("pin housing", part.outline.profile, (wall, *openings) if wall else tuple(openings))
    return [body, *pins] if seats else [body]


def _satellites(drive: Drive) -> list[Member]:
    members = []
    for index, part in enumerate(satellites(drive)[1]):
        place = phase(drive, index)
        x, y = drive.keys.eccentricity * ray(-place.eccentric)
        outline, *holes = (
            profile.placed(place.turn, (float(x), float(y)))
            for profile in (part.outline.profile, *map(_circle, part.holes))
        )
        members.append(Member(part.name, outline, tuple(holes)))
    return members[::-1]  # the first on top


def _output_pins(drive: Drive) -> list[Member]:
    pins = on_circle("pin", drive.hole_count, drive.hole_circle, drive.output_pin_diameter)
    return [Member("output pins", _circle(pin)) for pin in pins if pin.diameter > 0]


def _circle(hole: Hole) -> Profile:
    return disc(hole.diameter / 2, hole.centre)
