"""Mills herringbone teeth on the rotary: roughs each gap, then finishes it with a ball cutter."""

from camgen.planning.teeth.checks import assess
from camgen.planning.teeth.program import plan
from camgen.planning.teeth.tools import choose_tools, reaches, usual_scallop

__all__ = ["assess", "choose_tools", "plan", "reaches", "usual_scallop"]
