"""One gear of a set, and the tool that generates it. Angles are in radians."""

import math
from dataclasses import dataclass
from functools import cached_property

from camgen.geometry.involute import RackFillet, ShaperFillet, inverse_involute, involute, leg
from camgen.geometry.involute_teeth import ToothForm

ADDENDUM = 1.0  # modules
DEDENDUM = 1.25
SHAPER_CORNER = 0.2  # modules: the radius on a shaper cutter's tips
_SHARPEST_CORNER = 0.02  # modules: a tool with no room for this is pointed
_LAND_SHARE = 0.9  # of a tool's tip that its two corners may take


@dataclass(frozen=True)
class Rack:
    """What the gears of a set have in common."""

    module: float  # normal
    helix_angle: float
    pressure_angle: float  # normal
    backlash: float  # of a mesh, square to the flanks

    @cached_property
    def transverse_angle(self) -> float:
        return math.atan(math.tan(self.pressure_angle) / math.cos(self.helix_angle))

    @cached_property
    def base_helix_angle(self) -> float:
        return math.asin(math.sin(self.helix_angle) * math.cos(self.pressure_angle))

    @cached_property
    def base_pitch(self) -> float:
        return 2 * math.pi * self.base_radius(1)

    def pitch_radius(self, teeth: float) -> float:
        return self.module * teeth / (2 * math.cos(self.helix_angle))

    def base_radius(self, teeth: int) -> float:
        return self.pitch_radius(teeth) * math.cos(self.transverse_angle)

    def working_angle(self, teeth: int, distance: float) -> float:
        """Here and below, `teeth` and `shift` are a pair's sums, or an internal pair's differences."""
        return math.acos(min(self.base_radius(teeth) / distance, 1.0))

    def shift_for(self, teeth: int, distance: float) -> float:
        spread = involute(self.working_angle(teeth, distance)) - involute(self.transverse_angle)
        return teeth * spread / (2 * math.tan(self.pressure_angle))

    def distance_for(self, teeth: int, shift: float) -> float:
        spread = 2 * shift * math.tan(self.pressure_angle) / teeth
        return self.base_radius(teeth) / math.cos(inverse_involute(involute(self.transverse_angle) + spread))

    def undercut_shift(self, teeth: int) -> float:
        """The least shift at which a standard hob leaves the involute whole."""
        return ADDENDUM - self.pitch_radius(teeth) * math.sin(self.transverse_angle) ** 2 / self.module


@dataclass(frozen=True)
class Gear:
    """All but the tips, which depend on the gears that it meets."""

    name: str
    rack: Rack
    teeth: int
    shift: float
    hand: int  # above Z0: 1 right, -1 left
    given_root_diameter: float | None
    shaper_teeth: int | None = None  # for internal teeth

    @property
    def sense(self) -> int:
        return -1 if self.shaper_teeth else 1

    @cached_property
    def pitch_radius(self) -> float:
        return self.rack.pitch_radius(self.teeth)

    @cached_property
    def base_radius(self) -> float:
        return self.rack.base_radius(self.teeth)

    @cached_property
    def root_radius(self) -> float:
        return self.given_root_diameter / 2 if self.given_root_diameter else self._level(-DEDENDUM)

    @property
    def full_tip_radius(self) -> float:
        return self._level(ADDENDUM)

    @cached_property
    def gap_width(self) -> float:
        """On the pitch cylinder, in the normal section."""
        rack = self.rack
        shifted = rack.module * (math.pi / 2 - 2 * self.sense * self.shift * math.tan(rack.pressure_angle))
        return shifted + rack.backlash / 2 / math.cos(rack.pressure_angle)

    @cached_property
    def base_gap(self) -> float:
        at_pitch = self.gap_width / (self.rack.module * self.teeth)
        return at_pitch - self.sense * involute(self.rack.transverse_angle)

    @cached_property
    def shaper_distance(self) -> float:
        """From the ring's axis to an unshifted cutter's, sunk far enough to give the backlash too."""
        rack = self.rack
        sunk = self.shift + rack.backlash / (4 * rack.module * math.sin(rack.pressure_angle))
        return rack.distance_for(self.teeth - (self.shaper_teeth or 0), sunk)

    @cached_property
    def tool_tip(self) -> float:
        """The width that the tool's tip would have with sharp corners."""
        if self.shaper_teeth:
            radius = self.root_radius - self.shaper_distance
            return 2 * radius * self._shaper_angle(radius, 0.0)
        dedendum = self.pitch_radius - self.root_radius
        return self.gap_width - 2 * dedendum * math.tan(self.rack.pressure_angle)

    @cached_property
    def fillet(self) -> RackFillet | ShaperFillet:
        return self._shaped(self.shaper_teeth) if self.shaper_teeth else self._hobbed()

    def form(self, tip_radius: float) -> ToothForm:
        twist = self.hand * math.tan(self.rack.helix_angle) / self.pitch_radius
        sizes = self.base_radius, self.base_gap, self.root_radius, tip_radius
        return ToothForm(self.teeth, self.sense < 0, *sizes, self.fillet, twist)

    def _level(self, modules: float) -> float:
        """A shift is in normal modules, whatever the helix angle."""
        return self.pitch_radius + self.rack.module * (self.shift + self.sense * modules)

    def _corner(self, usual: float, flank_angle: float) -> float:
        """The usual radius, or what the tool's tip has room for."""
        room = _LAND_SHARE * self.tool_tip / 2 / math.tan(math.pi / 4 - flank_angle / 2)
        return max(min(usual, room), _SHARPEST_CORNER * self.rack.module)

    def _hobbed(self) -> RackFillet:
        """The corner takes up the root clearance: 0.38 modules at 20°."""
        rack, angle = self.rack, self.rack.pressure_angle
        corner = self._corner((DEDENDUM - ADDENDUM) * rack.module / (1 - math.sin(angle)), angle)
        land = self.tool_tip / 2 - corner * math.tan(math.pi / 4 - angle / 2)
        depth, offset = self.pitch_radius - self.root_radius - corner, land / math.cos(rack.helix_angle)
        return RackFillet(self.pitch_radius, rack.transverse_angle, corner, rack.helix_angle, depth, offset)

    def _shaped(self, teeth: int) -> ShaperFillet:
        rack, distance, fewer = self.rack, self.shaper_distance, self.teeth - teeth
        corner = self._corner(SHAPER_CORNER * rack.module, rack.transverse_angle)
        reach = self.root_radius - distance - corner
        rolling = distance * self.teeth / fewer, rack.working_angle(fewer, distance)
        return ShaperFillet(
            *rolling, corner, distance * teeth / fewer, reach, self._shaper_angle(reach, corner)
        )

    def _shaper_angle(self, radius: float, inset: float) -> float:
        """From the middle of the cutter's tooth to a point `inset` within its flank."""
        teeth = self.shaper_teeth or 1
        base = self.rack.base_radius(teeth)
        unwound = leg(radius, base) / base
        at_base = math.pi / (2 * teeth) + involute(self.rack.transverse_angle)
        return at_base - inset / base - (unwound - math.atan(unwound))
