"""The forces on one body, in N, and the stresses that they cause, in MPa."""

import math
from dataclasses import dataclass
from functools import cached_property

from camgen.drives.rolling.drive import CAMS, Drive
from camgen.drives.rolling.kinematics import SCHEMES, pushing_cam, torque_shares
from camgen.drives.rolling.parameters import Link

STEEL_LINE_CONTACT = 191.7  # sqrt(MPa): Hertz's factor for a steel cylinder on a steel plane
STEEL_PAIR_MODULUS = 210_000 / (2 * (1 - 0.3**2))  # MPa


@dataclass(frozen=True)
class Load:
    """Of a drive that has an output torque and does not lock."""

    drive: Drive

    @cached_property
    def torques(self) -> dict[Link, float]:
        """In N·m, on the whole drive's links."""
        keys = self.drive.keys
        shares = torque_shares(keys.scheme, *self.drive.leads, keys.friction)
        scale = (keys.output_torque or 0.0) / shares[SCHEMES[keys.scheme][1]]
        return {link: share * scale for link, share in shares.items()}

    @property
    def idle_rate(self) -> float:
        """g / A: each mm of body radius takes this share of the bodies off the steeper cam, at its peaks."""
        lead, cam = max(zip(self.drive.leads, CAMS, strict=True))
        return math.tan(lead) * math.sin(lead) / self.drive.amplitude(cam)

    @property
    def loaded_share(self) -> float:
        return 1 - self.drive.body_radius * self.idle_rate

    @property
    def spread(self) -> float:
        return min(1.0, 1.6 - 0.1 * self.drive.keys.accuracy_grade)

    @property
    def shared_force(self) -> float:
        """The cage force if no body were idle."""
        drive, sections = self.drive, self.drive.keys.sections or 1
        sharing = sections * drive.keys.section_share if sections > 1 else 1
        return 1000 * self.torques[Link.CAGE] / (sharing * drive.radius * drive.body_count * self.spread)

    @property
    def cage_force(self) -> float:
        return self.shared_force / self.loaded_share

    def cam_force(self, cam: Link, *, with_friction: bool = False) -> float:
        """In the published formulas friction cancels out, and they reduce to this one with ψ = 0."""
        keys, leads = self.drive.keys, self.drive.leads
        psi = math.atan(keys.friction) * with_friction * (-1 if cam is pushing_cam(keys.scheme) else 1)
        other = leads[1 - CAMS.index(cam)]
        return self.cage_force * math.cos(other + 2 * psi) / math.sin(sum(leads))

    @property
    def contact_length(self) -> float:
        """Of a roller's bush in the cage."""
        return self.drive.thickness(Link.CAGE) - self.drive.keys.collar_height

    @property
    def stresses(self) -> dict[str, float]:
        """A ball has no stem, and touches its slot in a point."""
        force, radius = self.cage_force, self.drive.body_radius
        if self.drive.balls:
            return {"contact": (6 * force * STEEL_PAIR_MODULUS**2 / radius**2) ** (1 / 3) / math.pi}
        stem = self.drive.keys.stem_share * radius
        return {
            "crushing": force / (2 * stem * self.contact_length),
            "shear": force / (2 * math.pi * stem**2),
            "contact": STEEL_LINE_CONTACT * math.sqrt(force / (radius * self.contact_length)),
        }

    @property
    def needed_peak_cut(self) -> float | None:
        """What keeps the second cam's peaks within the allowable bending stress, if the job gives one."""
        allowable, lead = self.drive.keys.allowable_bending_stress, self.drive.leads[1]
        if allowable is None:
            return None
        force = max(self.cam_force(Link.SECOND), self.cam_force(Link.SECOND, with_friction=True))
        bending = force * math.sin(lead) * max(3 * math.tan(lead) ** 2 - 1, 0)
        return bending / (2 * self.drive.thickness(Link.SECOND) * allowable)
