"""What to measure on the finished part, and how."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

import numpy as np

from camgen.export.sheet.pins import over_pins
from camgen.export.walls import is_seat
from camgen.geometry.profile import Profile
from camgen.geometry.roots import find_root
from camgen.geometry.vectors import Floats, norm
from camgen.model.design import Part
from camgen.model.groove import End, Groove
from camgen.model.inspection import Size
from camgen.model.keys import MM_PER_INCH, Units
from camgen.model.part import FlatPart, Hole
from camgen.model.radial_hole import RadialHole
from camgen.model.turned import TurnedPart

_PIN_STEPS = {Units.MM: 0.5, Units.INCH: MM_PER_INCH / 32}
_SAG = 1e-4  # mm
_SEAT_SAG = 0.02  # mm
_ROUND = 3e-4  # mm; a wall whose radius varies less is a circle
_FLANK_POINTS = 65  # odd, so that the mean circle is among them
_STOCK = 0.01  # mm; the example of a wall that is off size

Named = TypeVar("Named", Hole, Groove, RadialHole)


def sizes_to_measure(part: Part, units: Units) -> list[Size]:
    return list(_flat(part, units) if isinstance(part, FlatPart) else _turned(part))


def _flat(part: FlatPart, units: Units) -> Iterator[Size]:
    yield from _wall("Outline", part.outline.profile, units, inside=False)
    for pocket in part.pockets:
        name = pocket.name.capitalize()
        yield from _wall(name, pocket.profile, units, inside=True)
        if pocket.depth is not None:
            yield Size(f"{name}, depth", pocket.depth, "Depth micrometer.")
    for name, holes in _alike(part.holes, lambda hole: (hole.diameter, hole.depth, hole.band)):
        first = holes[0]
        gauge = "bore gauge or gauge pins" if first.precise else "calipers"
        if is_seat(part, first, _SEAT_SAG):
            gauge = "a blued gauge pin of this size marks all of the open seat"
        band = " Its fit allows {} to {}." if first.band else ""
        yield Size(name, first.diameter, f"Diameter: {gauge}.{band}", first.band or ())
        if first.depth is not None:
            yield Size(f"{name}, depth", first.depth, "Depth micrometer.")
        radii = norm(np.array([hole.centre for hole in holes]))
        if len(holes) > 2 and np.ptp(radii) < _ROUND:
            yield Size(
                f"{name}, circle",
                2 * float(radii[0]),
                "Through their centres, about X0 Y0: probe or indicator.",
            )
    yield Size("Thickness", part.thickness, "Micrometer.")


def _wall(name: str, profile: Profile, units: Units, *, inside: bool) -> Iterator[Size]:
    points = profile.sample(_SAG)
    radii = norm(points - profile.centre)
    if np.ptp(radii) < _ROUND:
        yield Size(f"{name}, diameter", 2 * float(radii.mean()), "Bore gauge." if inside else "Micrometer.")
        return
    if profile.repeats == 1:
        for axis, span in zip("XY", np.ptp(points, axis=0).tolist(), strict=True):
            yield Size(
                f"{name}, along {axis}", span, "Between its extremes: probe, calipers or height gauge."
            )
        return
    widest = float(norm(points - points[radii.argmax()]).max())
    if inside:
        yield Size(
            f"{name}, across the hollows", widest, "Inside micrometer: rock it for the greatest reading."
        )
        yield Size(f"{name}, inside the tips", 2 * float(radii.min()), "The largest plug that goes in.")
        return
    if pins := over_pins(profile, _PIN_STEPS[units]):
        where = "as nearly opposite as they go" if profile.repeats % 2 else "that are opposite"
        how = f"Micrometer over two Ø{{}} pins, in hollows {where}. A wall {{}} proud reads {{}} more."
        yield Size(f"{name}, over pins", pins.size, how, (pins.pin_diameter, _STOCK, pins.gain * _STOCK))
    yield Size(f"{name}, across the tips", widest, "Micrometer: rock the part for the greatest reading.")


def _turned(part: TurnedPart) -> Iterator[Size]:
    yield from part.sizes
    grooves = [feature for feature in part.features if isinstance(feature, Groove)]
    for name, alike in _alike(grooves, lambda groove: (groove.radius, groove.depth)):
        yield from _groove(name, alike[0], part)
    holes = [feature for feature in part.features if isinstance(feature, RadialHole)]
    for name, same in _alike(holes, lambda hole: hole.diameter):
        yield Size(name, same[0].diameter, "Diameter: gauge pins.")
    yield Size("Blank, diameter", part.diameter, "Micrometer, before it is mounted.")
    yield Size("Blank, length", part.length, "Micrometer, over the body's faces, before it is mounted.")


def _groove(name: str, groove: Groove, part: TurnedPart) -> Iterator[Size]:
    if len(groove.walls) == 1:
        yield _hollow(name, groove, part)
        return
    curve, body = groove.curve, 2 * groove.radius
    gauge = "ball" if groove.end is End.BALL else "pin"
    mouth = _mouth(groove, part) if groove.end is End.BALL else None
    if mouth is None:
        yield Size(f"{name}, width", body, f"A gauge {gauge} of this size runs all along it.")
    elif part.depth(mouth).min() >= -_SAG:  # else the next flank has cut an edge away
        how = "From edge to edge, square to it, midway between two ends of a wave: microscope or calipers."
        yield Size(f"{name}, width at the surface", math.dist(*mouth), how)
    if groove.end is End.BALL:
        yield _over_ball(name, groove, part)
    elif groove.end is End.FLAT:
        crest = np.array(curve.flank[1])
        surface = find_root(
            lambda height: float(part.body_depth(curve.point(crest, height))),
            -groove.floor,
            groove.top + body,
        )
        how = "Depth micrometer at the end of a wave, with its base on the blank on both sides."
        yield Size(f"{name}, depth", surface + groove.floor, how)
    if curve.closed:
        ends, axial = curve.point(np.array(curve.flank)), _waves_axially(groove)
        how = f"Indicate a Ø{{}} {gauge} at both ends of a wave, {'along' if axial else 'across'} the axis."
        yield Size(f"{name}, stroke", float(np.ptp(ends[:, 2] if axial else norm(ends))), how, (body,))


def _waves_axially(groove: Groove) -> bool:
    outward, upward = groove.curve.carrier.meridian(0.0)
    return bool(np.abs(upward) >= np.abs(outward))


def _mouth(groove: Groove, part: TurnedPart) -> Floats | None:
    """Where a ball, at mid-flank, meets the two edges. None if it sinks to its full width."""
    curve, t = groove.curve, np.array(0.0)
    centre, up = curve.point(t), curve.axis(t)
    across = np.cross(up, curve.tangent(t))

    def on_ball(angle: float) -> Floats:
        return np.asarray(centre + groove.radius * (math.sin(angle) * across - math.cos(angle) * up))

    def depth(angle: float) -> float:
        return float(part.body_depth(on_ball(angle)))

    sides = (-math.pi / 2, math.pi / 2)
    if all(depth(side) >= 0 for side in sides):
        return None
    return np.array([on_ball(side if depth(side) >= 0 else find_root(depth, 0.0, side)) for side in sides])


def _over_ball(name: str, groove: Groove, part: TurnedPart) -> Size:
    """The depth of a round raceway, from a face of the blank that an instrument can stand on."""
    curve, body = groove.curve, (2 * groove.radius,)
    centres, up = curve.point(np.linspace(*curve.flank, _FLANK_POINTS)), curve.axis(np.array(0.0))
    ball = "the top of a Ø{} ball in it: the greatest reading along a wave."
    if not _waves_axially(groove):
        heights = centres[:, 2] - part.bottom if up[2] > 0 else part.top - centres[:, 2]
        how = f"Height gauge, from the back face to {ball}"
        return Size(f"{name}, over a ball", float(heights.max()) + groove.radius, how, body)
    outside = up[0] > 0
    heights = norm(centres) - part.diameter / 2 if outside else part.bore_diameter / 2 - norm(centres)
    proud = float(heights.max()) + groove.radius
    datum = "largest diameter" if outside else "bore"
    how = f"Indicator, square to the axis, from the blank's {datum} to {ball}"
    return Size(f"{name}, ball {'above' if proud >= 0 else 'below'} the blank", abs(proud), how, body)


def _hollow(name: str, groove: Groove, part: TurnedPart) -> Size:
    """A face cam's one wall holds the body only in its hollows: its peaks are cut down."""
    curve, (side,) = groove.curve, groove.walls
    carrier = curve.carrier
    # A pin would lie aslant on a cone or a sphere, so a ball takes its place, half way across the face.
    aslant = groove.end is End.OPEN and (carrier.spherical or not (carrier.planar or carrier.slope == 0))
    gauge = "ball" if aslant or groove.end is End.BALL else "pin"
    centre = curve.point(np.array(curve.flank[side > 0]), aslant * (groove.surface - groove.floor) / 2)
    radius, height = math.hypot(*centre[:2]), float(centre[2]) - part.bottom
    if _waves_axially(groove):
        what, value, place = f"over a {gauge} in a hollow", height + groove.radius, 2 * radius
        how = f"Height gauge, from the back face to the top of a Ø{{}} {gauge} that is held there"
        where = ", with its centre on Ø{}."
    else:
        what, value, place = "radius in a hollow", radius, height
        how = f"Probe the centre of a Ø{{}} {gauge} that is held there"
        where = ", with its centre {} above the back face."
    lengths = (2 * groove.radius, place) if aslant else (2 * groove.radius,)
    return Size(f"{name}, {what}", value, how + (where if aslant else "."), lengths)


def _alike(features: Iterable[Named], sizes: Callable[[Named], object]) -> Iterator[tuple[str, list[Named]]]:
    """Those of one size whose names differ only in their number, and what to call them."""
    sets: dict[tuple[str, object], list[Named]] = {}
    for feature in features:
        sets.setdefault((re.sub(r" \d+$", "", feature.name), sizes(feature)), []).append(feature)
    for (stem, _), members in sets.items():
        kind = f"{stem} hole" if isinstance(members[0], Hole) and not stem.endswith("hole") else stem
        yield f"{len(members)} {kind}s" if len(members) > 1 else members[0].name.capitalize(), members
