"""A program as it runs on the job's machine, whatever the part: its stages, its time and its limits."""

import numpy as np

from camgen.model.move import Program
from camgen.model.report import Figure, Report
from camgen.model.setup import AnySetup
from camgen.verify import limits
from camgen.verify.table import MoveTable
from camgen.verify.timing import move_seconds


class Run:
    def __init__(self, program: Program, setup: AnySetup) -> None:
        self.program, self.machine = program, setup.machine
        self.table = MoveTable(program.moves)
        self.notices = _hold_last_stage(self.table, setup)
        self.seconds = move_seconds(self.table, setup.machine)

    def report(self, simulated: Report, *, turning: bool = False) -> Report:
        """What the simulation found, with all that needs no stock. `turning`: the part is on the rotary."""
        table, machine = self.table, self.machine
        figures = (
            Figure("cycle_time_min", float(self.seconds.sum()) / 60, "min", "cycle time"),
            *simulated.figures,
            Figure("lowest_z", limits.lowest_z(table), "mm", "lowest Z"),
        )
        checks = (
            *simulated.checks,
            limits.travel_check(table, machine) if turning else limits.upright_travel_check(table, machine),
            *limits.machine_checks(table, self.seconds, machine),
            *self.program.checks,
        )
        return Report(figures, checks, self.notices + simulated.notices)


def _hold_last_stage(table: MoveTable, setup: AnySetup) -> tuple[str, ...]:
    """A stop that the job does not know changes nothing on the machine. Returns a notice if there is one."""
    last = max([len(setup.stops) + 1, *(stage for item in setup.workholding for stage in item.stages)])
    spare = table.stage.max(initial=1) > last
    table.stage = np.clip(table.stage, 1, last)
    changes = table.line[1:][np.diff(table.stage) != 0]
    if not spare or not len(changes):
        return ()
    return (
        "The program stops more often than the workholding changes, and the change was taken to be at line "
        f"{', '.join(map(str, changes))}. To say otherwise, write that stop as M00 (STAGE {last}).",
    )
