"""The metal left between two features, as cut."""

import numpy as np
import shapely

from camgen.geometry.vectors import norm
from camgen.model.report import Check
from camgen.model.wording import spoken
from camgen.verify.arrays import run_starts
from camgen.verify.findings import Finding, place
from camgen.verify.flat.gouges import WallGouges
from camgen.verify.flat.shape import Shape
from camgen.verify.flat.tracing import FlatTrace


def bridge_check(trace: FlatTrace, shape: Shape, gouges: WallGouges, tolerance: float) -> Check:
    """Both walls may use up their tolerance. Features that run into each other by design have no bridge."""
    walls, least = shape.walls, shape.part.min_bridge
    passed = Check("bridge", True, None, least, "No bridge between features ends up too thin.")
    if least <= 0 or not shape.spaces:
        return passed
    cut = walls.points - walls.normals * gouges.depth[:, None]
    starts = run_starts(walls.ring)
    rings = [(k, ring) for k, ring in zip(starts, np.split(cut, starts[1:]), strict=True) if len(ring) > 1]
    owner = [shape.features[walls.feature[k]] for k, _ in rings]
    lines = np.array([shapely.LineString(ring) for _, ring in rings])
    shapely.prepare(lines)
    first, second = shapely.STRtree(lines).query(shapely.buffer(shapely.envelope(lines), least, quad_segs=1))
    pairs = [
        (a, b)
        for a, b in zip(first, second, strict=True)
        if a < b and owner[a] is not owner[b] and owner[a] not in shape.overlapping(owner[b])
    ]
    if not pairs:
        return passed
    spans = shapely.shortest_line(lines[[a for a, _ in pairs]], lines[[b for _, b in pairs]])
    k = int(shapely.length(spans).argmin())
    width, ends = float(spans[k].length), shapely.get_coordinates(spans[k])
    point = max((int(norm(cut - end).argmin()) for end in ends), key=lambda row: gouges.depth[row])
    names = " and ".join(spoken(owner[side].name) for side in pairs[k])
    message = (
        f"The bridge between {names} ends up {width:.3f} mm thick, and the least allowed is {least:g} mm. "
        "Correct the cut that thins it, or move the features apart."
    )
    ok = width >= least - 2 * tolerance
    line = trace.line(gouges.move[point]) if gouges.move[point] >= 0 else None
    position = place(Finding(width, message, line, (*ends.mean(axis=0), shape.part.top)))
    return Check("bridge", ok, width, least, passed.message if ok else message, line=line, position=position)
