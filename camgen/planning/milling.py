"""Roughs and finishes an outline or a pocket."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from camgen.model.cut import Compensation, Strategy
from camgen.model.tool import Tool
from camgen.model.toolpath import Operation
from camgen.planning.feeds import Cutting
from camgen.planning.finishing import Finishing, Lap
from camgen.planning.mills import Milling
from camgen.planning.motion import Motion
from camgen.planning.pacing import FASTEST, Pacer
from camgen.planning.passes import Pass, steps_down
from camgen.planning.rest import SKIN, left_by, rest_stock
from camgen.planning.roughing.clearing import Clearing
from camgen.planning.roughing.strategies import STRATEGIES, last_step
from camgen.planning.site import Site
from camgen.planning.wall import ROUGH_GAP

TAB_GAP = 0.02  # mm between a cutter and a tab


class Band(NamedTuple):
    """A range of heights with the same things in the way."""

    top: float
    lowest: float
    tabs: tuple[BaseGeometry, ...] = ()


def finishing_lap(site: Site, tool: Tool) -> Lap:
    cut = site.setup.cut
    return Lap(
        site.cutting(tool).feed, site.climb, cut.compensation is Compensation.WEAR, 1 + cut.spring_passes
    )


def paced_laps(
    site: Site,
    tool: Tool,
    laps: list[Pass],
    stock: BaseGeometry,
    top: float,
    levels: list[float],
    fastest: float,
) -> list[Pass]:
    """Finishing passes with feeds that keep the nominal removal rate at their greater depth."""
    nominal = site.nominal(tool)
    depth = top - max(levels[0], site.blank.bottom)
    return Pacer(tool.radius, nominal, nominal.stepover * nominal.stepdown / depth, fastest).through(
        laps, stock
    )


@dataclass(frozen=True)
class Miller:
    site: Site
    milling: Milling

    @property
    def strategy(self) -> Strategy:
        """A channel is too narrow for adaptive arcs: it is slotted."""
        return Strategy.OFFSET if self.milling.channel else self.site.setup.cut.strategy

    def cutting(self, tool: Tool) -> Cutting:
        return self.site.nominal(tool) if self.strategy is Strategy.ADAPTIVE else self.site.cutting(tool)

    def levels(self, tool: Tool, band: Band) -> list[float]:
        return self.site.levels(self.cutting(tool), band.top, band.lowest)

    def operations(self) -> list[Operation]:
        """In the order in which they must run."""
        name = self.milling.cavity.name
        if (clearing := self.first_clearing()).lap_follows:
            return [self._in_laps(clearing).operation(f"Mill {name}")]
        roughing, rests = self.roughing()
        return [*roughing, self._finishing(rests).operation(f"Finish {name}")]

    def first_clearing(self) -> Clearing:
        site, milling, cavity = self.site, self.milling, self.milling.cavity
        clearing = self._clearing(milling.mills[0], self.bands()[0], site.stock)
        if cavity.wall.inside or cavity.framed:
            return clearing
        family = site.part.outline.family
        if family and site.blank_is_round:
            clearing = replace(clearing, family=(family, site.blank_radius))
        if milling.allowance or len(milling.mills) > 1 or milling.corner or site.adaptive:
            return clearing
        # A lap can follow the roughing at each level only where that leaves no bay closed off.
        beside = cavity.wall.rough_loops(clearing.radius + min(clearing.cutting.stepover, clearing.radius))
        return replace(clearing, lap_follows=len(beside) == len(cavity.wall.loops(clearing.radius)) == 1)

    def bands(self) -> list[Band]:
        cavity, channel, tabs = self.milling.cavity, self.milling.channel, self.site.setup.tabs
        if channel is None or not tabs:
            return [Band(cavity.top, cavity.lowest)]
        height = self.site.part.bottom + max(tab.height for tab in tabs)
        return [Band(cavity.top, height), Band(height, cavity.lowest, tuple(map(channel.bridge, tabs)))]

    def roughing(self) -> tuple[list[Operation], list[BaseGeometry]]:
        """The operations, and for each band the stock that they leave beyond the allowance."""
        site, cavity, bands = self.site, self.milling.cavity, self.bands()
        operations: list[Operation] = []
        stocks = [site.stock] * len(bands)
        for tool in self.milling.mills:
            motion = Motion(site, tool, cavity.stage)
            for index, band in enumerate(bands):
                if stocks[index].is_empty:
                    continue
                first = tool is self.milling.mills[0] and not index
                clearing = self.first_clearing() if first else self._clearing(tool, band, stocks[index])
                passes = STRATEGIES[self.strategy](clearing)
                motion.cut(passes, band.top, self.levels(tool, band))
                stocks[index] = left_by(passes, clearing) if band.tabs else rest_stock(clearing)
            if motion.steps:
                operations.append(motion.operation(f"Rough {'rest of ' if operations else ''}{cavity.name}"))
        return operations, stocks

    def _clearing(self, tool: Tool, band: Band, stock: BaseGeometry) -> Clearing:
        site, milling, cavity = self.site, self.milling, self.milling.cavity
        obstacles = site.obstacles(tool, band.lowest, cavity.stage)
        obstacles += [(tab, tool.radius + TAB_GAP) for tab in band.tabs]
        wall = milling.channel.wall if milling.channel else cavity.wall
        return Clearing(
            stock, wall, milling.allowance, tool.radius, self.cutting(tool), site.climb, obstacles
        )

    def _in_laps(self, clearing: Clearing) -> Motion:
        """With no allowance, every level is taken to size before the next."""
        site, cavity, tool = self.site, self.milling.cavity, self.milling.finisher
        strategy = site.setup.cut.strategy
        rough = STRATEGIES[strategy](clearing)
        left = last_step(strategy, clearing) + 2 * ROUGH_GAP
        finishing = Finishing(cavity.name, cavity.wall, tool.radius, left, clearing.obstacles)

        def level(lap: Lap) -> list[Pass]:
            laps = finishing.passes(lap, rough[-1].end if rough else None)
            return [*rough[:-1], *finishing.joined(rough[-1], laps[0], lap.feed)] if rough else laps

        *upper, lowest = self.levels(tool, self.bands()[0])
        lap = finishing_lap(site, tool)
        last = level(lap)
        motion = Motion(site, tool, cavity.stage)
        motion.cut(last if lap.count == 1 else level(replace(lap, count=1)), cavity.top, upper)
        motion.cut(last, upper[-1] if upper else cavity.top, [lowest])
        return motion

    def _finishing(self, rests: list[BaseGeometry]) -> Motion:
        site, milling, cavity, tool = self.site, self.milling, self.milling.cavity, self.milling.finisher
        motion, lap = Motion(site, tool, cavity.stage), finishing_lap(site, tool)
        left = milling.allowance + SKIN
        channel = milling.channel.width - left if milling.channel else math.inf
        for band, rest in zip(self.bands(), rests, strict=True):
            clearing = self._clearing(tool, band, rest)
            obstacles = site.obstacles(tool, band.lowest, cavity.stage)
            heavy = self._heavy(rest, clearing)
            finishing = Finishing(cavity.name, cavity.wall, tool.radius, left, obstacles, channel, rest)
            passes = finishing.passes_between(clearing.keep_out, lap) if band.tabs else finishing.passes(lap)
            full_depth = steps_down(band.top, band.lowest, tool.flute_length)
            levels = site.levels(site.cutting(tool), band.top, band.lowest) if heavy else full_depth
            if site.adaptive:
                stock = cavity.wall.skin(left).union(rest.buffer(2 * SKIN))
                passes = paced_laps(site, tool, passes, stock, band.top, levels, FASTEST * lap.feed)
            motion.cut(passes, band.top, levels)
        return motion

    def _heavy(self, rest: BaseGeometry, clearing: Clearing) -> bool:
        """Whether the lap meets stock, as in a neck that roughing missed, too thick to take at full depth."""
        if rest.is_empty:
            return False
        loops = self.milling.cavity.wall.loops(clearing.radius)
        paths = shapely.MultiLineString([loop.flatten(SKIN) for loop in loops]).difference(clearing.keep_out)
        return bool(shapely.dwithin(rest, paths, clearing.radius / 2))
