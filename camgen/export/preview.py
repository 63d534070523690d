"""The picture of a flat job: what is cut, how, and whether it passed."""

import numpy as np

from camgen.export import lettering
from camgen.export.error_plot import draw_wall_errors
from camgen.export.faults import fault_lines, list_faults, list_height, mark_faults
from camgen.export.page import ROW, Box, new_page
from camgen.export.scene import Scene
from camgen.export.section_view import draw_section
from camgen.export.strokes import from_above
from camgen.export.summary import badge, failed_checks, run_rows, subtitle, tool_rows
from camgen.export.top_view import draw_close_up, draw_overview, name_workholding
from camgen.model.move import Program
from camgen.model.part import FlatPart
from camgen.model.report import Report
from camgen.model.setup import FlatSetup
from camgen.model.verdict import Verdict

_WIDTH, _HEIGHT = 18.0, 12.0
_OVERVIEW = Box(0.9, 1.6, 7.5, 7.5)
_CLOSE_UP = Box(9.25, 1.6, 4.35, 3.1)
_SECTION = Box(9.25, 5.5, 4.35, 3.6)
_ERRORS = Box(0.9, 9.85, 12.7, 1.5)
_COLUMN = 14.0
_LEGEND_ROW = 0.255
_DESIGN_FIGURES = ("ratio", "max_cutter_diameter", "radial_passes")


def preview_png(
    program: Program, part: FlatPart, setup: FlatSetup, verdict: Verdict | None, report: Report
) -> bytes:
    """Every failed check of `report` and `verdict` is listed, and marked where it has a place."""
    report = report + verdict.report if verdict else report
    failed = failed_checks(program, report)
    scene, listed = Scene(program, part, setup, failed), fault_lines(failed, _WIDTH)
    with new_page(_WIDTH, _HEIGHT + list_height(listed)) as page:
        page.heading(part.name, subtitle(setup), badge(verdict, len(failed)))
        overview, legend = draw_overview(page, _OVERVIEW, scene)
        draw_close_up(page, _CLOSE_UP, scene, overview)
        legend |= draw_section(page, _SECTION, scene, overview)
        name_workholding(overview, scene)
        mark_faults(overview, scene.faults, from_above)
        draw_wall_errors(page, _ERRORS, verdict.walls if verdict else (), setup.tolerance, scene.faults)

        tools = tool_rows(program, setup)
        room = int((_HEIGHT - 3.0 - len(legend) * _LEGEND_ROW) / ROW) - len(tools)
        top = page.table(_COLUMN, _OVERVIEW.top, "Key figures", _figure_rows(scene, verdict, report)[:room])
        page.legend(_COLUMN, page.table(_COLUMN, top, "Tools", tools), legend)
        list_faults(page, listed)
        return page.png()


def _figure_rows(scene: Scene, verdict: Verdict | None, report: Report) -> list[tuple[str, str]]:
    """The most important first, since a long legend cuts the list short."""
    errors = np.concatenate([np.empty(0), *(wall.errors for wall in (verdict.walls if verdict else ()))])
    units, rows = scene.setup.units, run_rows(scene.program, scene.setup, verdict, errors)
    if len(scene.trace):
        rows.append(("Lowest Z", lettering.length(scene.trace.points[:, 2].min(), units)))
    x0, y0, x1, y1 = scene.walls[0].contour.bounds
    sides = (lettering.number(side / units.scale, 2) for side in (x1 - x0, y1 - y0, scene.part.thickness))
    rows.append(("Part", f"{' × '.join(sides)} {lettering.unit_name(units)}"))
    return rows + [lettering.figure_row(f, units) for f in report.figures if f.name in _DESIGN_FIGURES]
