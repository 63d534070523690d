"""A part with helical teeth as a drawing, a solid and a picture. The heavy libraries are imported on use."""

import math
from collections.abc import Collection
from typing import TYPE_CHECKING

import numpy as np

from camgen.geometry.contour import SAME_POINT
from camgen.geometry.involute_teeth import screwed
from camgen.geometry.profile import Profile, disc
from camgen.geometry.vectors import Floats, dot, runs, unit
from camgen.model.design import Member
from camgen.model.errors import InputError
from camgen.model.keys import Units
from camgen.model.report import Report
from camgen.model.tooth_gaps import tooth_gaps
from camgen.model.turned import TurnedPart

if TYPE_CHECKING:
    from manifold3d import Manifold  # type: ignore[import-not-found,unused-ignore]

LAYERS = ("part", "face", "stock")
# Shares of the tolerance: the section's chords, the helices' chords, and the fold of each twisted facet.
_SECTION_SHARE, _HELIX_SHARE, _FOLD_SHARE = 0.4, 0.15, 0.4
_OVERSHOOT = 1.0  # mm that one solid runs past another, so that no two faces coincide


def dxf(part: TurnedPart, *, units: Units, tolerance: float, layers: Collection[str], r12: bool) -> bytes:
    """The transverse section at Z0; on request, the teeth as they stand at the outer face, and the blank."""
    from camgen.export.drawing import Drawing

    if unknown := sorted(set(layers) - set(LAYERS)):
        raise InputError(f'{part.name} has no layer "{unknown[0]}"; choose from {", ".join(LAYERS[1:])}')
    drawing, form, member = Drawing(units, r12=r12), tooth_gaps(part).form, _section(part)
    profiles: dict[str, tuple[Profile, ...]] = {
        "part": (member.outline, *member.holes),
        "face": (form.profile.placed(form.twist * max(part.top, -part.bottom)),),
        "stock": (disc(form.tip_radius),),
    }
    for layer in LAYERS:
        for profile in profiles[layer] if layer == "part" or layer in layers else ():
            drawing.add(profile.fit(tolerance), layer)
    return drawing.to_bytes()


def points(part: TurnedPart, *, units: Units, tolerance: float) -> None:
    """The section and its helix angle say all."""


def solid(part: TurnedPart, tolerance: float) -> "Manifold":
    from manifold3d import CrossSection

    form = tooth_gaps(part).form
    section = part.section.flatten(tolerance)[:-1, ::-1].copy()
    # The tips come from the toothed solid alone.
    tips = np.abs(section[:, 0] - form.tip_radius) < SAME_POINT
    section[tips, 0] += form.sense * min(_OVERSHOOT, form.tip_radius / 2)
    sides = math.ceil(math.pi * math.sqrt(section[:, 0].max() / (tolerance * 2 * (1 - _HELIX_SHARE))))
    body, teeth = CrossSection([section[::-1].copy()]).revolve(sides), _toothed(part, tolerance)
    return body - teeth if form.internal else body ^ teeth


def section_png(part: TurnedPart, report: Report, units: Units) -> bytes:
    """The transverse section, with the design's figures."""
    from camgen.export.assembly import assembly_png

    return assembly_png([_section(part)], part.name, report, units=units, view="Section")


def _section(part: TurnedPart) -> Member:
    form = tooth_gaps(part).form
    if form.internal:
        return Member("Part", disc(part.diameter / 2), (form.profile,))
    return Member("Part", form.profile, (disc(part.bore_diameter / 2),) if part.bore_diameter else ())


def _toothed(part: TurnedPart, tolerance: float) -> "Manifold":
    """What the section's outline sweeps, from below the part to above it."""
    from manifold3d import CrossSection

    gaps = tooth_gaps(part)
    form, radius = gaps.form, max(gaps.form.tip_radius, gaps.form.root_radius)
    outline = form.profile.sample(_SECTION_SHARE * tolerance)
    # A facet that spans a length d outward, and twists by an angle a, folds by d a / 4.
    chords = np.diff(outline, axis=0)
    folds = np.abs(dot(chords, unit(outline[:-1] + chords / 2))) / (4 * _FOLD_SHARE * tolerance)
    step = min(math.sqrt(8 * _HELIX_SHARE * tolerance / radius), 1 / float(np.median(folds[folds > 1e-6])))
    counts = np.maximum(np.ceil(folds * step), 1).astype(np.intp)
    chord, place = runs(counts)
    outline = outline[chord] + chords[chord] * (place / counts[chord])[:, None]

    rise = step / abs(form.twist)
    low, high = math.floor(part.bottom / rise - 0.01), math.ceil(part.top / rise + 0.01)
    prism = CrossSection([outline]).extrude(rise * (high - low), high - low - 1).translate((0, 0, rise * low))

    def twisted(points: Floats) -> Floats:
        return screwed(points, gaps.turn(points[:, 2]))

    return prism.warp_batch(twisted)
