"""Drives with balls or rollers in wavy raceways."""

from camgen.drives.rolling.parameters import Parameters
from camgen.drives.rolling.parts import PARTS, design

__all__ = ["PARTS", "Parameters", "design"]
