"""A drive with all its sizes settled, and where each of its three links lies."""

import math
from dataclasses import dataclass
from functools import cached_property

from camgen.drives.raceways.cam import Cam
from camgen.drives.raceways.face_cams import as_face_cam
from camgen.drives.rolling import kinematics
from camgen.drives.rolling.parameters import Body, Construction, Law, Link, Parameters, Surface, mistake
from camgen.geometry.carrier import Carrier
from camgen.geometry.space_curves import Helical, Meridian, Sine, SpaceCurve
from camgen.model.groove import End

CAMS = (Link.FIRST, Link.SECOND)
RUNNING_SHARE = 5 / 6  # of the gap between a ball drive's inner and outer link, that the middle one fills


@dataclass(frozen=True)
class Drive:
    keys: Parameters

    def size(self, name: str) -> float:
        value: float | None = getattr(self.keys, name)
        if value is None:
            raise mistake(name, "is missing. Give it, or give housing_diameter to have the drive sized.")
        return value

    @cached_property
    def periods(self) -> tuple[int, int]:
        return kinematics.periods(self.keys)

    @property
    def body_count(self) -> int:
        return sum(self.periods)

    @property
    def radius(self) -> float:
        return self.size("mean_diameter") / 2

    @property
    def body_radius(self) -> float:
        return self.size("body_diameter") / 2

    @property
    def balls(self) -> bool:
        return self.keys.body is Body.BALL

    @property
    def ratio(self) -> float:
        return kinematics.ratio(self.keys.scheme, *self.periods)

    @cached_property
    def leads(self) -> tuple[float, float]:
        first, second = (
            kinematics.lead_angle(periods, self.amplitude(cam), self.radius)
            for periods, cam in zip(self.periods, CAMS, strict=True)
        )
        return first, second

    @property
    def efficiency(self) -> float:
        return kinematics.efficiency(self.keys.scheme, *self.leads, self.keys.friction)

    def key_of(self, name: str, link: Link) -> str:
        """The key that sets a link's amplitude or track depth."""
        own = f"second_{name}"
        return own if link is Link.SECOND and getattr(self.keys, own) is not None else name

    def amplitude(self, link: Link) -> float:
        """For the cage, half the travel along a slot."""
        if link is Link.CAGE:
            return max(map(self.amplitude, CAMS)) + self.keys.slot_overrun
        return self.size(self.key_of("amplitude", link))

    def track_depth(self, link: Link) -> float:
        return self.size(self.key_of("track_depth", link))

    @property
    def ball_gap(self) -> float:
        """The room for the middle link, which is centred on the balls."""
        return 2 * (self.body_radius - max(map(self.track_depth, self.keys.order[::2])))

    def thickness(self, link: Link) -> float:
        """Of a link that the bodies go right through; for another, the depth of its raceway or slots."""
        if not self.balls:
            return self.size("cage_thickness") if link is Link.CAGE else self.track_depth(link)
        if link is not self.keys.order[1]:
            return self.track_depth(link)
        given = self.keys.cage_thickness if link is Link.CAGE else None
        return given or RUNNING_SHARE * self.ball_gap

    def construction(self, link: Link) -> Construction:
        """A raceway right through parts its cam, and no cutter reaches one in a bore."""
        place = self.keys.order.index(link)
        in_bore = place == 2 and self.keys.surface in (Surface.CYLINDRICAL, Surface.SPHERICAL)
        if place == 1 and self.keys.construction is Construction.ONE_PIECE:
            problem = f"the {link} is the middle link, and its raceway cuts it in two"
            raise mistake("construction", f'{problem}. Give "face-cams", or change order.')
        default = Construction.FACE_CAMS if place == 1 or in_bore else Construction.ONE_PIECE
        return self.keys.construction or default

    def split(self, link: Link) -> bool:
        return link is not Link.CAGE and self.construction(link) is Construction.FACE_CAMS

    def made(self, link: Link) -> Cam:
        """The link as the job wants it made."""
        return as_face_cam(self.link(link)) if self.split(link) else self.link(link)

    def link(self, link: Link) -> Cam:
        keys, place = self.keys, self.keys.order.index(link)
        through = place == 1 or (link is Link.CAGE and not self.balls)
        end = End.OPEN if through else End.BALL if self.balls else End.FLAT
        # An outer cage is cut from outside, like any other.
        inward = place == 2 and not through
        flat, depth = keys.surface is Surface.FLAT, self.thickness(link)
        return Cam(
            link.value,
            self._curve(link, self._carrier(inward)),
            self.body_radius,
            end,
            self._surface(link, inward),
            depth,
            keys.min_wall,
            keys.rim_width,
            keys.bore_diameter if flat or (place == 0 and not through) else None,
            keys.outside_diameter if flat or inward else None,
        )

    def _surface(self, link: Link, inward: bool) -> float:
        place, depth = self.keys.order.index(link), self.thickness(link)
        if self.balls:
            return depth / 2 if place == 1 else depth - self.body_radius
        offset, half = self.keys.cage_offset or 0.0, self.thickness(self.keys.order[1]) / 2
        if inward:
            return -offset - half
        return offset + (-half, half, half + depth)[place]

    def _carrier(self, inward: bool) -> Carrier:
        """A cone stands with its working surface up: a convex one narrows upward, a hollow one widens."""
        facing = -1 if inward else 1
        if self.keys.surface is Surface.FLAT:
            return Carrier.plane(self.radius)
        slope = -facing * math.radians(self.keys.cone_angle) if self.keys.cone_angle else 0.0
        return Carrier(self.radius, slope, facing, self.keys.surface is Surface.SPHERICAL)

    def _curve(self, link: Link, carrier: Carrier) -> SpaceCurve:
        if link is Link.CAGE:
            return Meridian(carrier, 0, self.amplitude(link), 0.0)
        law = Sine if self.keys.law is Law.SINE else Helical
        return law(carrier, self.periods[CAMS.index(link)], self.amplitude(link))
