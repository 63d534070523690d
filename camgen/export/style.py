"""The colours and lines that all pictures share. Paths differ in weight or dashes as well as in colour."""

from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from shapely.geometry.base import BaseGeometry

from camgen.export.lettering import FONT
from camgen.geometry.vectors import Floats

Look = dict[str, Any]  # keyword arguments for a matplotlib artist

INK = "#1d2733"
MUTED = "#5b6775"
RULE = "#b9c1ca"
GOOD = "#1b7f4b"
BAD = "#c8102e"
BLUE = "#0b4fb3"

SETTINGS: Look = {
    "font.family": FONT,
    "font.size": 12,
    "text.color": INK,
    "text.parse_math": False,
    "text.hinting": "no_hinting",
    "axes.edgecolor": RULE,
    "axes.labelcolor": MUTED,
    "xtick.color": RULE,
    "ytick.color": RULE,
    "xtick.labelcolor": MUTED,
    "ytick.labelcolor": MUTED,
    "xtick.labelsize": 11,
    "ytick.labelsize": 11,
    "hatch.linewidth": 0.5,
    "legend.frameon": False,
    "legend.borderpad": 0,
    "legend.borderaxespad": 0,
    "legend.labelspacing": 0.5,
    "legend.handlelength": 2.4,
    "legend.handleheight": 1.0,
    "agg.path.chunksize": 5000,  # the renderer refuses very long lines in one piece
}

BLANK: Look = {"facecolor": "#f5efe2", "edgecolor": "#b3a585", "linewidth": 1.0}
PART: Look = {"facecolor": "#c6cfd9", "edgecolor": INK, "linewidth": 1.1}
BLIND: Look = {"facecolor": "#9eabba", "edgecolor": INK, "linewidth": 0.8}
CUTTER: Look = {"facecolor": "#ffd23fb0", "edgecolor": "#7a5c00", "linewidth": 1.3}
SHANK: Look = {"facecolor": "#e4e7eb", "edgecolor": MUTED, "linewidth": 1.0}
HOLDER: Look = {"facecolor": "#78838f", "edgecolor": INK, "linewidth": 1.0}
LABEL: Look = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "boxstyle": "round,pad=0.15"}

_STAGES = ("#7d4fa8", "#8a5a2b", "#3f7d7a")
SERIES = ("#c6cfd9", "#f0a35e", "#5b9bd5", "#6fbf8e", "#b58ad0", "#e8d060", "#e58a9a", "#6cc5cf")


def workholding(stage: int) -> Look:
    colour = _STAGES[(stage - 1) % len(_STAGES)]
    hatch = "//" if stage % 2 else "\\\\"
    return {"facecolor": colour + "30", "edgecolor": colour, "linewidth": 1.1, "hatch": hatch}


def hidden_workholding(stage: int) -> Look:
    return {**workholding(stage), "facecolor": "none", "hatch": None, "linestyle": (0, (6, 2, 1, 2))}


def fill(axes: Axes, region: BaseGeometry, look: Look, layer: float) -> None:
    """Paints every polygon of `region`, leaving its holes open."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(region)))
    if len(rings):
        paths = [Path(shapely.get_coordinates(ring), closed=True) for ring in rings]
        axes.add_artist(PathPatch(Path.make_compound_path(*paths), zorder=layer, **look))


def stroke(axes: Axes, points: Floats, look: Look, layer: float) -> None:
    """Draws through `points`, lifting the pen at each row of NaN."""
    points = np.asarray(points)
    axes.add_artist(Line2D(points[:, 0], points[:, 1], zorder=layer, **look))


def swatch(look: Look) -> Patch:
    return Patch(**look)


def sample_line(look: Look) -> Line2D:
    return Line2D([], [], **{**look, "linewidth": max(look.get("linewidth", 0), 1.6)})
