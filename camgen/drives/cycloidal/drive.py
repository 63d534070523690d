"""The sizes that follow from the [cycloidal] table, and the mistakes that leave it without any."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from camgen.drives.checks import amount
from camgen.drives.cycloidal.flank import Flank
from camgen.drives.cycloidal.parameters import Parameters
from camgen.drives.fits import hole_limits, mid_tolerance
from camgen.geometry.epicycloid import Epicycloid
from camgen.model.errors import KeyMistake
from camgen.model.keys import LONGEST
from camgen.model.part import Band

TABLE = "cycloidal"
SIZING_KEYS = ("pin_circle_diameter", "tip_diameter", "root_diameter", "shortening")  # the first given rules
HOLE_KEYS = ("hole_count", "hole_circle_diameter", "hole_diameter")
AGREEING_DIAMETERS = 0.003  # mm: what rounding to four decimals of an inch can do to two sizes
AGREEING_SHORTENINGS = 0.0005  # three decimals
SHORTEST_LAND = 1e-6  # mm: a rotation shift that moves the wall less is none


def mistake(key: str, problem: str) -> KeyMistake:
    return KeyMistake(f"{TABLE}.{key}", problem)


@dataclass(frozen=True)
class Drive:
    """Making one raises KeyMistake where the keys describe no drive at all."""

    keys: Parameters

    def __post_init__(self) -> None:
        self._require_one_size()
        self._require_whole_groups()
        self._require_shifts_in_range()

    @cached_property
    def sizing_keys(self) -> tuple[str, ...]:
        return tuple(key for key in SIZING_KEYS if getattr(self.keys, key) is not None)

    @property
    def pins(self) -> int:
        return self.keys.teeth + 1

    @property
    def pin_radius(self) -> float:
        return self.keys.pin_diameter / 2

    @cached_property
    def radius(self) -> float:
        """Of the pin circle."""
        key = self.sizing_keys[0]
        size: float = getattr(self.keys, key)
        if key == "shortening":
            return self.keys.eccentricity * self.pins / size
        return size / 2 - self._beyond_pin_circle(key)

    @property
    def shortening(self) -> float:
        return self.keys.eccentricity * self.pins / self.radius

    def nominal(self, key: str) -> float:
        """The value of one of SIZING_KEYS, before shifts."""
        return self.shortening if key == "shortening" else 2 * (self.radius + self._beyond_pin_circle(key))

    def flank(self, *, ring: bool = False, grown: float = 0.0) -> Flank:
        """The wall with its shifts, on a pin circle that is `grown` larger in radius."""
        keys, outward = self.keys, 1 if ring else -1
        radius = self.radius + keys.radial_shift + grown
        distance = outward * (self.pin_radius + keys.equidistant_shift)
        turn = -outward * math.radians(keys.rotation_shift)
        curve = Epicycloid(keys.teeth, radius, keys.eccentricity, distance)
        return Flank(curve, turn if abs(turn) * self.radius > SHORTEST_LAND else 0.0)

    @property
    def root_radius(self) -> float:
        """The satellite's, with the shifts that move all of its wall."""
        keys = self.keys
        return self.nominal("root_diameter") / 2 + keys.radial_shift - keys.equidistant_shift

    @property
    def hole_count(self) -> int:
        return self.keys.hole_count or 0

    @property
    def hole_circle(self) -> float:
        return self.keys.hole_circle_diameter or 0.0

    @property
    def hole_diameter(self) -> float:
        """As cut."""
        return self.as_cut("hole", self.keys.hole_diameter or 0.0)

    @property
    def bore_diameter(self) -> float:
        """As cut."""
        return self.as_cut("bore", self.keys.bore_diameter)

    @property
    def hole_band(self) -> Band | None:
        return self.band("hole", self.keys.hole_diameter or 0.0)

    @property
    def bore_band(self) -> Band | None:
        return self.band("bore", self.keys.bore_diameter)

    @property
    def output_pin_diameter(self) -> float:
        """A fit that opens the holes is clearance; one that closes them takes a thinner pin."""
        return min(self.keys.hole_diameter or 0.0, self.hole_diameter) - 2 * self.keys.eccentricity

    def as_cut(self, kind: str, diameter: float) -> float:
        """With the fit and the allowance of `kind`: "bore", "hole" or "pin". Zero stays zero."""
        if not diameter:
            return 0.0
        allowance: float = getattr(self.keys, f"{kind}_allowance")
        size = mid_tolerance(f"{TABLE}.{kind}_fit", getattr(self.keys, f"{kind}_fit"), diameter) + allowance
        if size <= 0:
            problem = (
                f"{amount(allowance)} leaves nothing of a diameter of {amount(diameter)}; make it larger"
            )
            raise mistake(f"{kind}_allowance", problem)
        return size

    def band(self, kind: str, diameter: float) -> Band | None:
        """What `as_cut` is the middle of; None without a fit."""
        if (fit := getattr(self.keys, f"{kind}_fit")) is None:
            return None
        lower, upper = hole_limits(f"{TABLE}.{kind}_fit", fit, diameter)
        moved = diameter + getattr(self.keys, f"{kind}_allowance")
        return moved + lower, moved + upper

    def sized_once(self) -> Parameters:
        """The table without the sizes that only repeat the first."""
        return replace(self.keys, **dict.fromkeys(self.sizing_keys[1:]))  # type: ignore[arg-type]

    def _beyond_pin_circle(self, key: str) -> float:
        wave = self.keys.eccentricity
        return {"tip_diameter": wave - self.pin_radius, "root_diameter": -wave - self.pin_radius}.get(key, 0)

    def _require_one_size(self) -> None:
        if not self.sizing_keys:
            others = "or tip_diameter, root_diameter or shortening in its place"
            raise mistake(SIZING_KEYS[0], f"is missing; give it, {others}")
        first, *rest = self.sizing_keys
        ruling = f"{first} = {_shown(first, getattr(self.keys, first))}"
        if not 0 < 2 * self.radius <= LONGEST:
            circle = amount(round(2 * self.radius, 4))
            problem = (
                f"{ruling} gives a pin circle of {circle}, which must be between 0 and {amount(LONGEST)}"
            )
            raise mistake(first, f"{problem}; check it and the eccentricity")
        for key in rest:
            given, follows = getattr(self.keys, key), self.nominal(key)
            if abs(given - follows) > (AGREEING_SHORTENINGS if key == "shortening" else AGREEING_DIAMETERS):
                problem = f"{_shown(key, given)} contradicts {ruling}, which makes it {_shown(key, follows)}"
                raise mistake(key, f"{problem}; give only one of the two")

    def _require_whole_groups(self) -> None:
        keys = self.keys
        missing = [key for key in HOLE_KEYS if getattr(keys, key) is None]
        if keys.hole_count != 0 and 0 < len(missing) < len(HOLE_KEYS):
            raise mistake(missing[0], f"is missing; output holes need all of {', '.join(HOLE_KEYS)}")
        for kind, size in (("bore", keys.bore_diameter), ("hole", keys.hole_diameter)):
            for key in (f"{kind}_fit", f"{kind}_allowance"):
                if getattr(keys, key) and not size:
                    raise mistake(key, f"there is no {kind} to apply it to; give {kind}_diameter too")
        for kind in ("bore", "hole", "pin"):
            self.as_cut(kind, getattr(keys, f"{kind}_diameter") or 0.0)

    def _require_shifts_in_range(self) -> None:
        keys = self.keys
        for key, radius in (("equidistant_shift", self.pin_radius), ("radial_shift", self.radius)):
            if (shift := getattr(keys, key)) <= -radius:
                problem = f"{amount(shift)} leaves no radius; it must be above {amount(round(-radius, 4))}"
                raise mistake(key, problem)
        most = 90 / keys.teeth
        if abs(keys.rotation_shift) > most:
            problem = f"{amount(keys.rotation_shift, '°')} is more than a quarter of the tooth pitch"
            raise mistake("rotation_shift", f"{problem}; keep it within ±{math.floor(most * 1000) / 1000}°")


def _shown(key: str, value: float) -> str:
    return amount(round(value, 4), "" if key == "shortening" else "mm")
