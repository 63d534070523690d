"""The ring: internal teeth in which the rollers run."""

from camgen.drives.checks import figure
from camgen.drives.cycloidal.drive import Drive
from camgen.drives.cycloidal.layout import Assumed, Layout
from camgen.drives.cycloidal.rim import rim, stack_thickness
from camgen.drives.cycloidal.satellite import guides
from camgen.drives.cycloidal.teeth import cutting_report
from camgen.geometry.profile import disc
from camgen.model.part import FlatPart, Outline, Pocket
from camgen.model.report import Report


def ring(drive: Drive) -> Layout:
    assumed, least = Assumed(drive.keys), drive.keys.min_bridge
    flank = drive.flank(ring=True)
    thickness, high_enough = stack_thickness(assumed)
    outer = rim(assumed, 2 * flank.radii[1])

    def pieces() -> tuple[FlatPart, ...]:
        outline, teeth = Outline(disc(outer.diameter / 2)), Pocket("teeth", flank.profile)
        return (
            FlatPart(
                "ring", thickness, outline, outer.bolts, (teeth,), min_bridge=least, guides=guides(drive)
            ),
        )

    size = Report((figure("housing_diameter", outer.diameter, "outside diameter"),))
    report = cutting_report(flank) + size + assumed.report
    return Layout([high_enough, *outer.limits(least, outer.inside)], report, pieces)
