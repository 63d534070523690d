"""From the [drawing] table to a design, like a mechanism's."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from camgen.geometry.spline import Spline
from camgen.job.drawing.blocks import Collector, Stroke
from camgen.job.drawing.chains import join
from camgen.job.drawing.dxf_file import load_dxf
from camgen.job.drawing.entities import placed
from camgen.job.drawing.faults import closed_checks, crossing_checks
from camgen.job.drawing.keys import Parameters
from camgen.job.drawing.limits import UnusableDrawing
from camgen.job.drawing.notices import part_notices, reading_notices
from camgen.job.drawing.parts import DrawnPart, parts_on
from camgen.job.drawing.sheet import Sheet, lay_out
from camgen.job.drawing.units import Scale, scale_of
from camgen.job.tables import suggest
from camgen.model.design import Design
from camgen.model.errors import InputError, KeyMistake
from camgen.model.keys import Units
from camgen.model.report import Figure, Report
from camgen.model.sketch import Line, Role, Sketch


def read_drawing(keys: Parameters) -> Design:
    try:
        with np.errstate(all="ignore"):  # numbers that overflow are refused once they are all known
            collector, header_units = _collected(keys)
            strokes, scale = _in_mm(collector.strokes, keys, header_units)
        chains, network = join(strokes, keys.join_tolerance)
        sheet = lay_out(chains, keys.join_tolerance)
    except UnusableDrawing as trouble:
        raise InputError(f"{keys.file}: {trouble}") from None
    parts = parts_on(sheet, keys) if sheet.loops else []
    checks = closed_checks(sheet, network.forks, keys, scale)
    checks += crossing_checks(sheet, parts, scale, cutting=keys.thickness is not None)
    notices = (*scale.notices, *reading_notices(collector.passed_over, network, sheet, keys, scale))
    report = Report(_sheet_figures(sheet), tuple(checks), notices)
    if not report.ok:
        return Design(report, sketch=partial(_sketch, sheet, [], scale))
    report += Report(_part_figures(parts), notices=tuple(part_notices(sheet, parts, keys, scale)))
    names = [keys.file.stem + (f", loop {part.outline + 1}" if len(parts) > 1 else "") for part in parts]
    pieces = [
        part.flat_part(name, keys.thickness)
        for part, name in zip(parts, names, strict=True)
        if keys.thickness
    ]
    return Design(report, tuple(pieces), sketch=partial(_sketch, sheet, parts, scale))


def _collected(keys: Parameters) -> tuple[Collector, int]:
    document, header_units = load_dxf(keys.file)
    collector = Collector(document, frozenset(map(str.casefold, keys.layers)) if keys.layers else None)
    collector.collect()
    known = {layer.casefold() for layer in collector.layers}
    for layer in keys.layers or ():
        if known and layer.casefold() not in known:
            hint = suggest(layer, list(collector.layers)[:40], "layers")
            raise KeyMistake("drawing.layers", f'nothing is drawn on a layer "{layer}". {hint}')
    if not collector.strokes:
        others = ", ".join(collector.passed_over)
        raise UnusableDrawing(
            f"the model space has no lines, arcs or splines{f' but these: {others}' * bool(others)}. "
            "Export the part's outline as solid lines, on a layer that is switched on."
        )
    return collector, header_units


def _in_mm(strokes: list[Stroke], keys: Parameters, header_units: int) -> tuple[list[Stroke], Scale]:
    points = [s.controls.reshape(-1, 2) if isinstance(s, Spline) else s.points for _, s in strokes]
    scale = scale_of(keys.units, header_units, np.vstack(points))
    if scale.mm == 1:
        return strokes, scale
    placement = np.diag([scale.mm, scale.mm, 1])
    return [Stroke(layer, placed(shape, placement)) for layer, shape in strokes], scale


def _sheet_figures(sheet: Sheet) -> tuple[Figure, ...]:
    count = Figure("loops", len(sheet.loops), "", "closed loops")
    if not sheet.loops:
        return (count,)
    width, height = np.ptp(sheet.loops[0].box, axis=0).round(6).tolist()
    return (
        count,
        Figure("outer_width", width, "mm", "largest loop's width"),
        Figure("outer_height", height, "mm", "largest loop's height"),
        Figure("outer_area", round(sheet.loops[0].area, 6), "mm²", "largest loop's area"),
    )


def _part_figures(parts: Sequence[DrawnPart]) -> tuple[Figure, ...]:
    holes = sum(len(part.circles) for part in parts)
    figures = (
        Figure("parts", len(parts), "", "parts"),
        Figure("round_holes", holes, "", "round holes"),
        Figure("openings", sum(len(part.openings) for part in parts) - holes, "", "other openings"),
    )
    zero = Figure(
        "work_zero", tuple((parts[0].zero[0].round(6) + 0.0).tolist()), "mm", "X0 Y0 in the drawing"
    )
    return (*figures, zero) if len(parts) == 1 else figures


def _sketch(sheet: Sheet, parts: Sequence[DrawnPart], scale: Scale) -> Sketch:
    roles = {index: Role.OPENING for part in parts for index in part.openings}
    roles |= {part.outline: Role.OUTLINE for part in parts}
    usual = Role.PASSED_OVER if parts else Role.LOOP
    lines = [Line(loop.points, roles.get(index, usual), index + 1) for index, loop in enumerate(sheet.loops)]
    lines += [Line(chain.points, Role.PASSED_OVER if parts else Role.OPEN) for chain in sheet.broken]
    lines += [Line(chain.points, Role.PASSED_OVER) for chain in sheet.strays]
    units = Units.INCH if scale.mm == Units.INCH.scale else Units.MM
    return Sketch(tuple(lines), tuple(part.zero[0] for part in parts), units)
