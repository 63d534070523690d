"""A turned blank in words: what the turner must make. Places are the program's X or Z."""

import math
from collections.abc import Iterator, Sequence

from camgen.job.chucking import JOURNAL_GRIP, Body, journals
from camgen.model.keys import Units
from camgen.model.turned import SAME_SIZE, TurnedPart
from camgen.model.wording import size_text


def description(part: TurnedPart, bodies: Sequence[Body], units: Units) -> str:
    """The sizes overall; then, after a semicolon each, whatever is not a plain cylinder."""
    lengths = {
        end: body.solid.section.bounds[2] - body.solid.section.bounds[0] + JOURNAL_GRIP * body.grips
        for end, body in journals(part, bodies).items()
    }
    overall = part.length + sum(lengths.values())
    clauses = [f"dia {size_text(part.diameter, units)} x {size_text(overall, units)} {units}"]
    if part.bore_diameter:
        clauses[0] += f", bore {size_text(part.bore_diameter, units)}"
    if lengths:
        clauses.append(f"body {size_text(part.length, units)} long")
    for end, body in journals(part, bodies).items():
        sizes = f"{size_text(2 * body.solid.section.bounds[3], units)} x {size_text(lengths[end], units)}"
        clauses.append(f"journal dia {sizes} at the {end} end{'' if body.grips else ', centre-drilled'}")
    return "; ".join([*clauses, *_faces(part, units)])


def _faces(part: TurnedPart, units: Units) -> Iterator[str]:
    """Flat faces need no words: the others end at them."""
    section, axis = part.blank.section, part.mount.axis.name

    def dia(radius: float) -> str:
        return f"dia {size_text(2 * radius, units)}"

    def at(place: float) -> str:
        return f"{axis}{size_text(place, units)}"

    for index, (run, rise) in enumerate(section.chords.tolist()):
        (low, first), (high, last) = sorted(section.points[index : index + 2].tolist())
        side = "outer" if run < 0 else "inner"
        before, after = section.chords[index - 1], section.chords[(index + 1) % len(section)]
        if section.bulges[index]:
            radius, centre = 1 / abs(section.curvatures[index]), section.centres[index, 0]
            yield f"{side} sphere {dia(radius)}, centred at {at(centre)}"
        elif abs(run) <= SAME_SIZE:
            continue
        elif abs(rise) > SAME_SIZE:
            angle = round(math.degrees(math.atan(abs(rise / run))), 3)
            ends = f"{dia(first)} at {at(low)} to {dia(last)} at {at(high)}"
            yield f"{side} cone {angle:g} deg from the axis, {ends}"
        elif run < 0 and before[1] < 0 < after[1] and max(abs(before[0]), abs(after[0])) <= SAME_SIZE:
            width, middle = size_text(high - low, units), at((low + high) / 2)
            yield f"groove {width} wide to {dia(first)}, centred at {middle}"
        elif abs(2 * first - (part.diameter if run < 0 else part.bore_diameter)) > SAME_SIZE:
            yield f"{side} {dia(first)} from {at(low)} to {at(high)}"
