"""Which workholding is in place for each move."""

from typing import Any

import numpy as np

from camgen.model.setup import Setup
from camgen.verify.table import MoveTable


def hold_last_stage(table: MoveTable, setup: Setup[Any, Any]) -> tuple[str, ...]:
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
