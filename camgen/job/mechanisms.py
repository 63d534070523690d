"""The tables that can describe a job's mechanism, and the module behind each."""

from importlib import import_module
from typing import Any, Protocol, cast

from camgen.model.design import Design

# By name, so that a run imports only the mechanism that it needs.
MECHANISMS = {
    "cycloidal": "camgen.drives.cycloidal",
    "spherical": "camgen.drives.spherical",
    "rolling": "camgen.drives.rolling",
    "gear_bearing": "camgen.drives.gear_bearing",
    "drawing": "camgen.job.drawing",
}


class Mechanism(Protocol):
    Parameters: type[Any]
    PARTS: tuple[str, ...]

    def design(self, parameters: Any, part: str) -> Design: ...


def mechanism(table: str) -> Mechanism:
    return cast(Mechanism, import_module(MECHANISMS[table]))
