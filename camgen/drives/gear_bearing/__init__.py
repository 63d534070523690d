"""The herringbone gear bearing: a cageless planetary set in the place of a roller bearing."""

from camgen.drives.gear_bearing.parameters import Parameters
from camgen.drives.gear_bearing.parts import PARTS, design

__all__ = ["PARTS", "Parameters", "design"]
