"""The channel that frees an outline from a clamped plate, and the tabs that cross it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from camgen.geometry.contour import Contour
from camgen.geometry.offset import offset
from camgen.geometry.profile import exact
from camgen.geometry.vectors import left, norm
from camgen.model.report import Check
from camgen.model.setup import Tab
from camgen.planning.site import REGION_SAG, Site
from camgen.planning.wall import Wall
from camgen.planning.wording import at_least, failure

PLAY = 0.3  # cutter diameters of width beyond the cutter's own, for chips and for the finishing leads
LEAST_PLAY = 1.0  # mm
LEAST_FRAME = 2.0  # mm of plate all round the channel, which the tabs hang on


def channel_width(diameter: float, allowance: float) -> float:
    return diameter + max(PLAY * diameter, LEAST_PLAY) + 2 * allowance


@dataclass(frozen=True, eq=False)
class Channel:
    outline: Wall
    width: float

    @cached_property
    def rim(self) -> Contour:
        """Its outer edge. A bay that this closes off is cleared whole, since its stock would drop out."""
        return max(offset(self.outline.rough_contours, self.width), key=lambda loop: loop.area)

    @cached_property
    def wall(self) -> Wall:
        """The channel as a pocket, with the part for its island."""
        return Wall(exact(self.rim), self.outline.tolerance, inside=True, islands=(self.outline.profile,))

    def bridge(self, tab: Tab) -> BaseGeometry:
        """The tab from above, from the wall to the rim. It does not come out behind a thin part."""
        position, outward = np.array(tab.position), np.array(tab.outward)
        ray = shapely.LineString([position, position + outward * self.rim.length])
        crossings = shapely.get_coordinates(
            ray.intersection(shapely.LineString(self.rim.flatten(REGION_SAG)))
        )
        ends = position + np.outer([-tab.width / 2, norm(crossings - position).min() + LEAST_FRAME], outward)
        aside = left(outward) * tab.width / 2
        strip = shapely.Polygon(np.vstack([ends + aside, ends[::-1] - aside]))
        pieces: list[BaseGeometry] = list(shapely.get_parts(strip.difference(self.outline.area)))
        return min(pieces, key=shapely.Point(position).distance)

    def frame_fault(self, site: Site) -> Check | None:
        """A channel that broke out of the blank would cut the frame into pieces."""
        room = f"leaves no frame round the {self.width:.1f} mm channel that frees the part"
        for key, value, least in site.blank_sizes(self.rim.flatten(REGION_SAG)):
            if value < (least := math.ceil(least + 2 * LEAST_FRAME)) - 1:
                message = f"stock.{key} {room}. Give {at_least(least)}, or use a smaller cutter."
                return failure("stock_size", message, value, least)
        return None
