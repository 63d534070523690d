"""The spherical roller drive with a two-row satellite."""

from camgen.drives.spherical.parameters import Parameters
from camgen.drives.spherical.parts import PARTS, design

__all__ = ["PARTS", "Parameters", "design"]
