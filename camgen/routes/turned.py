"""The stages for a turned part."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property, partial

from camgen.export.turned import exporter_for
from camgen.job.chucking import journals
from camgen.job.turned_setup import lacking_rotary, turned_setup
from camgen.model.errors import CheckFailed
from camgen.model.groove import Groove
from camgen.model.move import Program
from camgen.model.report import Check, Report
from camgen.model.setup import TurnedSetup
from camgen.model.solid import Axis
from camgen.model.tool import Tool
from camgen.model.toolpath import Plan
from camgen.model.turned import TurnedPart
from camgen.model.verdict import Verdict
from camgen.model.wording import size_text
from camgen.planning.turned import Planner, planner_for, possible_axes
from camgen.routes.route import Proof, Route


class TurnedRoute(Route[TurnedPart, TurnedSetup]):
    @cached_property
    def planner(self) -> Planner:
        return planner_for(self.drawn)

    def mount(self) -> tuple[TurnedPart, TurnedSetup, tuple[str, ...]]:
        """Upright where a cutter reaches, unless the job's own tools can do it only on the rotary."""
        first, *others = possible_axes(self.drawn, self.job.keys.cut.axes)
        mounted = turned_setup(self.job, self.drawn.mounted(first))
        if (
            others
            and self.job.keys.tools
            and not lacking_rotary(self.job)
            and not self._cuttable(*mounted[:2])
        ):
            other = turned_setup(self.job, self.drawn.mounted(others[0]))
            # Where neither will do, the faults of the drive's own way are the ones to mend.
            return other if self._cuttable(*other[:2]) or others[0] is self.drawn.mount.axis else mounted
        return mounted

    def choose_tools(self, part: TurnedPart, setup: TurnedSetup) -> tuple[Sequence[Tool], Sequence[str]]:
        return self.planner.choose_tools(part, setup)

    @cached_property
    def setup(self) -> TurnedSetup:
        return self._with_scallop(self.part, super().setup)

    @property
    def work_zero(self) -> str:
        if self.part.mount.axis is Axis.Z:
            return "X0 Y0 on the blank's axis, Z0 on its top"
        from_end = size_text(-self.part.bottom, self.setup.units)
        face = "shoulder" if "X-" in journals(self.part, self.setup.workholding) else "end"
        return f"Y0 Z0 on the rotary's axis, X0 {from_end} {self.setup.units} from the blank's X- {face}"

    def assess(self) -> Report:
        return self._rotary() + self.planner.assess(self.part, self.setup)

    def plan(self) -> Plan:
        return self.planner.plan(self.part, self.setup)

    def simulate(self, program: Program) -> Verdict:
        from camgen.verify.turned import verify_turned

        return verify_turned(program, self.part, self.setup, progress=partial(self.progress, "Simulating"))

    def dxf(self, layers: Collection[str], r12: bool) -> bytes:
        units = self.job.keys.units
        return exporter_for(self.drawn).dxf(
            self.drawn, units=units, tolerance=self.tolerance, layers=layers, r12=r12
        )

    def stl(self) -> bytes:
        from camgen.export.stl import solid_stl

        return solid_stl(exporter_for(self.drawn).solid(self.drawn, self.tolerance))

    def points(self) -> bytes | None:
        units = self.job.keys.units
        return exporter_for(self.drawn).points(self.drawn, units=units, tolerance=self.tolerance)

    def draw(self, program: Program, verdict: Verdict | None, report: Report) -> bytes:
        from camgen.export.turned.preview import preview_png

        return preview_png(program, self.part, self.setup, verdict, report)

    def _with_scallop(self, part: TurnedPart, setup: TurnedSetup) -> TurnedSetup:
        return replace(setup, scallop=setup.cut.scallop or self.planner.usual_scallop(part, setup))

    def _cuttable(self, part: TurnedPart, setup: TurnedSetup) -> bool:
        return self.planner.assess(part, self._with_scallop(part, setup)).ok

    def _rotary(self) -> Report:
        lack = lacking_rotary(self.job)
        if lack is None or self.part.mount.axis is Axis.Z or not self.planner.reaches(self.part, Axis.X):
            return Report()
        if self.planner.reaches(self.part, Axis.Z):
            way_out = ", or set cut.axes = 3"
        else:
            # Pieces stand upright only where a raceway parts them; a cage's slots need the rotary anyhow.
            parts = any(isinstance(each, Groove) and each.curve.closed for each in self.part.features)
            way_out = f", or {self.part.in_pieces}" if parts and self.part.in_pieces else ""
        message = f"this part is cut on a rotary A axis, but {lack}{way_out}."
        return Report(checks=(Check("rotary", False, None, None, message),))


class UnmilledRoute(TurnedRoute):
    """A part that no mill makes: it has figures, drawings and a solid, but no set-up and no program."""

    @property
    def milled(self) -> bool:
        return False

    def mount(self) -> tuple[TurnedPart, TurnedSetup, tuple[str, ...]]:
        raise CheckFailed.of(Check("millable", False, None, None, self.drawn.not_milled))

    @cached_property
    def report(self) -> Report:
        return self.design + Report(notices=(f"This part has no program: {self.drawn.not_milled}",))

    @cached_property
    def proof(self) -> Proof:
        return self.judge("")  # which needs the set-up, and so says why there is none

    def picture(self) -> tuple[bytes, Report]:
        from camgen.export.teeth import section_png

        return section_png(self.drawn, self.design, self.job.keys.units), self.report
