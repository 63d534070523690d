"""Chooses the tooth counts, and the module and helix angle where the job leaves them open."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from camgen.drives.checks import Limit
from camgen.drives.gear_bearing.gear_set import GearSet, ideal_teeth, nominal_distance, rack_for
from camgen.drives.gear_bearing.gears import Rack
from camgen.drives.gear_bearing.limits import limits
from camgen.drives.gear_bearing.parameters import FEWEST_TEETH, MOST_TEETH, Parameters
from camgen.model.report import Severity

MODULES = (
    *(0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.25, 1.5, 1.75, 2.0, 2.25, 2.5, 2.75),
    *(3.0, 3.5, 4.0, 4.5, 5.0, 5.5, 6.0, 7.0, 8.0, 9.0, 10.0, 12.0, 14.0, 16.0, 18.0, 20.0, 22.0, 25.0),
)
HELIX_ANGLES = (15.0, 23.0)  # the standard guides of a gear shaper
NEARLY_FULL = 0.85  # of the planets that there is room for
SOUND_SHIFT = 1.2  # the largest sum of a mesh's shifts that a search accepts
WIDEST_SEARCH = 3  # teeth from the ideal
GOOD_PLANET = 14  # teeth; fewer need large shifts
_MODULES_TRIED = 6  # that give a set: finer ones only have weaker teeth


@dataclass(frozen=True)
class Candidate:
    gears: GearSet
    module: float
    helix_angle: float  # degrees

    @cached_property
    def failures(self) -> tuple[Limit, ...]:
        return tuple(limit for limit in limits(self.gears) if not limit.ok)

    @cached_property
    def works(self) -> bool:
        return all(limit.ok or limit.severity is Severity.ADVICE for limit in limits(self.gears))

    @cached_property
    def deviation(self) -> float:
        """Teeth from the ideal, summed over the three gears."""
        ideal = ideal_teeth(self.gears.keys, self.gears.rack)
        return sum(abs(teeth - wanted) for teeth, wanted in zip(self.gears.teeth, ideal, strict=True))

    @property
    def nearly_full(self) -> bool:
        gears = self.gears
        return bool(gears.keys.planet_count) or gears.planet_count >= NEARLY_FULL * int(gears.neighbour_limit)


def ranked(keys: Parameters, widest: int = WIDEST_SEARCH) -> list[Candidate]:
    """The best set of each module and helix angle that the job leaves open, the best first. All work."""
    found: list[Candidate] = []
    for sizing in _sizings(keys):
        if best := _best_set(keys, *sizing, widest):
            found.append(best)
        if len({each.module for each in found if each.gears.teeth[1] >= GOOD_PLANET}) > _MODULES_TRIED:
            break
    return sorted(found, key=_rank)


def nearest_miss(keys: Parameters) -> Candidate | None:
    """Of the sets nearest the ideal, the one that fails least; None where no tooth counts are in range."""
    misses = []
    for module, helix_angle in _sizings(keys):
        rack = rack_for(keys, module, helix_angle)
        sets = (GearSet(keys, rack, teeth) for teeth in _tooth_counts(keys, rack, 1))
        misses += [Candidate(gears, module, helix_angle) for gears in sets]
    return min(misses, key=lambda each: (len(each.failures), -each.module, each.deviation), default=None)


def _sizings(keys: Parameters) -> Iterator[tuple[float, float]]:
    modules = (keys.module,) if keys.module else MODULES[::-1]
    return product(modules, (keys.helix_angle,) if keys.helix_angle else HELIX_ANGLES)


def _best_set(keys: Parameters, module: float, helix_angle: float, widest: int) -> Candidate | None:
    """The most planets, then the least deviation, from as near the ideal as fills the bearing."""
    rack, best = rack_for(keys, module, helix_angle), None
    seen: dict[tuple[int, int, int], Candidate] = {}
    for reach in range(1, widest + 1):
        for teeth in _tooth_counts(keys, rack, reach):
            if teeth not in seen and (reach == 1 or _sound(keys, rack, teeth)):
                seen[teeth] = Candidate(GearSet(keys, rack, teeth), module, helix_angle)
        order = sorted(seen.values(), key=lambda each: (-each.gears.planet_count, each.deviation))
        best = next((each for each in order if each.works), None)
        if best and best.nearly_full:
            break
    return best


def _rank(candidate: Candidate) -> tuple[float, ...]:
    """A full bearing that needs no advice, with sound planets; then the strongest teeth."""
    gears = candidate.gears
    lacking = max(GOOD_PLANET - gears.teeth[1], 0)
    flaws = len(candidate.failures) + (not candidate.nearly_full)
    return lacking, flaws, -candidate.module, -gears.planet_count, candidate.deviation


def _tooth_counts(keys: Parameters, rack: Rack, reach: int) -> Iterator[tuple[int, int, int]]:
    """Any two given counts settle the third; the others lie within `reach` of the ideal."""
    sun, planet, ring = keys.sun_teeth, keys.planet_teeth, keys.ring_teeth
    if ring and planet:
        sun = sun or ring - 2 * planet
    elif ring and sun:
        planet = (ring - sun) // 2
    suns, planets = (
        [given] if given is not None else list(range(math.ceil(ideal - reach), math.floor(ideal + reach) + 1))
        for given, ideal in zip((sun, planet), ideal_teeth(keys, rack), strict=False)
    )
    for first, second in product(suns, planets):
        if sun is None and ring:
            first = ring - 2 * second
        third = ring or first + 2 * second
        if min(first, second) >= FEWEST_TEETH and (keys.shaper_teeth or 0) < third <= MOST_TEETH:
            yield first, second, third


def _sound(keys: Parameters, rack: Rack, teeth: tuple[int, int, int]) -> bool:
    pair, distance = teeth[0] + teeth[1], nominal_distance(keys)
    return rack.base_radius(pair) < distance and abs(rack.shift_for(pair, distance)) <= SOUND_SHIFT
