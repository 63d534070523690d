"""A part with grooves or radial holes as a closed solid, in its own frame."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from manifold3d import CrossSection, Manifold  # type: ignore[import-not-found,unused-ignore]

from camgen.export.turned.groove_mesh import groove_solid
from camgen.export.turned.groove_skin import Skin
from camgen.geometry.contour import Contour
from camgen.geometry.space_curves import Meridian
from camgen.model.groove import Groove
from camgen.model.radial_hole import RadialHole
from camgen.model.turned import TurnedPart

_CHORD_SHARE = 0.9  # of the tolerance; the rest is for the file's 32-bit numbers
_OVERSHOOT = 1.0  # mm that a hole runs past the ring
_FEWEST_SIDES = 24
_BANDS = 16  # into which a face from the axis to the outside is split


def cam_solid(part: TurnedPart, tolerance: float) -> Manifold:
    volumes = list(_volumes(part, tolerance))
    solid = revolved(part.section, tolerance)
    for volume in volumes:
        solid -= volume
    # Where two cuts only just meet, their facets can leave crumbs between them.
    pieces = solid.decompose()
    kept = [piece for piece in pieces if piece.volume() > tolerance * piece.surface_area()]
    return solid if len(kept) == len(pieces) else sum(kept, Manifold())


def revolved(section: Contour, tolerance: float) -> Manifold:
    sag = _CHORD_SHARE * tolerance / (2 if section.bulges.any() else 1)
    # Long facets that run outward have large bounding boxes, which make the subtraction slow.
    outward = np.abs(section.chords[:, 1]) * (section.bulges == 0) / section.bounds[3]
    section = section.split(np.maximum(np.ceil(_BANDS * outward), 1).astype(np.intp))
    outline = section.flatten(sag)[:0:-1, ::-1].copy()
    return CrossSection([outline]).revolve(_sides(outline[:, 0].max(), sag))


def _volumes(part: TurnedPart, tolerance: float) -> Iterator[Manifold]:
    z, radius = part.section.flatten(tolerance).T
    made: dict[Groove, Manifold] = {}  # a cage's slots are all one shape
    for feature in part.features:
        if isinstance(feature, RadialHole):
            yield _hole(feature, tolerance)
            continue
        assert isinstance(feature, Groove)
        for groove in filter(None, (feature, feature.parting)):
            curve, azimuth = groove.curve, 0.0
            if isinstance(curve, Meridian):
                curve, azimuth = replace(curve, azimuth=0.0), curve.azimuth
            shape = replace(groove, name="", curve=curve, parting=None)
            if shape not in made:
                ws = curve.carrier.locate(radius, z)[0]
                made[shape] = groove_solid(Skin(shape, (ws.min(), ws.max()), tolerance))
            yield made[shape].rotate((0.0, 0.0, math.degrees(azimuth)))


def _hole(hole: RadialHole, tolerance: float) -> Manifold:
    radius, start = hole.diameter / 2, max(hole.inner_radius - _OVERSHOOT, 0.0)
    length, sides = hole.outer_radius + _OVERSHOOT - start, _sides(radius, _CHORD_SHARE * tolerance)
    drill = Manifold.cylinder(length, radius, radius, sides).translate((0.0, 0.0, start))
    return drill.rotate((0.0, 90.0, math.degrees(hole.azimuth))).translate((0.0, 0.0, hole.z))


def _sides(radius: float, sag: float) -> int:
    return max(math.ceil(math.pi * math.sqrt(radius / (2 * sag))), _FEWEST_SIDES)
