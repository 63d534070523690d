"""Orders operations for few tool changes."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from camgen.model.tool import Tool
from camgen.model.toolpath import Operation


@dataclass(eq=False)
class Task:
    operation: Operation
    after: list["Task"] = field(default_factory=list)  # what must be done first


def in_turn(operations: Sequence[Operation], after: Sequence[Task]) -> list[Task]:
    """Tasks that follow `after`, and one another."""
    tasks: list[Task] = []
    for operation in operations:
        tasks.append(Task(operation, tasks[-1:] or list(after)))
    return tasks


def ordered(tasks: Sequence[Task]) -> tuple[Operation, ...]:
    """Stage by stage. Each tool does all that it can; otherwise the tasks keep their order."""
    done: dict[Task, None] = {}
    tool: Tool | None = None
    for stage in sorted({task.operation.stage for task in tasks}):
        waiting = [task for task in tasks if task.operation.stage == stage]
        next_tool = next((task.operation.tool for task in tasks if task.operation.stage > stage), None)
        while waiting:
            runs = {task.operation.tool: _run(task.operation.tool, waiting, done) for task in waiting}
            if tool is None or not runs.get(tool):
                tool = _best_tool(runs, waiting, next_tool)
            done.update(dict.fromkeys(runs[tool]))
            waiting = [task for task in waiting if task not in done]
    return tuple(task.operation for task in done)


def _run(tool: Tool, waiting: list[Task], done: dict[Task, None]) -> list[Task]:
    """All that the tool could do now."""
    run: list[Task] = []
    for task in waiting:
        if task.operation.tool == tool and all(first in done or first in run for first in task.after):
            run.append(task)
    return run


def _best_tool(runs: dict[Tool, list[Task]], waiting: list[Task], next_tool: Tool | None) -> Tool:
    """One that need not come back in this stage, and if possible not the one that opens the next."""

    def drawbacks(tool: Tool) -> tuple[bool, bool]:
        return len(runs[tool]) < sum(task.operation.tool == tool for task in waiting), tool == next_tool

    return min((tool for tool, run in runs.items() if run), key=drawbacks)
