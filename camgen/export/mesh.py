"""A flat part as a closed solid."""

from manifold3d import CrossSection, Manifold, OpType  # type: ignore[import-not-found,unused-ignore]

from camgen.export.stl import solid_stl
from camgen.geometry.contour import circle
from camgen.model.part import FlatPart, Hole, Pocket

_CHORD_SHARE = 0.9  # of the tolerance; the rest is for the file's 32-bit numbers
_OVERSHOOT = 1.0  # mm that a cut runs past a face, so that it leaves no skin


def part_stl(part: FlatPart, tolerance: float) -> bytes:
    """In millimetres and program coordinates, with facets within `tolerance` of the walls."""
    sag = _CHORD_SHARE * tolerance
    body = _prism(CrossSection([part.outline.profile.sample(sag)[:-1]]), part.bottom, part.top)
    openings: dict[float, list[CrossSection]] = {}
    features: tuple[Hole | Pocket, ...] = (*part.holes, *part.pockets)
    for feature in features:
        floor = part.floor(feature)
        floor = floor if floor > part.bottom else part.bottom - _OVERSHOOT
        openings.setdefault(floor, []).append(_opening(feature, sag))
    for floor, sections in openings.items():
        body -= _prism(CrossSection.batch_boolean(sections, OpType.Add), floor, part.top + _OVERSHOOT)
    return solid_stl(body)


def _opening(feature: Hole | Pocket, sag: float) -> CrossSection:
    if isinstance(feature, Hole):
        return CrossSection([circle(feature.diameter / 2, feature.centre).flatten(sag)[:-1]])
    islands = [island.sample(sag)[:0:-1].copy() for island in feature.islands]
    return CrossSection([feature.profile.sample(sag)[:-1], *islands])


def _prism(section: CrossSection, bottom: float, top: float) -> Manifold:
    return section.extrude(top - bottom).translate((0.0, 0.0, bottom))
