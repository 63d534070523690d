"""A flat part: upright walls between level faces. Heights are Z in the program.

A drive puts the part's top at zero; the job lowers it where the stock is faced first.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from camgen.geometry.profile import Profile
from camgen.geometry.vectors import Point

BORE = "bore"

Band = tuple[float, float]  # the least and the greatest diameter that a fit allows


@dataclass(frozen=True)
class RoughingFamily:
    """Walls that close in on the outline as `distance` falls from `start` to zero, where they are it.

    None has a neck: a cutter that fits its hollows fits everywhere.
    """

    start: Callable[[float], float]  # the blank's radius -> the distance at which the wall first touches it
    wall: Callable[[float], Profile]  # distance -> that wall; the cutter runs outside it
    base_radius: float  # the published pass radius at distance zero
    last_start_radius: float  # where the published last pass starts


@dataclass(frozen=True)
class Outline:
    profile: Profile
    family: RoughingFamily | None = None


@dataclass(frozen=True)
class Hole:
    """A round hole. It may break into a pocket, as a half-open seat does, and is then cut before it."""

    name: str  # BORE, "hole 1", "pin 3", ...; dowels are placed in "hole N"
    centre: Point
    diameter: float  # the size to cut, fit included
    depth: float | None = None  # None: right through
    precise: bool = True  # False where a drilled hole will do, as for a bolt
    band: Band | None = None  # a reamer or a boring head of any size in it may make the hole


@dataclass(frozen=True)
class Pocket:
    name: str
    profile: Profile
    depth: float | None = None  # None: right through
    islands: tuple[Profile, ...] = ()


@dataclass(frozen=True)
class FlatPart:
    name: str
    thickness: float
    outline: Outline
    holes: tuple[Hole, ...] = ()
    pockets: tuple[Pocket, ...] = ()
    top: float = 0.0
    min_bridge: float = 0.0  # the least metal to be left between features
    guides: tuple[tuple[str, Profile], ...] = ()  # (layer, curve): drawn on request, never cut

    @property
    def bottom(self) -> float:
        return self.top - self.thickness

    def floor(self, feature: Hole | Pocket) -> float:
        return self.bottom if feature.depth is None else self.top - feature.depth

    def resized(self, diameters: Mapping[str, float]) -> "FlatPart":
        """With these diameters for the holes so named."""
        holes = (replace(hole, diameter=diameters.get(hole.name, hole.diameter)) for hole in self.holes)
        return replace(self, holes=tuple(holes))

    def lowered(self, distance: float) -> "FlatPart":
        return replace(self, top=self.top - distance)
