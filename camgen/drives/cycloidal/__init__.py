"""The cycloidal drive."""

from camgen.drives.cycloidal.parameters import Parameters

__all__ = ["Parameters"]
