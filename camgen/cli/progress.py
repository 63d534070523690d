"""A progress line that appears on a terminal once a run has kept the user waiting."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from camgen.model.report import Progress

PATIENCE = 1.0  # seconds
_REDRAW = 0.1


@contextmanager
def progress_line() -> Iterator[Progress]:
    latest: list[tuple[str, float | None]] = [("Reading", None)]
    finished = threading.Event()

    def tell(step: str, share: float | None) -> None:
        latest[0] = step, share

    painter = threading.Thread(target=_paint, args=(latest, finished), daemon=True)
    if sys.stderr.isatty():
        painter.start()
    try:
        yield tell
    finally:
        finished.set()
        if painter.is_alive():
            painter.join()


def _paint(latest: list[tuple[str, float | None]], finished: threading.Event) -> None:
    if finished.wait(PATIENCE):
        return
    from rich import progress
    from rich.console import Console

    columns = (*progress.Progress.get_default_columns()[:3], progress.TimeElapsedColumn())
    with progress.Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        shown, task = None, None
        while not finished.wait(_REDRAW):
            step, share = latest[0]
            if task is None or shown != (step, share is None):
                if task is not None:
                    bar.remove_task(task)
                shown, task = (step, share is None), bar.add_task(step, total=None if share is None else 1)
            bar.update(task, completed=share)
