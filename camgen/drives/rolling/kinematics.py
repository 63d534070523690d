"""The six schemes: ratio, efficiency, and the periods for a ratio."""

import math
from fractions import Fraction

from camgen.drives.rolling.parameters import MOST_PERIODS, Link, Parameters, mistake
from camgen.drives.sizes import SAME_RATIO

# Input, output, fixed.
SCHEMES = {
    1: (Link.FIRST, Link.CAGE, Link.SECOND),
    2: (Link.FIRST, Link.SECOND, Link.CAGE),
    3: (Link.CAGE, Link.FIRST, Link.SECOND),
    4: (Link.CAGE, Link.SECOND, Link.FIRST),
    5: (Link.SECOND, Link.FIRST, Link.CAGE),
    6: (Link.SECOND, Link.CAGE, Link.FIRST),
}


def ratio(scheme: int, first: int, second: int) -> float:
    """The links' speeds keep Z1 ω1 - (Z1 + Z3) ω2 + Z3 ω3 = 0."""
    weights = {Link.FIRST: first, Link.CAGE: -(first + second), Link.SECOND: second}
    driving, driven, _ = SCHEMES[scheme]
    return -weights[driven] / weights[driving]


def lead_angle(periods: int, amplitude: float, radius: float) -> float:
    """The mean, in radians."""
    return math.atan(2 * periods * amplitude / (math.pi * radius))


def pushing_cam(scheme: int) -> Link:
    """The cam that pushes the bodies along their slots. The other one holds them back."""
    return Link.FIRST if scheme in (1, 2, 4) else Link.SECOND


def torque_shares(scheme: int, first_lead: float, second_lead: float, friction: float) -> dict[Link, float]:
    """The links' torques, in proportion, from the balance of one body with friction at all three contacts."""
    psi, first_pushes = math.atan(friction), pushing_cam(scheme) is Link.FIRST
    pushing, holding = (first_lead, second_lead) if first_pushes else (second_lead, first_lead)
    push = math.sin(pushing + psi) * math.cos(holding - 2 * psi)
    hold = math.sin(holding - psi) * math.cos(pushing + 2 * psi)
    first, second = (push, hold) if first_pushes else (hold, push)
    return {Link.FIRST: first, Link.CAGE: push + hold, Link.SECOND: second}


def efficiency(scheme: int, first_lead: float, second_lead: float, friction: float) -> float:
    """Zero where the drive locks. Without friction the torques are in the ratio of the speeds."""
    driving, driven, _ = SCHEMES[scheme]
    real, ideal = (torque_shares(scheme, first_lead, second_lead, each) for each in (friction, 0.0))
    return max(real[driven] / real[driving], 0.0) / (ideal[driven] / ideal[driving])


def periods(keys: Parameters) -> tuple[int, int]:
    """As given, or the fewest that make the job's ratio."""
    first, second = keys.first_periods, keys.second_periods
    if keys.ratio is None:
        if second is None:
            raise mistake("second_periods", "is missing. Give it, or give ratio.")
        return first or 1, second
    wanted, scheme = keys.ratio, keys.scheme
    share = _second_per_first(scheme, wanted)
    first = first or (max(round(second / share), 1) if second else _fraction(share).denominator)
    second = second or min(max(round(first * share), 1), MOST_PERIODS)
    made = ratio(scheme, first, second)
    if abs(made - wanted) > SAME_RATIO * abs(wanted) or first > MOST_PERIODS:
        problem = f"{wanted:g} is not what {first} and {second} periods give in scheme {scheme}."
        raise mistake("ratio", f"{problem} Give {made:.6g}, or other periods, or leave the key out.")
    return first, second


def _fraction(share: float) -> Fraction:
    """The simplest that is near enough."""
    tried = (Fraction(share).limit_denominator(most) for most in range(1, MOST_PERIODS + 1))
    return next((near for near in tried if abs(near - share) <= SAME_RATIO * share), Fraction(1))


def _second_per_first(scheme: int, wanted: float) -> float:
    allowed, words = {
        1: (wanted > 1, "above 1"),
        2: (wanted < 0, "below 0"),
        3: (0 < wanted < 1, "between 0 and 1"),
    }[min(scheme, 7 - scheme)]
    if not allowed or abs(wanted) < 1 / (2 * MOST_PERIODS):
        problem = f"{wanted:g} cannot be had from scheme {scheme}, whose ratios are {words}"
        raise mistake("ratio", f"{problem}, with up to {MOST_PERIODS} periods. Change one of the two.")
    # Schemes 4 to 6 are 3 to 1 with the cams exchanged.
    share = (wanted - 1, -wanted, 1 / wanted - 1)[min(scheme, 7 - scheme) - 1]
    return share if scheme <= 3 else 1 / share
