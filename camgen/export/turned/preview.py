"""The picture of a turned job: what is cut, how, and whether it passed."""

import re

import numpy as np

from camgen.export import lettering, style
from camgen.export.error_plot import draw_wall_errors
from camgen.export.faults import RING, fault_lines, list_faults, list_height
from camgen.export.page import Box, new_page
from camgen.export.summary import badge, failed_checks, run_rows, subtitle, tool_rows
from camgen.export.turned.development import draw_development
from camgen.export.turned.scene import Scene
from camgen.export.turned.sections import draw_close_up, draw_set_up
from camgen.export.turned.space_view import draw_in_space
from camgen.model.move import Program
from camgen.model.report import Report
from camgen.model.setup import TurnedSetup
from camgen.model.turned import TurnedPart
from camgen.model.verdict import Verdict, WallError

_WIDTH, _HEIGHT = 18.0, 14.6
_IN_SPACE = Box(0.9, 1.6, 7.0, 6.7)
_SET_UP = Box(8.7, 1.6, 4.9, 3.5)
_CLOSE_UP = Box(8.7, 5.9, 4.9, 2.4)
_DEVELOPMENT = Box(0.9, 9.1, 12.7, 2.7)
_ERRORS = Box(0.9, 12.6, 12.7, 1.35)
_COLUMN = 14.0
_DESIGN_FIGURES = (
    *("ratio", "first_periods", "second_periods", "body_count", "fixed_periods", "output_periods"),
    *("module", "helix_angle", "sun_teeth", "planet_teeth", "ring_teeth"),
)


def preview_png(
    program: Program, part: TurnedPart, setup: TurnedSetup, verdict: Verdict | None, report: Report
) -> bytes:
    """Every failed check of `report` and `verdict` is listed, and marked where it has a place."""
    report = report + verdict.report if verdict else report
    failed = failed_checks(program, report)
    scene, listed = Scene(program, part, setup, failed), fault_lines(failed, _WIDTH)
    with new_page(_WIDTH, _HEIGHT + list_height(listed)) as page:
        held = "on the rotary, A" if scene.rotary else "upright, on three axes"
        page.heading(part.name, f"{subtitle(setup)}  ·  {held}", badge(verdict, len(failed)))
        legend = draw_in_space(page, _IN_SPACE, scene)
        legend |= draw_development(page, _DEVELOPMENT, scene)
        legend |= draw_set_up(page, _SET_UP, scene)
        draw_close_up(page, _CLOSE_UP, scene)
        walls = [_own_wall(wall, part) for wall in verdict.walls] if verdict else []
        placed = [f._replace(place=part.mount.to_part(f.place)) for f in scene.faults if f.place is not None]
        draw_wall_errors(page, _ERRORS, walls, setup.tolerance, placed, scallop=setup.scallop, turned=True)
        if placed:
            legend["Fault, with its line"] = style.sample_line({**RING, "markersize": 11})

        top = page.table(_COLUMN, _IN_SPACE.top, "Key figures", _figure_rows(scene, verdict, report))
        page.legend(_COLUMN, page.table(_COLUMN, top, "Tools", tool_rows(program, setup)), legend)
        list_faults(page, listed)
        return page.png()


def _own_wall(wall: WallError, part: TurnedPart) -> WallError:
    """In the part's frame, and with its number last, by which the plot gathers walls of a kind."""
    name = re.sub(r"^(\w+)( \d+)(.*)", r"\1\3\2", wall.feature)
    return WallError(name, part.mount.to_part(wall.points), wall.errors)


def _figure_rows(scene: Scene, verdict: Verdict | None, report: Report) -> list[tuple[str, str]]:
    part, units = scene.part, scene.setup.units
    # The plot has only the worst error at each angle, which does not give their range.
    extremes = [report.values.get(name) for name in ("max_gouge", "max_stock_left")]
    errors = np.array([value if isinstance(value, float) else np.nan for value in extremes]) * (-1, 1)
    rows = run_rows(scene.program, scene.setup, verdict, errors)
    if scene.rotary and len(scene.trace):
        angles = np.degrees(scene.trace.angles)
        rows.append(("A", f"{lettering.number(angles.min(), 1)}° to {lettering.number(angles.max(), 1)}°"))
    sizes = (lettering.number(size / units.scale, 2) for size in (part.diameter, part.length))
    rows.append(("Part", f"Ø{' × '.join(sizes)} {lettering.unit_name(units)}"))
    design = (lettering.figure_row(f, units) for f in report.figures if f.name in _DESIGN_FIGURES)
    return rows + [(label.partition(":")[0], value) for label, value in design]
