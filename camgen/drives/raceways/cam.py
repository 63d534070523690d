"""A link with a raceway or with slots, and the turned part that it is in one piece."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

from camgen.drives.raceways.blanks import Span, body, corners, shell
from camgen.geometry.carrier import Carrier
from camgen.geometry.contour import Contour
from camgen.geometry.envelope import Envelope
from camgen.geometry.space_curves import SpaceCurve
from camgen.model.groove import BOTH, End, Groove, Side
from camgen.model.keys import LONGEST
from camgen.model.solid import Axis
from camgen.model.turned import StockRange, TurnedPart, tube

OVERRUN = 0.5  # mm that a cut right through goes past the blank
LEAST_RIM = 5.0  # mm: by default a rim is this wide, or the body's radius if that is more
HIGHEST_LATITUDE = math.radians(80)  # where a rim on a sphere stops
UPRIGHT_CONE = math.radians(45)  # a blunter cone faces the spindle better upright than on the rotary


# The search for a value that passes a check asks for the same raceways again and again.
_peak_loss = lru_cache(maxsize=64)(Envelope.peak_loss)


@dataclass(frozen=True)
class Cam:
    """Heights are the carrier's, which faces out of the raceway."""

    name: str
    curve: SpaceCurve
    radius: float  # of the rolling body
    end: End  # OPEN: the link is a shell `depth` thick, and the bodies go right through it
    surface: float
    depth: float
    min_wall: float
    given_rim: float | None = None
    bore_diameter: float | None = None  # of a convex or flat link
    outside_diameter: float | None = None  # of a hollow or flat link

    @property
    def carrier(self) -> Carrier:
        return self.curve.carrier

    @property
    def hollow(self) -> bool:
        return self.carrier.facing < 0 and not self.carrier.planar

    @property
    def cylindrical(self) -> bool:
        return self.carrier.slope == 0 and not self.carrier.spherical

    @property
    def floor(self) -> float:
        return self.depth - self.surface

    @property
    def heights(self) -> Span:
        return -self.floor, self.surface

    @property
    def rim(self) -> float:
        """The metal beside the raceway and under it."""
        return self.given_rim or max(LEAST_RIM, self.radius, self.min_wall)

    @cached_property
    def reach(self) -> float:
        """The greatest w that a body takes up."""
        shrink = min(1.0, *(float(self.carrier.stretch(height)) for height in self.heights))
        return self.curve.amplitude + self.radius / max(shrink, self.radius / LONGEST)

    @cached_property
    def radii(self) -> Span:
        """The least and the greatest distance of the raceway from the axis."""
        radii = [radius for _, radius in corners(self.carrier, (-self.reach, self.reach), self.heights)]
        return min(radii), max(radii)

    @cached_property
    def ws(self) -> Span:
        """The working surface: the raceway and its rims, which stop short of the axis and the bore."""
        carrier = self.carrier
        if carrier.spherical:
            ends = min(self.reach + self.rim, carrier.radius * HIGHEST_LATITUDE)
            if self.bore_radius and not self.hollow:
                land = (self.bore_radius + self.min_wall) / (carrier.radius + self.surface)
                ends = min(ends, carrier.radius * math.acos(min(land, 1)))
            return -ends, ends
        full = self.reach + self.rim
        if self.cylindrical:
            return -full, full
        room = max(self.radii[0] - max(self.bore_radius, self.radius), self.min_wall) / 2
        inward = self.reach + min(self.rim, room / abs(math.sin(carrier.slope)))
        return (-inward, full) if carrier.slope > 0 else (-full, inward)

    @property
    def widest_radius(self) -> float:
        """What the outside must enclose: the raceway, and the mouth of a hollow cam."""
        mouth = max(radius for _, radius in corners(self.carrier, self.ws, (self.surface, self.surface)))
        return max(self.radii[1], mouth * self.hollow)

    @property
    def bore_radius(self) -> float:
        return (self.bore_diameter or 0.0) / 2

    @property
    def outside_radius(self) -> float:
        if self.outside_diameter:
            return self.outside_diameter / 2
        return math.ceil(2 * max(self.radii[1] + self.rim, self.widest_radius + self.min_wall)) / 2

    @property
    def envelope(self) -> Envelope:
        return Envelope(self.curve, self.radius, self.end is End.BALL)

    @property
    def wall_heights(self) -> tuple[float, ...]:
        """Where the walls' peaks are highest and lowest."""
        return (self.surface,) if self.end is End.BALL else self.heights

    @cached_property
    def peak_loss(self) -> float:
        """The most that the walls' crossing takes off a peak."""
        sides = BOTH if self.carrier.slope else (Side.LOWER,)  # on a cylinder or a sphere the two are alike
        return max(_peak_loss(self.envelope, side, height) for side in sides for height in self.wall_heights)

    @property
    def zs(self) -> Span:
        """The flat ends, which leave a rim under the raceway too."""
        heights = (-self.floor - self.rim * bool(self.carrier.slope), self.surface)
        zs = [z for z, _ in corners(self.carrier, self.ws, heights)]
        return min(zs), max(zs)

    @property
    def axis(self) -> Axis:
        """Upright where the raceway faces up or inward; else on the rotary."""
        return Axis.Z if self.hollow or abs(self.carrier.slope) >= UPRIGHT_CONE else Axis.X

    def groove(self, curve: SpaceCurve | None = None, name: str = "raceway") -> Groove:
        top = max(self.surface, 0.0) + self.radius
        return Groove(name, curve or self.curve, self.radius, self.end, self.floor, self.surface, top)

    def through(
        self, section: Contour, curve: SpaceCurve, name: str, walls: tuple[Side, ...] = BOTH
    ) -> Groove:
        """The groove that goes right through a blank."""
        carrier, (z, radius) = curve.carrier, section.flatten(OVERRUN / 1000).T
        heights, bore = carrier.locate(radius, z)[1], float(radius.min())
        # Off its own axis a roller meets a bore later than on it.
        late = 0.0 if carrier.planar else bore - math.sqrt(max(bore**2 - self.radius**2, 0))
        floor = OVERRUN - float(heights.min()) + late * (carrier.facing > 0)
        surface = float(heights.max())
        top = surface + (late + OVERRUN if carrier.facing < 0 and late else self.radius)
        return Groove(name, curve, self.radius, End.OPEN, floor, surface, top, walls)

    @cached_property
    def section(self) -> Contour:
        if self.carrier.planar:
            bottom = -self.floor - self.rim * (self.end is not End.OPEN)
            return tube(2 * self.outside_radius, bottom, self.surface, 2 * self.bore_radius)
        if self.end is End.OPEN:
            return shell(self.carrier, self.ws, self.heights)
        back = self.outside_radius if self.hollow else self.bore_radius
        return body(self.carrier, self.ws, self.surface, self.zs, back)

    def part(self, *grooves: Groove, in_pieces: str = "") -> TurnedPart:
        """In one piece. `in_pieces` tells how to have it in two, should no cutter reach."""
        part = TurnedPart(
            self.name, self.section, grooves, stock_range=self._stock_range, in_pieces=in_pieces
        )
        return part.mounted(self.axis)

    @property
    def _stock_range(self) -> StockRange | None:
        least_diameter = 2 * (self.radii[1] + self.min_wall)
        if self.carrier.planar and self.end is End.OPEN:
            return StockRange(least_diameter, LONGEST, self.depth, 1.0, most_length=self.depth)
        if self.carrier.planar:
            return StockRange(least_diameter, LONGEST, self.depth + self.min_wall, 1.0)
        if not self.cylindrical:
            return None
        least_length, diameter = 2 * (self.reach + self.min_wall), 2 * self.radii[1]
        if self.hollow:
            return StockRange(least_diameter, LONGEST, least_length, 0.5)
        return StockRange(
            diameter - self.depth, diameter + self.radius, least_length, 0.5, diameter_works=True
        )
