"""What the user should know of how their drawing was read."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from camgen.geometry.facets import bows
from camgen.geometry.vectors import norm
from camgen.job.drawing.keys import Parameters
from camgen.job.drawing.network import Network
from camgen.job.drawing.parts import DrawnPart
from camgen.job.drawing.sheet import Sheet
from camgen.job.drawing.units import Scale
from camgen.job.drawing.walls import FINE_FACETS, facets

COARSEST_FACETS = 0.2  # mm of bow; coarser lines are a polygon that is meant
FEWEST_FACETS = 8


def reading_notices(
    passed_over: Counter[str], network: Network, sheet: Sheet, keys: Parameters, scale: Scale
) -> Iterator[str]:
    if passed_over:
        kinds = ", ".join(f"{count} {kind}" for kind, count in passed_over.most_common(12))
        yield f"Entities passed over: {kinds}."
    if len(network.gaps):
        widths = norm(network.gaps[:, 1] - network.gaps[:, 0])
        widest = f"{widths.max():.3g} mm, at {scale.place(network.gaps[np.argmax(widths), 0])}"
        yield (
            f"Joined a gap of {widest}."
            if len(widths) == 1
            else f"Joined {len(widths)} gaps, the widest {widest}."
        )
    if doubles := network.doubles + sheet.doubles:
        yield f"Dropped {_counted(doubles, 'double')}: what is drawn twice is cut once."
    if (unclosed := sheet.strays + sheet.broken * keys.ignore_open) and sheet.loops:
        place = scale.place(unclosed[0].points[0])
        yield f"Passed over {_counted(len(unclosed), 'open line')}, the first at {place}."


def part_notices(sheet: Sheet, parts: Sequence[DrawnPart], keys: Parameters, scale: Scale) -> Iterator[str]:
    for number, part in enumerate(parts[:12], 1):
        whose = f" of piece {number} (loop {part.outline + 1})" if len(parts) > 1 else ""
        yield f"The work zero{whose} is {part.zero[1]}, at {scale.place(part.zero[0])} in the drawing."
    if unused := len(sheet.loops) - sum(1 + len(part.openings) for part in parts):
        yield (
            f"Passed over {_counted(unused, 'loop')} that no part has as its outline or as a hole. "
            "`camgen preview` on the drawing numbers the loops, and drawing.outline picks one."
        )
    if faceted := [circle for part in parts for circle in part.circles.values() if circle.faceted]:
        yield (
            f"Took {_counted(len(faceted), 'hole')} drawn as short lines for round, through the corners: the "
            f"first is {faceted[0].diameter:.4g} mm across. Set drawing.round_holes = false to cut the lines."
        )
    yield from _facet_notices(sheet, parts, keys)


def _facet_notices(sheet: Sheet, parts: Sequence[DrawnPart], keys: Parameters) -> Iterator[str]:
    walls = [index for part in parts for index in (part.outline, *part.openings) if index not in part.circles]
    runs = [run for index in walls for run in facets(sheet.loops[index])]
    smoothed = max((bows(run, keys.smoothing).max() for run in runs), default=0.0)
    if smoothed > FINE_FACETS:
        yield (
            f"Short lines are cut as the smooth curve through their points, which is up to {smoothed:.2g} mm "
            "from them. Set drawing.smoothing = 0 to cut the lines."
        )
    found = np.concatenate([np.zeros(1), *(bows(run, COARSEST_FACETS) for run in runs)])
    if keys.smoothing and (coarse := int((found > keys.smoothing).sum())) >= FEWEST_FACETS:
        yield (
            f"{coarse} short lines are up to {found.max():.2g} mm from a smooth curve, and are cut as drawn. "
            f"To cut that curve, set drawing.smoothing = {math.ceil(found.max() * 1100) / 1000:g} mm."
        )


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
