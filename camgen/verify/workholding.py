"""How near a tool may come to workholding, and what the user is told when it comes nearer."""

from camgen.model.setup import Workholding
from camgen.model.solid import Prism, Solid
from camgen.model.tool import Tool
from camgen.verify.body import Section
from camgen.verify.contact import Contact
from camgen.verify.rapids import dog_leg_note
from camgen.verify.table import MoveTable

TOUCH = 0.001  # mm; a smaller overlap is the rounding of a move that only touches
EDGE_SPACING = 0.1  # mm; between the points of an edge that are measured


def may_cut(section: Section, item: Workholding[Solid]) -> bool:
    """What the flutes do within a sacrificial body is judged as a cut in stock. They must not go below it."""
    return item.sacrificial and not section.bottom


def crash_message(
    table: MoveTable, hit: Contact, tool: Tool, section: Section, item: Workholding[Solid]
) -> str:
    body, depth = f"{section.name} of T{tool.number}", f"{hit.depth:.3f} mm"
    if may_cut(section, item):
        return f"The {body} goes {depth} below the {item.name}. Cut less deep, or change {item.key}."
    keys = f"{item.key} or {section.key}"
    if not table.rapid[hit.move]:
        return f"The {body} runs {depth} into the {item.name}. Change {keys} to gain more than that."
    solid, note = item.solid, dog_leg_note(table, hit.move)
    way_out = (
        f"Stay above Z{solid.top - section.bottom:.3f} mm there" if isinstance(solid, Prism) else "Go higher"
    )
    return f"A rapid takes the {body} {depth} into the {item.name}{note}. {way_out}, or change {keys}."
