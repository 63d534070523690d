"""The planner of grooves, as planning/turned.py calls it."""

from collections.abc import Iterator
from dataclasses import replace

from camgen.model.groove import End
from camgen.model.report import Figure, Report
from camgen.model.setup import TurnedSetup
from camgen.model.solid import Axis
from camgen.model.tool import Tool
from camgen.model.toolpath import Operation, Plan
from camgen.model.turned import TurnedPart
from camgen.planning.grooves.channel import rough_channel
from camgen.planning.grooves.checks import no_cutter, unreachable, work_checks
from camgen.planning.grooves.face import rough_face
from camgen.planning.grooves.finishing import finish_groove
from camgen.planning.grooves.seat import seat_of
from camgen.planning.grooves.tools import assign, usual_tools
from camgen.planning.grooves.work import Work
from camgen.planning.spatial.motion import Motion
from camgen.planning.spatial.path import SAME_PLACE, A
from camgen.planning.tooling import tool_notice, use_report
from camgen.planning.turned import USUAL_SCALLOP


def reaches(part: TurnedPart, axis: Axis) -> bool:
    return seat_of(part.mounted(axis)).reached


def choose_tools(part: TurnedPart, setup: TurnedSetup) -> tuple[tuple[Tool, ...], tuple[str, ...]]:
    seat = seat_of(part)
    tools = usual_tools(seat, setup) if seat.reached else ()
    return tools, tuple(map(tool_notice, tools))


def usual_scallop(part: TurnedPart, setup: TurnedSetup) -> float:
    seat = seat_of(part)
    work = assign(seat, replace(setup, scallop=USUAL_SCALLOP)) if seat.reached else None
    exact = work and max(work.finish.scallop, work.finish.form_error) <= SAME_PLACE
    return 0.0 if exact else USUAL_SCALLOP


def assess(part: TurnedPart, setup: TurnedSetup) -> Report:
    seat = seat_of(part)
    if not seat.reached:
        return Report(checks=(unreachable(seat),))
    if not (work := assign(seat, setup)):
        return Report(checks=(no_cutter(seat, setup),))
    figures = (
        Figure("axes", 3 if seat.axis is Axis.Z else 4, "", "Axes"),
        Figure("finishing_passes", len(work.finish.tracks), "", "Finishing passes"),
        Figure("scallop", round(work.finish.scallop, 6), "mm", "Scallop between passes"),
        Figure("form_error", round(work.finish.form_error, 6), "mm", "Form error of the cutter"),
    )
    use = use_report({tool: work.cutting(tool) for tool in (work.rougher, work.finisher)}, setup)
    return Report(figures, tuple(work_checks(work))) + use + Report(notices=tuple(_notices(work)))


def plan(part: TurnedPart, setup: TurnedSetup) -> Plan:
    work = assign(seat_of(part), setup)
    assert work, "assess refuses a job with no cutter that fits"
    rough = Motion(setup, work.rougher, work.cutting(work.rougher))
    (rough_face if work.seat.one_wall else rough_channel)(work, rough)
    finish = Motion(setup, work.finisher, work.finishing, float(rough.pose[A]))
    finish_groove(work, finish)
    name = work.seat.groove.name
    operations: list[Operation] = [rough.operation(f"Rough {name}"), finish.operation(f"Finish {name}")]
    return Plan(tuple(operation for operation in operations if operation.steps), Report())


def _notices(work: Work) -> Iterator[str]:
    setup, groove = work.setup, work.seat.groove
    if setup.scallop and not setup.cut.scallop:
        yield f"Assumed that passes may leave {setup.scallop:g} mm. Set cut.scallop to change it."
    if groove.end is not End.BALL and not work.seat.one_wall and work.allowance and not work.wall_allowance:
        yield (
            f"tools.{work.rougher.name} fills the {groove.name}, so roughing leaves nothing on its walls. "
            "List a smaller cutter too, and that one will rough."
        )
