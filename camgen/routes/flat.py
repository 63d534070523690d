"""The stages for a flat part."""

from collections.abc import Collection, Sequence
from functools import partial

from camgen.job.flat_setup import flat_setup
from camgen.model.move import Program
from camgen.model.part import FlatPart
from camgen.model.report import Report
from camgen.model.setup import FlatSetup
from camgen.model.tool import Tool
from camgen.model.toolpath import Plan
from camgen.model.verdict import Verdict
from camgen.model.wording import size_text
from camgen.planning.flat import assess, choose_tools, plan, tool_sizes
from camgen.routes.route import Route, passed
from camgen.verify.flat import verify_flat


class FlatRoute(Route[FlatPart, FlatSetup]):
    def mount(self) -> tuple[FlatPart, FlatSetup, tuple[str, ...]]:
        part, setup, notices = flat_setup(self.job, self.drawn)
        diameters, sized = tool_sizes(part, setup)
        if diameters:  # arbor and dowels fill their holes, so they change too
            part, setup, notices = flat_setup(self.job, self.drawn.resized(diameters))
        return part, setup, (*notices, *sized)

    def choose_tools(self, part: FlatPart, setup: FlatSetup) -> tuple[Sequence[Tool], Sequence[str]]:
        return choose_tools(part, setup)

    @property
    def work_zero(self) -> str:
        return "X0 Y0 on the blank's centre, Z0 on its top"

    def _notes(self) -> tuple[str, ...]:
        """The operator must know how high jaws, clamps and nut may stand."""
        setup, notes = self.setup, []
        for stage in range(1, len(setup.stops) + 2):
            highest = max((b.solid.top for b in setup.workholding if stage in b.stages), default=None)
            if highest is not None:
                lead = "Workholding stands" if stage == 1 else f"After stop {stage - 1}, it stands"
                notes.append(f"{lead} no higher than Z{size_text(highest, setup.units)}")
        return (*super()._notes(), *notes)

    def assess(self) -> Report:
        return assess(self.part, self.setup)

    def plan(self) -> Plan:
        return plan(self.part, self.setup)

    def simulate(self, program: Program) -> Verdict:
        return verify_flat(program, self.part, self.setup, progress=partial(self.progress, "Simulating"))

    def dxf(self, layers: Collection[str], r12: bool) -> bytes:
        from camgen.export.dxf import check_layers, part_dxf

        check_layers(self.drawn, layers)
        if "toolpath" in layers:
            passed(self.proof.report)
        return part_dxf(
            self.drawn,
            units=self.job.keys.units,
            tolerance=self.tolerance,
            layers=layers,
            r12=r12,
            setup=self.setup if "stock" in layers else None,
            program=self.proof.program if "toolpath" in layers else None,
        )

    def stl(self) -> bytes:
        from camgen.export.mesh import part_stl

        return part_stl(self.drawn, self.tolerance)

    def draw(self, program: Program, verdict: Verdict | None, report: Report) -> bytes:
        from camgen.export.preview import preview_png

        return preview_png(program, self.part, self.setup, verdict, report)
