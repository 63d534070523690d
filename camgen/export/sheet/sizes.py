"""What to measure on the finished part, and how."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

import numpy as np

from camgen.export.sheet.pins import over_pins
from camgen.geometry.profile import Profile
from camgen.geometry.vectors import norm
from camgen.model.design import Part
from camgen.model.groove import End, Groove
from camgen.model.inspection import Size
from camgen.model.keys import MM_PER_INCH, Units
from camgen.model.part import FlatPart, Hole
from camgen.model.radial_hole import RadialHole
from camgen.model.turned import TurnedPart

_PIN_STEPS = {Units.MM: 0.5, Units.INCH: MM_PER_INCH / 32}
_SAG = 1e-4  # mm
_ROUND = 3e-4  # mm; a wall whose radius varies less is a circle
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
    for name, holes in _alike(part.holes, lambda hole: (hole.diameter, hole.depth)):
        first = holes[0]
        yield Size(
            name,
            first.diameter,
            "Diameter: bore gauge or gauge pins." if first.precise else "Diameter: calipers.",
        )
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
    yield Size("Blank, length", part.length, "Micrometer, before it is mounted.")


def _groove(name: str, groove: Groove, part: TurnedPart) -> Iterator[Size]:
    gauge, width = "ball" if groove.end is End.BALL else "pin", 2 * groove.radius
    if len(groove.walls) == 2:
        yield Size(f"{name}, width", width, f"A gauge {gauge} of this size runs all along it.")
        if groove.end is not End.OPEN:
            yield Size(f"{name}, depth", groove.depth, "Depth micrometer, from the turned surface.")
    if not groove.curve.closed:
        return
    # A face cam's one wall holds the body only in its hollows: at the other end of the wave it is cut down.
    ends = groove.curve.point(np.array(groove.curve.flank))
    across = groove.curve.carrier.frame(*groove.curve.course(np.zeros(1)))[1][0]
    axial = abs(across[2]) >= norm(across)
    places = ends[:, 2] if axial else norm(ends)
    if len(groove.walls) == 2:
        how = f"Indicate a Ø{{}} {gauge} at both ends of a wave, {'along' if axial else 'across'} the axis."
        yield Size(f"{name}, stroke", float(np.ptp(places)), how, (width,))
    elif axial:
        hollow, back = (
            places[int(groove.walls[0] > 0)],
            part.bottom if groove.walls[0] * across[2] < 0 else part.top,
        )
        how = f"Height gauge, from the back face to the top of a Ø{{}} {gauge} on the centre line."
        yield Size(
            f"{name}, over a {gauge} in a hollow", float(abs(hollow - back)) + groove.radius, how, (width,)
        )
    else:
        how = f"Probe the centre of a Ø{{}} {gauge} that rests there."
        yield Size(f"{name}, radius in a hollow", float(places[int(groove.walls[0] > 0)]), how, (width,))


def _alike(features: Iterable[Named], sizes: Callable[[Named], object]) -> Iterator[tuple[str, list[Named]]]:
    """Those of one size whose names differ only in their number, and what to call them."""
    sets: dict[tuple[str, object], list[Named]] = {}
    for feature in features:
        sets.setdefault((re.sub(r" \d+$", "", feature.name), sizes(feature)), []).append(feature)
    for (stem, _), members in sets.items():
        kind = f"{stem} hole" if isinstance(members[0], Hole) and not stem.endswith("hole") else stem
        yield f"{len(members)} {kind}s" if len(members) > 1 else members[0].name.capitalize(), members
