"""The cycloidal drive."""

from camgen.drives.cycloidal.parameters import Parameters
from camgen.drives.cycloidal.parts import PARTS, design

# By name, so that only a job which gives one imports it.
TABLES = {
    "errors": "camgen.drives.cycloidal.accuracy.keys:Errors",
    "tolerances": "camgen.drives.cycloidal.accuracy.keys:Tolerances",
}

__all__ = ["PARTS", "TABLES", "Parameters", "design"]
