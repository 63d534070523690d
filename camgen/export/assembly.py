"""The picture of a drive assembled, seen along its axis."""

from collections.abc import Sequence

import numpy as np
import shapely
from matplotlib.artist import Artist
from shapely.geometry.base import BaseGeometry

from camgen.export import lettering, style
from camgen.export.faults import fault_lines, list_faults, list_height
from camgen.export.page import Box, frame, new_page
from camgen.geometry.profile import Profile
from camgen.geometry.vectors import Floats, norm
from camgen.model.design import Member
from camgen.model.keys import Units
from camgen.model.report import Report

_WIDTH, _HEIGHT = 18.0, 11.0
_WHOLE = Box(0.9, 1.6, 8.9, 8.9)
_CLOSE_UP = Box(10.6, 1.6, 4.4, 4.0)
_SAG = 0.005  # mm
_COLUMNS = (10.1, 14.0)
_COLUMN_WIDTH = 3.6
_TABLE_TOP = 6.5
_MOST_ROWS = 15
_SEE_THROUGH = "d0"  # so that a second disc shows behind the first


def assembly_png(
    members: Sequence[Member], title: str, report: Report, *, units: Units = Units.MM, view: str = "Assembly"
) -> bytes:
    """`members` are drawn in order, the lowest first."""
    regions = [_region(member) for member in members]
    names = [member.name for member in members]
    looks = {
        name: {
            **style.PART,
            "linewidth": 0.9,
            "facecolor": style.SERIES[place % len(style.SERIES)] + _SEE_THROUGH,
        }
        for place, name in enumerate(dict.fromkeys(names))
    }
    listed, unit = fault_lines(report.errors, _WIDTH), lettering.unit_name(units)
    with new_page(_WIDTH, _HEIGHT + list_height(listed)) as page:
        badge = ("Passes its checks", style.GOOD) if report.ok else ("Fails its checks", style.BAD)
        page.heading(title, f"{view}, seen along the axis", badge if report.checks else None)
        corners = shapely.total_bounds(regions).reshape(2, 2)
        whole = page.view(_WHOLE, view, f"X and Y, {unit}", corners, units)
        close = page.view(_CLOSE_UP, "Close-up", "", _mesh_window(members, corners), units)
        for axes in (whole, close):
            for name, region in zip(names, regions, strict=True):
                style.fill(axes, region, looks[name], 1)
        frame(whole, close)
        legend: dict[str, Artist] = {
            name if names.count(name) == 1 else f"{name} × {names.count(name)}": style.swatch(look)
            for name, look in looks.items()
        }
        page.legend(_CLOSE_UP.left + _CLOSE_UP.width + 0.3, _CLOSE_UP.top, legend)
        rows = [lettering.figure_row(figure, units) for figure in report.figures]
        count = min((len(rows) + 1) // 2, _MOST_ROWS)
        page.table(_COLUMNS[0], _TABLE_TOP, "Key figures", rows[:count], _COLUMN_WIDTH)
        page.table(_COLUMNS[1], _TABLE_TOP, "", rows[count : 2 * count], _COLUMN_WIDTH)
        list_faults(page, listed)
        return page.png()


def _area(profile: Profile) -> BaseGeometry:
    return shapely.make_valid(shapely.Polygon(profile.sample(_SAG)), method="structure", keep_collapsed=False)


def _region(member: Member) -> BaseGeometry:
    return _area(member.outline).difference(shapely.union_all([_area(hole) for hole in member.holes]))


def _mesh_window(members: Sequence[Member], corners: Floats) -> Floats:
    """Round the topmost toothed member's tooth that reaches farthest from the axis."""
    walls = [member.outline for member in members]
    holes = [hole for member in members for hole in member.holes]
    toothed = [wall for wall in (*holes, *walls) if wall.repeats > 2] or walls
    points = toothed[-1].sample(_SAG)
    point = points[norm(points).argmax()]
    pitch = 2 * np.pi * float(norm(point - toothed[-1].centre)) / toothed[-1].repeats
    half = min(pitch, float(np.ptp(corners, axis=0).max()) / 8)
    return np.array([point - half, point + half])
