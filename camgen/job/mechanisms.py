"""The tables that can describe a job's mechanism, and the module behind each."""

from collections.abc import Mapping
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


def further_tables(table: str) -> Mapping[str, str]:
    """The top-level tables that may go with a mechanism: its module's TABLES, of name to "module:class"."""
    return getattr(mechanism(table), "TABLES", {})


def further_table(table: str, name: str) -> Any:
    """The class that declares one of them. A job without that table never imports it."""
    module, _, declaration = further_tables(table)[name].partition(":")
    return getattr(import_module(module), declaration)
