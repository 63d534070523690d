"""Fills the sheet's template. The template escapes every value, so a user's text stays text."""

import hashlib
from dataclasses import dataclass
from functools import partial
from importlib.resources import files

import jinja2

from camgen.export import lettering
from camgen.export.faults import locate_faults
from camgen.export.sheet.backplot import path_data, scene_data
from camgen.export.sheet.operations import operation_numbers, operations
from camgen.export.sheet.sizes import sizes_to_measure
from camgen.export.sheet.stickout import HOLDER_CLEARANCE, least_stickout
from camgen.export.sheet.views import WIDTH, stage_views
from camgen.export.trace import trace_moves
from camgen.model.design import Part
from camgen.model.keys import Units
from camgen.model.move import Program
from camgen.model.report import Report
from camgen.model.setup import AnySetup
from camgen.model.solid import Axis, Prism, Solid
from camgen.model.verdict import Verdict
from camgen.model.wording import in_inches
from camgen.version import VERSION

_SAG = 0.02  # mm
_SCRIPTS = ("camera.js", "path.js", "scene.js", "listing.js", "player.js")


@dataclass(frozen=True, kw_only=True)
class Sheet:
    part: Part
    setup: AnySetup
    program: Program
    verdict: Verdict
    report: Report  # all the checks and notices, the verdict's too
    file_name: str  # of the program
    file_bytes: bytes
    control: str
    work_offset: str
    work_zero: str


def sheet_html(sheet: Sheet) -> bytes:
    setup, program, seconds = sheet.setup, sheet.program, sheet.verdict.seconds
    trace, numbers = trace_moves(program.moves, _SAG), operation_numbers(program)
    steps = operations(program, numbers, trace, seconds, setup.stops)
    faults = locate_faults(sheet.report.errors, program, trace)
    listed = {tool.number: tool for tool in setup.tools}
    used = [listed[number] for number in dict.fromkeys(step.tool for step in steps) if number in listed]
    page = _environment(setup.units).from_string(_source("sheet.html"))
    text = page.render(
        sheet=sheet,
        setup=setup,
        version=VERSION,
        checksum=hashlib.sha256(sheet.file_bytes).hexdigest(),
        seconds=float(seconds.sum()),
        faults=faults,
        stages=[stage_views(sheet.part, setup, stage) for stage in range(1, len(setup.stops) + 2)],
        view_width=WIDTH,
        tools=[(tool, least_stickout(tool, program.moves, setup)) for tool in used],
        holder_clearance=HOLDER_CLEARANCE,
        operations=steps,
        sizes=sizes_to_measure(sheet.part, setup.units),
        data=path_data(program, trace, seconds, numbers, setup.tools) | scene_data(sheet.part, setup, faults),
        style=_source("sheet.css"),
        script="\n".join(map(_source, _SCRIPTS)),
    )
    return text.encode("utf-8", errors="replace")


def _environment(units: Units) -> jinja2.Environment:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.globals["unit"] = lettering.unit_name(units)
    environment.filters.update(
        size=partial(lettering.in_units, units=units),
        measure=partial(lettering.length, units=units),
        feed=lambda feed: lettering.number(feed / units.scale, 1 if units is Units.INCH else 0),
        message=in_inches if units is Units.INCH else str,
        duration=lettering.duration,
        extent=partial(_extent, units=units),
    )
    return environment


def _extent(solid: Solid, units: Units) -> str:
    """A body's size and where it lies."""
    size = partial(lettering.in_units, units=units)
    if not isinstance(solid, Prism):
        start, inner, end, outer = solid.section.bounds
        bore = f", bore Ø{size(2 * inner)}" if inner > 0 else ""
        return f"Ø{size(2 * outer)}{bore}; {solid.axis} {size(start)} to {size(end)}"
    x0, y0, x1, y1 = solid.outline.bounds
    shape = f"Ø{size(x1 - x0)}" if solid.outline.bulges.all() else f"{size(x1 - x0)} × {size(y1 - y0)}"
    centre = f"X{size((x0 + x1) / 2)} Y{size((y0 + y1) / 2)}"
    return f"{shape} at {centre}; {Axis.Z} {size(solid.bottom)} to {size(solid.top)}"


def _source(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")
