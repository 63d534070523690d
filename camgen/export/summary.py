"""The words on a preview of any kind of part: its heading, and the tables of its run and its tools."""

from typing import Any

import numpy as np

from camgen.export import lettering, style
from camgen.export.error_plot import MICRONS
from camgen.geometry.vectors import Floats
from camgen.model.move import Program
from camgen.model.report import Check, Report
from camgen.model.setup import Setup
from camgen.model.verdict import Verdict

_MOST_TOOLS = 6


def failed_checks(program: Program, report: Report) -> tuple[Check, ...]:
    return tuple(dict.fromkeys((*report.errors, *Report(checks=program.checks).errors)))


def subtitle(setup: Setup[Any, Any]) -> str:
    overall = setup.stock.description.partition(";")[0]
    stock = f"{setup.stock.material.replace('-', ' ').capitalize()}, {overall}"
    stages = [f"{len(setup.stops) + 1} stages"] if setup.stops else []
    return "  ·  ".join([stock, setup.machine.name, *stages])


def badge(verdict: Verdict | None, faults: int) -> tuple[str, str]:
    if faults:
        return f"Do not run: {faults} fault{'s' * (faults > 1)}", style.BAD
    return ("Passes simulation", style.GOOD) if verdict else ("Not simulated", style.MUTED)


def run_rows(
    program: Program, setup: Setup[Any, Any], verdict: Verdict | None, errors: Floats
) -> list[tuple[str, str]]:
    """`errors` are the walls', in mm."""
    rows = []
    if verdict:
        rows.append(("Cycle time", lettering.duration(float(verdict.seconds.sum()))))
        if len(errors := errors[np.isfinite(errors)] * MICRONS):
            ends = (
                f"{round(error, 1) + 0.0:+.1f}".replace("-", "−") for error in (errors.min(), errors.max())
            )
            rows.append(("Wall error", " to ".join(ends) + " µm"))
    rows.append(("Tolerance", f"±{lettering.number(setup.tolerance * MICRONS, 2)} µm"))
    if setup.scallop:
        rows.append(("Scallop allowed", f"{lettering.number(setup.scallop * MICRONS, 2)} µm"))
    rows.append(("Program", f"{len(program.text.splitlines()):,} lines"))
    return rows


def tool_rows(program: Program, setup: Setup[Any, Any]) -> list[tuple[str, str]]:
    """The tools that the program uses, in the order it takes them."""
    rows, units, tools = [], setup.units, {tool.number: tool for tool in setup.tools}
    for number in dict.fromkeys(move.state.tool for move in program.moves):
        if number in tools:
            tool = tools[number]
            sizes = (
                f"Ø{lettering.in_units(tool.diameter, units)}, {lettering.length(tool.stickout, units)} out"
            )
            rows.append((f"T{number} {tool.kind}", sizes))
        elif number is not None:
            rows.append((f"T{number}", "not in the job"))
    if len(rows) > _MOST_TOOLS:
        rows[_MOST_TOOLS - 1 :] = [(f"and {len(rows) - _MOST_TOOLS + 1} more", "")]
    return rows
