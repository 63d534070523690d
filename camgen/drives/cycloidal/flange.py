"""The output flange, which carries the pins that run in the satellites' holes."""

from camgen.drives.checks import Change, at_least, figure
from camgen.drives.cycloidal.drive import Drive
from camgen.drives.cycloidal.holes import bore, on_circle
from camgen.drives.cycloidal.layout import Assumed, Layout
from camgen.drives.cycloidal.satellite import THINNEST_OUTPUT_PIN
from camgen.drives.sizes import gap_on_circle, rounded_up
from camgen.geometry.profile import disc
from camgen.model.keys import LONGEST
from camgen.model.part import FlatPart, Outline
from camgen.model.report import Report

WALL_PER_PIN = 0.6  # default metal outside a pin, as a share of its diameter


def flange(drive: Drive) -> Layout:
    keys, assumed = drive.keys, Assumed(drive.keys)
    circle, least = drive.hole_circle, keys.min_bridge
    pin = max(drive.output_pin_diameter, THINNEST_OUTPUT_PIN)  # a thinner one fails its own check
    hole = drive.as_cut("pin", pin)
    diameter = assumed("flange_diameter", rounded_up(circle + hole + 2 * max(least, WALL_PER_PIN * pin)))
    thickness = assumed("flange_thickness", max(keys.thickness, rounded_up(pin)))
    opening = assumed("flange_bore_diameter", keys.bore_diameter)

    larger = Change("flange_diameter", diameter, LONGEST)
    limits = [
        at_least(
            "flange_edge_bridge", "bridge outside the pins", (diameter - circle - hole) / 2, least, larger
        )
    ]
    if opening:
        smaller = Change("flange_bore_diameter", opening, 0)
        bridge = (circle - hole - opening) / 2
        limits.append(at_least("flange_bore_bridge", "bridge inside the pins", bridge, least, smaller))
    if drive.hole_count > 1:
        thinner = Change("hole_diameter", keys.hole_diameter or 0.0, 0.001)
        bridge = gap_on_circle(drive.hole_count, circle, hole)
        limits.append(at_least("flange_hole_bridge", "bridge between the pins", bridge, least, thinner))

    def pieces() -> tuple[FlatPart, ...]:
        holes = bore(opening) + on_circle("hole", drive.hole_count, circle, hole, band=drive.band("pin", pin))
        return (FlatPart("output-flange", thickness, Outline(disc(diameter / 2)), holes, min_bridge=least),)

    figures = (
        figure("flange_diameter", diameter, "outside diameter"),
        figure("flange_hole_diameter", hole, "holes for the output pins"),
    )
    return Layout(limits, Report(figures) + assumed.report, pieces)
