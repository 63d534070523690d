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
    bays, chambers = (fitted(trees, loops) for trees in _trees(grower, rim.bridges if rim else []))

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


def _trees(grower: Grower, bridges: list[Disc]) -> tuple[list[Tree], list[Tree]]:
    """Bays, each from a bridge; chambers, each from the widest place of a room that no bay has entered."""
    if not grower.nodes:
        return [], []
    near, least = (share * grower.stepping.radius for share in (3 * LEAST_DISC, LEAST_HELIX))
    starts = [(int(np.argmin(np.abs(grower.axis.centres - disc.centre))), disc) for disc in bridges]
    starts.sort(key=lambda start: abs(grower.nodes[start[0]].centre - start[1].centre))
    bays = [grower.grow(disc, node) for node, disc in starts if grower.nodes[node].beyond(disc) < near]
    chambers = []
    for node in np.argsort(-grower.axis.radii, kind="stable").tolist():
        widest = grower.nodes[node]
        if grower.seen[node] or widest.radius < least:
            continue
        # Far from the wall the nodes are sparse, so the one nearest a bridge may be the next bay's.
        bridge = min(bridges, key=widest.beyond, default=None)
        if bridge and widest.beyond(bridge) < near:
            bays.append(grower.grow(bridge, node))
        else:
            chambers.append(grower.grow(widest, node))
    return bays, chambers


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
