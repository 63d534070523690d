"""The order of the work: rings, bays, chambers, and a lap for what they leave."""

from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from camgen.geometry.contour import Contour
from camgen.geometry.distance import locate
from camgen.geometry.medial import medial_axis
from camgen.geometry.vectors import as_rows
from camgen.planning.pacing import FASTEST, Pacer
from camgen.planning.passes import Pass
from camgen.planning.rest import SKIN
from camgen.planning.roughing.adaptive.arcs import crescent
from camgen.planning.roughing.adaptive.discs import Disc, Grower, Stepping, Tree, fitted
from camgen.planning.roughing.adaptive.links import beside
from camgen.planning.roughing.adaptive.rim import Rim
from camgen.planning.roughing.adaptive.route import Route
from camgen.planning.roughing.clearing import Clearing
from camgen.planning.roughing.linking import LEAST_HELIX
from camgen.planning.roughing.rings import cut_rings
from camgen.planning.wall import EDGE_SAG, ROUGH_GAP

MOST_STEPOVER = 0.9  # cutter radii
LEAST_DISC = 0.1  # cutter radii: a tighter place is left to the lap. Also the medial axis's spacing
LINK_ROOM = 0.5  # cutter radii: how far from the rim a link between two bays runs


def clear(clearing: Clearing) -> list[Pass]:
    if clearing.waste.is_empty:
        return []
    radius = clearing.radius
    pacer = Pacer(radius, clearing.cutting, clearing.cutting.stepover, FASTEST * clearing.cutting.feed)
    stepping = Stepping(radius, min(pacer.width, MOST_STEPOVER * radius))
    loops = clearing.wall.rough_loops(radius + clearing.allowance)
    rim = None if clearing.wall.inside else Rim(clearing, pacer)
    widest = rim.bridge_radius if rim else clearing.wall.edge.length
    grower = Grower(medial_axis(loops, LEAST_DISC * radius, LEAST_DISC * radius, widest), stepping)
    bays = fitted(_bays(grower, rim.bridges), loops) if rim else []
    chambers = fitted(_chambers(grower), loops)

    rings = rim.passes(stepping.width) if rim else []
    route = Route(clearing, rim.left if rim else clearing.waste, stepping)
    if rings:
        route.carry_on(rings.pop())
    if rim:
        _cut_bays(bays, rim.loop, route)
    for tree in chambers:
        route.open(tree.discs[0])
        route.follow(tree)
    left = route.stock.difference(_cleared(bays, chambers, radius))
    return rings + route.passes(pacer) + _closing_laps(clearing, loops, left, pacer)


def _closing_laps(clearing: Clearing, loops: list[Contour], left: BaseGeometry, pacer: Pacer) -> list[Pass]:
    """Through the stock along each loop beside which corners, necks or cusps have kept over a skin."""
    shapely.prepare(left)
    reach = clearing.radius - SKIN + ROUGH_GAP
    needed = [one for one in loops if shapely.dwithin(left, shapely.LineString(one.flatten(EDGE_SAG)), reach)]
    return pacer.through(cut_rings([needed], replace(clearing, stock=left), SKIN), left) if needed else []


def _bays(grower: Grower, bridges: list[Disc]) -> list[Tree]:
    """A tree from each bridge that has the medial axis running up to it."""
    if not grower.nodes:
        return []
    near = 3 * LEAST_DISC * grower.stepping.radius
    starts = [(int(np.argmin(np.abs(grower.axis.centres - disc.centre))), disc) for disc in bridges]
    starts.sort(key=lambda start: abs(grower.nodes[start[0]].centre - start[1].centre))
    return [grower.grow(disc, node) for node, disc in starts if grower.nodes[node].beyond(disc) < near]


def _chambers(grower: Grower) -> list[Tree]:
    """A tree from the widest place of each room that no other tree has entered."""
    least = LEAST_HELIX * grower.stepping.radius
    return [
        grower.grow(grower.nodes[node], node)
        for node in np.argsort(-grower.axis.radii, kind="stable").tolist()
        if not grower.seen[node] and grower.nodes[node].radius >= least
    ]


def _cut_bays(bays: list[Tree], rim: Contour, route: Route) -> None:
    """In turn round the rim, from where the cutter is."""
    bays = [tree for tree in bays if len(tree.discs) > 1]
    if not bays:
        return
    mouths = [crescent(tree.discs[1], tree.discs[0]).point(0) for tree in bays]
    start = mouths[0] if route.position is None else route.position
    here, *stations = locate(rim, as_rows(np.array([start, *mouths]))).tolist()
    for index in np.argsort(route.sense * (np.array(stations) - here) % rim.length, kind="stable"):
        route.trail += beside(rim, here, stations[index], LINK_ROOM * route.clearing.radius)
        route.follow(bays[index])
        here = stations[index]


def _cleared(bays: list[Tree], chambers: list[Tree], radius: float) -> BaseGeometry:
    """What the trees remove. A disc adds only what lies beyond the chord that it shares with its parent."""
    areas = [
        shapely.Point(root.centre.real, root.centre.imag).buffer(root.radius + radius, quad_segs=128)
        for root in (tree.discs[0] for tree in chambers)
    ]
    for tree in bays + chambers:
        swept = [Disc(disc.centre, disc.radius + radius) for disc in tree.discs]
        rims = (
            crescent(disc, swept[parent]) for disc, parent in zip(swept[1:], tree.parents[1:], strict=True)
        )
        areas += [shapely.Polygon(as_rows(rim.points(EDGE_SAG))) for rim in rims]
    return shapely.union_all(areas)
