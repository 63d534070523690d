"""The one way through: part -> toolpath -> program text -> moves read back -> verdict."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Generic, TypeVar

from camgen.gcode.header import Header
from camgen.gcode.reader import read_program
from camgen.gcode.writer import write_program
from camgen.job.reader import JobFile
from camgen.model.cut import Compensation
from camgen.model.design import Part
from camgen.model.errors import CheckFailed
from camgen.model.move import Program
from camgen.model.report import Progress, Report
from camgen.model.setup import Setup, tolerance_for
from camgen.model.tool import Tool
from camgen.model.toolpath import Plan
from camgen.model.verdict import Verdict

Piece = TypeVar("Piece", bound=Part)
Held = TypeVar("Held", bound=Setup[Any, Any])


@dataclass(frozen=True)
class Proof:
    program: Program
    verdict: Verdict
    report: Report  # all that is known: design, plan, post and verdict

    def release(self) -> bytes:
        """The program's file. This is the only way to it, and a failed check bars it."""
        passed(self.report)
        return self.program.text.encode("ascii")


class Route(ABC, Generic[Piece, Held]):
    """One piece of a job. A subclass supplies the stages that suit its kind of part."""

    def __init__(self, job: JobFile, design: Report, part: Piece, index: int, progress: Progress) -> None:
        self.job = job
        self.design = design
        self.drawn = part
        self.name = part.name
        self.index = index
        self.progress = progress

    @abstractmethod
    def mount(self) -> tuple[Piece, Held, tuple[str, ...]]:
        """The part as it lies on the machine, the set-up with the job's own tools, and what was assumed."""

    @abstractmethod
    def choose_tools(self, part: Piece, setup: Held) -> tuple[Sequence[Tool], Sequence[str]]:
        """For a job that lists none."""

    @cached_property
    def _mounted(self) -> tuple[Piece, Held, tuple[str, ...]]:
        part, setup, notices = self.mount()
        if setup.tools:
            return part, setup, notices
        tools, tool_notices = self.choose_tools(part, setup)
        return part, replace(setup, tools=tuple(tools)), (*notices, *tool_notices)

    @property
    def part(self) -> Piece:
        return self._mounted[0]

    @property
    def setup(self) -> Held:
        return self._mounted[1]

    @property
    def assumptions(self) -> tuple[str, ...]:
        return self._mounted[2]

    @property
    @abstractmethod
    def work_zero(self) -> str: ...

    @abstractmethod
    def assess(self) -> Report:
        """The planner's quick checks."""

    @abstractmethod
    def plan(self) -> Plan: ...

    @abstractmethod
    def simulate(self, program: Program) -> Verdict: ...

    @abstractmethod
    def dxf(self, layers: Collection[str], r12: bool) -> bytes: ...

    @abstractmethod
    def stl(self) -> bytes: ...

    @abstractmethod
    def draw(self, program: Program, verdict: Verdict | None, report: Report) -> bytes: ...

    def png(self, proof: Proof) -> bytes:
        return self.draw(proof.program, proof.verdict, proof.report)

    def points(self) -> bytes | None:
        """The part's curves in space as CSV, if it has any."""
        return None

    @property
    def milled(self) -> bool:
        """False for a part that is designed and drawn here, but made on another kind of machine."""
        return True

    def picture(self) -> tuple[bytes, Report]:
        """The PNG that `build` writes, and the report behind it.

        A job that is refused has no path, but its set-up shows what is in the way.
        """
        try:
            proof = self.proof
        except CheckFailed as refusal:
            try:
                bare = copy(self)
                bare._mounted = self.mount()  # without a choice of tools, which may be what was refused
            except CheckFailed:  # it has no set-up either
                raise refusal from None
            return bare.draw(Program("", ()), None, refusal.report), refusal.report
        self.progress("Drawing", None)
        return self.png(proof), proof.report

    def sheet(self, proof: Proof, file_name: str, file_bytes: bytes) -> bytes:
        """The set-up sheet for the file that holds the proof's program."""
        from camgen.export.sheet import Sheet, sheet_html

        sheet = Sheet(
            part=self.part,
            setup=self.setup,
            program=proof.program,
            verdict=proof.verdict,
            report=proof.report,
            file_name=file_name,
            file_bytes=file_bytes,
            control=self.job.post.name,
            work_offset=f"G{self.job.keys.machine.work_offset}",
            work_zero=self.work_zero,
        )
        return sheet_html(sheet)

    @property
    def tolerance(self) -> float:
        """For drawings and solids, which no program's rounding touches."""
        return tolerance_for(self.job.keys.cut)

    @cached_property
    def report(self) -> Report:
        """All that can be said without making a path."""
        try:
            return self.design + Report(notices=self.assumptions) + self.assess()
        except CheckFailed as failure:
            return self.design + failure.report

    @cached_property
    def proof(self) -> Proof:
        """Our own program and its verdict, which may be a failure."""
        report = passed(self.report)
        try:
            self.progress("Planning", None)
            plan = self.plan()
            report += plan.report
            self.progress("Writing", None)
            posted = write_program(plan.operations, self._header(), self.job.post, self.job.machine)
        except CheckFailed as failure:
            raise CheckFailed(report + failure.report) from None
        program = replace(self._read(posted.text), roles=posted.roles)
        verdict = self.simulate(program)
        return Proof(program, verdict, report + posted.report + verdict.report)

    def judge(self, text: str, block_delete: bool = False) -> Proof:
        """Anyone's program. What our planner thinks of the tools does not bind it."""
        report = self.design + Report(notices=self.assumptions)
        program = self._read(text, block_delete)
        verdict = self.simulate(program)
        return Proof(program, verdict, report + verdict.report)

    def _read(self, text: str, block_delete: bool = False) -> Program:
        self.progress("Reading the program", None)
        wear = self.job.keys.cut.compensation is Compensation.WEAR
        radii = {tool.number: 0.0 if wear else tool.radius for tool in self.setup.tools}
        return read_program(
            text,
            self.job.post,
            units=self.setup.units,
            radii=radii,
            block_delete=block_delete,
            work_offset=self.job.keys.machine.work_offset,
        )

    def _header(self) -> Header:
        machine = self.job.keys.machine
        return Header(
            part=self.name,
            stock=f"{self.setup.stock.material}, {self.setup.stock.description}",
            work_zero=self.work_zero,
            notes=self._notes(),
            stops=self.setup.stops,
            units=self.setup.units,
            program_number=machine.program_number + self.index,
            work_offset=f"G{machine.work_offset}",
            subprograms=self.setup.cut.subprograms,
        )

    def _notes(self) -> tuple[str, ...]:
        setup = self.setup
        notes = ["The blank has its holes already"] if setup.stock.holes_done else []
        for stage in range(1, len(setup.stops) + 2):
            names = ", ".join(body.name for body in setup.workholding if stage in body.stages)
            notes.append(f"Held by {names}" if stage == 1 else f"After stop {stage - 1}, held by {names}")
        notes += [f"The cutter may go into the {body.name}" for body in setup.workholding if body.sacrificial]
        return tuple(notes)


AnyRoute = Route[Any, Any]


def passed(report: Report) -> Report:
    if not report.ok:
        raise CheckFailed(report)
    return report
