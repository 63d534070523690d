"""A turned job in 3D: the finished part as it stands on the machine, the path on it, and the cutter."""

import math

import numpy as np
from manifold3d import CrossSection, Manifold  # type: ignore[import-not-found,unused-ignore]
from matplotlib.artist import Artist
from matplotlib.colors import to_rgb

from camgen.export import lettering, style
from camgen.export.cutter import flutes_outline
from camgen.export.faults import mark_faults
from camgen.export.page import DPI, Box, Page, draw_triad
from camgen.export.strokes import draw_paths
from camgen.export.turned.raster import Facets, Raster, smooth_normals
from camgen.export.turned.scene import Scene
from camgen.geometry.revolution import in_space
from camgen.geometry.vectors import Floats

MILLED: style.Look = {**style.PART, "facecolor": "#f7f9fb", "linewidth": 0.8}
# Degrees to the right of the front, and above it.
_ON_ROTARY, _UPRIGHT = (24, 33), (20, 42)
_OVERSAMPLING = 2
_SLACK = 5.0  # pixels by which a path on a surface may seem to lie under it
_CUTTER_SHOWN = 0.2  # of the part's size: so much of the tool the view makes room for
_SIDES = 48


def draw_in_space(page: Page, box: Box, scene: Scene) -> dict[str, Artist]:
    """Returns the legend's entries."""
    eye = _eye(*(_ON_ROTARY if scene.rotary else _UPRIGHT))

    def seen(points: Floats) -> Floats:
        return np.asarray(scene.on_machine(points) @ eye.T)

    solids = [_part(scene), *_tool(scene)]
    note = f"at A{lettering.number(math.degrees(scene.pose.angle), 1)}" if scene.rotary and scene.pose else ""
    note = f"path in {scene.gaps_shown} gaps;  {note}" if scene.gaps_shown else note
    axes = page.view(
        box, "Finished part and the tip's path", note, _extent(scene, solids[0], eye), scene.setup.units
    )
    left, bottom, right, top = axes.viewLim.extents
    width, height = (round(inches * DPI) * _OVERSAMPLING for inches in box[2:])
    corner, scale = np.array([left, bottom, 0.0]), width / (right - left)
    raster = Raster(
        [
            Facets((each.corners @ eye.T - corner) * scale, each.normals @ eye.T, each.colours)
            for each in solids
        ],
        width,
        height,
    )
    fine, steps = raster.image(), range(_OVERSAMPLING)
    image = np.mean(
        [fine[up::_OVERSAMPLING, across::_OVERSAMPLING] for up in steps for across in steps], axis=0
    )
    axes.imshow(image, origin="lower", extent=(left, right, bottom, top), aspect="auto", interpolation="none")

    trace = scene.trace.only(scene.drawn)
    shown = raster.shows((seen((trace.starts + trace.ends) / 2) - corner) * scale, _SLACK)
    legend = draw_paths(
        axes, trace.only(shown), scene.strokes, lambda points: seen(points)[:, :2], thin=True, feet=False
    )
    mark_faults(axes, scene.part_faults, lambda points: seen(points)[:, :2])
    draw_triad(axes, eye[:2].T)
    return {"Turned face": style.swatch(style.PART), "Milled face": style.swatch(MILLED), **legend}


def _eye(right: float, above: float) -> Floats:
    """Rows: to the right, up the page, and toward the viewer."""
    azimuth, elevation = math.radians(right - 90), math.radians(above)
    toward = in_space(azimuth, math.cos(elevation), math.sin(elevation))
    across = in_space(azimuth + math.pi / 2, 1.0, 0.0)
    return np.array([across, np.cross(toward, across), toward])


def _extent(scene: Scene, part: Facets, eye: Floats) -> Floats:
    cuts = scene.on_machine(scene.trace.ends[scene.cutting])
    places = [scene.on_machine(fault.place) for fault in scene.part_faults if fault.place is not None]
    if scene.pose:
        places.append(scene.on_machine(scene.pose.tip) + np.array([0, 0, _CUTTER_SHOWN * scene.size]))
    return np.asarray(np.vstack([part.corners.reshape(-1, 3), cuts, *places]) @ eye[:2].T)


def _part(scene: Scene) -> Facets:
    corners, normals, colours = _facets(scene.solid, style.PART)
    # A sliver along a turned face lies within the sag of it, but does not face the same way.
    middles, step = corners.mean(axis=1), 10 * scene.sag
    under = scene.part.body_depth(middles + step * normals.mean(axis=1))
    colours[under > -0.8 * step] = to_rgb(MILLED["facecolor"])
    turn, shift = scene.placement[:, :3].T, scene.placement[:, 3]
    return Facets(corners @ turn + shift, normals @ turn, colours)


def _tool(scene: Scene) -> list[Facets]:
    if scene.pose is None:
        return []
    tool, tip = scene.pose.tool, tuple(scene.on_machine(scene.pose.tip))
    flutes = CrossSection([flutes_outline(tool)]).revolve(_SIDES)
    shank = Manifold.cylinder(tool.stickout - tool.flute_length, tool.shank_diameter / 2, -1, _SIDES)
    pieces = ((flutes, style.CUTTER), (shank.translate((0, 0, tool.flute_length)), style.SHANK))
    return [_facets(solid.translate(tip), look) for solid, look in pieces if not solid.is_empty()]


def _facets(solid: Manifold, look: style.Look) -> Facets:
    mesh = solid.to_mesh64()
    triangles = mesh.tri_verts.astype(np.intp)
    corners, colours = (
        mesh.vert_properties[triangles, :3],
        np.tile(to_rgb(look["facecolor"]), (len(triangles), 1)),
    )
    return Facets(corners, smooth_normals(corners, triangles), colours)
