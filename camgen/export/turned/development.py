"""A turned part's working surface laid flat, with the path on it."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from shapely.geometry.base import BaseGeometry

from camgen.export import lettering, style
from camgen.export.faults import mark_faults
from camgen.export.page import Box, Page
from camgen.export.strokes import draw_paths
from camgen.export.turned.curves import Kind, carrier_of, groove_lines, part_lines
from camgen.export.turned.scene import Scene
from camgen.export.turned.space_view import MILLED
from camgen.geometry.carrier import Carrier
from camgen.geometry.vectors import Floats
from camgen.model.groove import Groove
from camgen.model.tooth_gaps import ToothGaps
from camgen.model.turned import TurnedPart

_CENTRE: style.Look = {"color": "#d1495b", "linewidth": 1.0, "linestyle": (0, (9, 3, 1.5, 3))}
_EDGE: style.Look = {"color": style.INK, "linewidth": 1.1}
_RIM_SHOWN = 0.2  # of the width that the cuts take up, on each side of them
_NEARLY_ALL = 0.75  # of a turn: the rest is then shown too
_LEAST_FILLED = 0.6  # of the panel: a narrow part shows less than a turn, and a long one is stretched


class Flat(NamedTuple):
    """One turn, as (mean radius × azimuth, w)."""

    surface: list[tuple[float, float]]  # the stretches of w that the blank has
    openings: list[Floats]
    edges: list[Floats]
    centres: list[Floats]


def draw_development(page: Page, box: Box, scene: Scene) -> dict[str, Artist]:
    """Returns the legend's entries."""
    part, carrier, units = scene.part, carrier_of(scene.part), scene.setup.units
    flat, turn = _laid_flat(part, scene.sag), math.tau * carrier.radius

    def project(points: Floats) -> Floats:
        azimuth, w, height = carrier.coordinates(part.mount.to_part(points))
        return np.column_stack([(carrier.radius * azimuth - start) % turn + start, w, height])

    start, cuts = 0.0, scene.centres.only(scene.cutting[scene.drawn[scene.cutting]])
    low, high = _heights(flat, project(cuts.ends)[:, 1])
    length = min(turn, (high - low) / _LEAST_FILLED * box.width / box.height)
    length = turn if length > _NEARLY_ALL * turn else length
    start = _start(scene, flat, project, length)
    corners = np.array([(start, low), (start + length, high)])
    stretched = turn / box.width < _LEAST_FILLED * (high - low) / box.height
    extent = "part of a turn" if length < turn else "one turn, stretched," if stretched else "one turn"
    axes = page.view(box, "Development", _note(carrier, extent, scene), corners, units)
    if stretched:
        axes.set_xlim(start, start + turn)
    _label_angles(axes, carrier.radius, start, length if length == turn else axes.get_xlim()[1] - start)
    if length < turn:
        start = axes.get_xlim()[0]

    window = shapely.box(start, low - scene.size, start + turn, high + scene.size)
    surface = shapely.union_all(
        [shapely.box(start, first, start + turn, last) for first, last in flat.surface]
    )
    openings = [shapely.make_valid(shapely.Polygon(each)) for each in _repeated(flat.openings, turn)]
    style.fill(axes, surface, {**style.PART, "linewidth": 0.5}, 1)
    style.fill(axes, shapely.union_all(openings).intersection(surface), {**MILLED, "linewidth": 0}, 2)
    _draw_lines(axes, _repeated(flat.edges, turn), surface, _EDGE, 19)
    _draw_lines(axes, _repeated(flat.centres, turn), window, _CENTRE, 20)

    starts, ends = project(cuts.starts), project(cuts.ends)
    laid = replace(cuts, starts=starts, ends=ends).only(np.abs(ends[:, 0] - starts[:, 0]) < turn / 2)
    legend = draw_paths(axes, laid, scene.strokes, thin=True)
    mark_faults(axes, scene.part_faults, lambda points: project(points)[:, :2])
    centre = {"Centre curve": style.sample_line(_CENTRE)} if flat.centres else {}
    return {**legend, **centre, "Wall's edge": style.sample_line(_EDGE)}


def _laid_flat(part: TurnedPart, sag: float) -> Flat:
    first, (z, radius) = part.features[0], part.section.flatten(sag).T
    if isinstance(first, ToothGaps):
        return _teeth(first)
    if not isinstance(first, Groove):
        rims = [line.flat for line in part_lines(part, sag) if line.kind is Kind.RIM]
        return Flat([(part.bottom, part.top)], rims, rims, [])
    w, height = first.curve.carrier.locate(radius, z)
    w = w[height > -first.floor]
    flat = Flat([(w.min(), w.max())], [], [], [])
    for groove in part.features:
        assert isinstance(groove, Groove)
        lines = list(groove_lines(groove, part, sag))
        edges = [line.flat for line in lines if line.kind is Kind.EDGE]
        beyond = edges[0][[0, -1]] * (1, 0) - (0, groove.walls[0] * part.diameter)  # a face cam's open side
        flat.openings.append(np.vstack([edges[0], (edges[1] if len(edges) > 1 else beyond)[::-1]]))
        flat.edges.extend(edges)
        flat.centres.extend(line.flat for line in lines if line.kind is Kind.CENTRE)
    return flat


def _teeth(gaps: ToothGaps) -> Flat:
    """On the tip cylinder, where a helix is a straight line."""
    form, flat = gaps.form, Flat(list(gaps.bands), [], [], [])
    half = np.array([form.tip_radius * form.gap_angle(form.tip_radius), 0.0])
    for z in np.array(gaps.bands):
        for azimuth in form.pitch * np.arange(form.count):
            middle = np.column_stack([form.tip_radius * (azimuth + gaps.turn(z)), z])
            flat.openings.append(np.vstack([middle - half, (middle + half)[::-1]]))
            flat.edges.extend([middle - half, middle + half])
    return flat


def _heights(flat: Flat, path: Floats) -> tuple[float, float]:
    """The cuts, and some of the rim beside them."""
    w = np.concatenate([path, *(line[:, 1] for line in (*flat.edges, *flat.centres))])
    rim = _RIM_SHOWN * np.ptp(w)
    w = np.append(w, np.clip(flat.surface, w.min() - rim, w.max() + rim))
    return float(w.min()), float(w.max())


def _start(scene: Scene, flat: Flat, project: Callable[[Floats], Floats], length: float) -> float:
    """Where a fault or a gear's path comes into view; else angle zero, unless it halves an opening."""
    turn, first = math.tau * carrier_of(scene.part).radius, flat.openings[0][:, 0]
    places = [fault.place for fault in scene.part_faults if fault.place is not None]
    if places and length < turn:
        return float(project(places[0][None])[0, 0] - length / 2)
    if scene.gaps_shown and scene.pose:
        return float(project(scene.pose.tip[None])[0, 0] - length / 3)
    count = len(scene.part.features)
    return float(first.mean() - turn / count / 2) if count > 1 else 0.0


def _note(carrier: Carrier, extent: str, scene: Scene) -> str:
    way = "along the meridian" if carrier.spherical else "up the slant" if carrier.slope else "along the axis"
    way, units = "outward" if carrier.planar else way, scene.setup.units
    circle = f"{extent} at Ø{lettering.length(2 * carrier.radius, units)}"
    return f"{circle};  {way}, {lettering.unit_name(units)};  path of the tip, or of a ball's centre"


def _label_angles(axes: Axes, radius: float, start: float, length: float) -> None:
    low, high = np.degrees(np.array([start, start + length]) / radius)
    wanted = max(round(12 * length / axes.viewLim.width), 4)
    ticks = np.asarray(MaxNLocator(wanted, steps=[1, 1.5, 3, 4.5, 6, 9, 10]).tick_values(low, high))
    ticks = ticks[(ticks >= low - 1e-6) & (ticks <= high + 1e-6)]
    axes.set_xticks(
        np.radians(ticks) * radius,
        [f"{lettering.number(tick if tick == 360 else tick % 360, 1)}°" for tick in ticks],
    )


def _repeated(lines: list[Floats], turn: float) -> list[Floats]:
    return [np.add(line, (shift * turn, 0.0)) for shift in (-1, 0, 1) for line in lines]


def _draw_lines(axes: Axes, lines: list[Floats], within: BaseGeometry, look: style.Look, layer: int) -> None:
    pieces = shapely.get_parts(shapely.intersection([shapely.LineString(line) for line in lines], within))
    rows = [np.vstack([shapely.get_coordinates(piece), (np.nan, np.nan)]) for piece in pieces]
    style.stroke(axes, np.vstack([np.empty((0, 2)), *rows]), look, layer)
