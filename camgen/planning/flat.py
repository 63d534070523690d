"""Plans a flat part: face, holes and pockets in the first stage, the outline in the last."""

from collections.abc import Iterator, Sequence

import numpy as np

from camgen.geometry.vectors import norm
from camgen.model.errors import CheckFailed
from camgen.model.part import FlatPart
from camgen.model.report import Report
from camgen.model.setup import FlatSetup
from camgen.model.tool import ToolKind
from camgen.model.toolpath import Plan
from camgen.planning.assessment import setup_checks, work_report
from camgen.planning.cavities import Cavity
from camgen.planning.chamfer import chamfering
from camgen.planning.facing import facing
from camgen.planning.holemaking import hole_operations
from camgen.planning.holes import Holing
from camgen.planning.milling import Miller
from camgen.planning.order import Task, in_turn, ordered
from camgen.planning.site import Site
from camgen.planning.sizing import tool_sizes
from camgen.planning.toolbox import choose_tools
from camgen.planning.work import Work, find_work

__all__ = ["assess", "choose_tools", "plan", "tool_sizes"]


def assess(part: FlatPart, setup: FlatSetup) -> Report:
    """Whether the job can be planned, and its figures. It makes no path."""
    site = Site(part, setup)
    report = Report(checks=setup_checks(site))
    return report + work_report(find_work(site)) if report.ok else report


def plan(part: FlatPart, setup: FlatSetup) -> Plan:
    """For a job that `assess` has passed."""
    work = find_work(Site(part, setup))
    if work.faults:
        raise CheckFailed(Report(checks=tuple(work.faults)))
    return Plan(ordered(_tasks(work)), Report())


def _tasks(work: Work) -> list[Task]:
    site = work.site
    faced = [Task(facing(site, work.facer))] if work.facer else []
    chains: list[tuple[list[Cavity], list[Task]]] = []
    for name, holings in _hole_sets(work.holings):
        chains.append(([one.cavity for one in holings], in_turn(hole_operations(site, holings, name), faced)))
    holes = list(chains)
    for milling in work.millings:
        cavity = milling.cavity
        # A drill would wander in a hole that is half open; and tabs are too weak for work on the part.
        first = chains if cavity.framed else [chain for chain in holes if _breaks_into(chain[0], cavity)]
        after = faced + [tasks[-1] for _, tasks in first]
        chains.append(([cavity], in_turn(Miller(site, milling).operations(), after)))
    # All roughing comes before any finishing, since it lets the part move.
    phases = {task: _phase(task, task is tasks[-1]) for _, tasks in chains for task in tasks}
    tasks = faced + sorted(phases, key=phases.__getitem__)
    if work.chamferer:
        for stage in sorted({cavity.stage for cavity in work.cavities}):
            cavities = [cavity for cavity in work.cavities if cavity.stage == stage]
            before = [task for task in tasks if task.operation.stage == stage]
            tasks.append(Task(chamfering(site, cavities, work.chamferer), before))
    return tasks


def _phase(task: Task, last: bool) -> int:
    return {ToolKind.SPOT: 0, ToolKind.DRILL: 1}.get(task.operation.tool.kind, 3 if last else 2)


def _hole_sets(holings: Sequence[Holing]) -> Iterator[tuple[str, list[Holing]]]:
    """Holes that are made alike, with a name for them all."""
    sets: dict[object, list[Holing]] = {}
    for one in holings:
        kind = one.hole.name.rstrip("0123456789 ")
        mills = one.milling.mills if one.milling else ()
        making = kind, round(one.hole.diameter, 6), one.cavity.lowest, one.drill, mills, one.sizer
        sets.setdefault(making, []).append(one)
    for members in sets.values():
        name = members[0].hole.name
        kind = name.rstrip("0123456789 ").removesuffix("hole").strip()
        several = f"{len(members)} {kind} holes" if kind else f"{len(members)} holes"
        yield name if len(members) == 1 else several, _nearest_first(members)


def _nearest_first(holings: list[Holing]) -> list[Holing]:
    """From the first, always on to the nearest that is left."""
    centres = np.array([one.hole.centre for one in holings])
    order, waiting = [0], np.arange(1, len(holings))
    while len(waiting):
        nearest = int(norm(centres[waiting] - centres[order[-1]]).round(6).argmin())
        order.append(int(waiting[nearest]))
        waiting = np.delete(waiting, nearest)
    return [holings[index] for index in order]


def _breaks_into(holes: Sequence[Cavity], cavity: Cavity) -> bool:
    return any(cavity.wall.edge.intersects(hole.area) for hole in holes)
