"""The cycloidal drive."""

from camgen.drives.cycloidal.parameters import Parameters
from camgen.drives.cycloidal.parts import PARTS, design

__all__ = ["PARTS", "Parameters", "design"]
