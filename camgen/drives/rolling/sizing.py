"""The sizes of a cylindrical roller drive, from its housing, ratio, torque and speed.

A size that the job gives is kept, and the others follow from it.
"""

import math
from dataclasses import dataclass, replace

from camgen.drives.checks import Change, Limit, at_least, at_most, figure
from camgen.drives.rolling.drive import Drive
from camgen.drives.rolling.forces import Load
from camgen.drives.rolling.limits import contact_limit
from camgen.drives.rolling.parameters import TABLE, Body, Link, Parameters, Surface, mistake
from camgen.drives.sizes import rounded_down
from camgen.model.keys import LONGEST
from camgen.model.report import Figure, Report

# Shares of the housing's diameter.
FIRST_MEAN_RADIUS = 0.4
FIRST_BODY_RADIUS = 0.06
LARGEST_BODY = 0.2
LARGEST_SHAFT = 0.7

LENGTH_SHARES = (0.3, 0.35, 0.35)  # of a roller: in the first cam, the cage and the second cam
LENGTH_STEP = 0.2  # mm; those shares of it are whole hundredths
HOLLOW_SHAFT = 0.7  # ξ = (bore / diameter)⁴
SHORTEST_ROLLER = 3.0  # mm
_ROUNDS = 20  # each leaves about a quarter of the mean radius's error
_ONLY = {"surface": Surface.CYLINDRICAL, "scheme": 1, "body": Body.ROLLER, "order": tuple(Link)}


@dataclass(frozen=True)
class Sizing:
    keys: Parameters | None  # with every size filled in; None where the method has no solution
    limits: tuple[Limit, ...] = ()
    report: Report = Report()  # noqa: RUF009 (it is frozen)


def sized(keys: Parameters) -> Sizing:
    if keys.housing_diameter is None:
        return Sizing(keys)
    _require_inputs(keys, keys.housing_diameter)
    return _Method(keys, keys.housing_diameter).run()


def best_amplitude(radius: float, first: int, second: int, friction: float) -> float:
    """For efficiency. The published formula has Z1 = 1; only the products of A and the periods count."""
    return math.pi * radius * math.sqrt(2 * max(second / first - friction**2, 0)) / (4 * second)


def _require_inputs(keys: Parameters, housing: float) -> None:
    for name, value in _ONLY.items():
        if getattr(keys, name) != value:
            scope = "cylindrical roller drives in scheme 1, with the first cam inside the cage"
            raise mistake(name, f"sizing is only for {scope}. Give the sizes in place of housing_diameter.")
    for name in ("output_torque", "input_speed"):
        if getattr(keys, name) is None:
            raise mistake(name, "is missing, and sizing from housing_diameter needs it.")
    if keys.through_hole_diameter >= housing:
        problem = f"{keys.through_hole_diameter:g} mm must be less than housing_diameter, {housing:g} mm."
        raise mistake("through_hole_diameter", problem)


@dataclass(frozen=True)
class _Method:
    given: Parameters
    housing: float

    @property
    def larger(self) -> Change:
        return Change("housing_diameter", self.housing, LONGEST)

    @property
    def lighter(self) -> Change:
        return Change("output_torque", self.given.output_torque or 0.0, 0.001, "N·m")

    def run(self) -> Sizing:
        density, most = self._power_density(), 9 * self.housing + 1550
        sections = self.given.sections or min(math.ceil(density / most), 100)
        label, changes = "power density in a section", (self.larger, self.lighter)
        limits = [at_most("section_power_density", label, density / sections, most, *changes, unit="kW/m²")]
        figures = (
            figure("power_density", density, "power density", "kW/m²"),
            Figure("sections", sections, "", "sections side by side"),
        )
        keys, length = self._settled(replace(self.given, sections=sections))
        shaft, shortest = self._shaft(keys), max(SHORTEST_ROLLER, 2 * keys.collar_height / LENGTH_SHARES[1])
        narrower = Change("through_hole_diameter", keys.through_hole_diameter, 0)
        ways = (self.larger, narrower, self.lighter)
        limits += [
            at_most("input_shaft_diameter", "least input shaft", shaft, LARGEST_SHAFT * self.housing, *ways),
            at_least("roller_length", "length that there is for a roller", length, shortest, *ways),
        ]
        if length < shortest or Load(Drive(keys)).contact_length <= 0:
            return Sizing(None, (*limits, contact_limit(Drive(keys))), Report(figures))
        rollers = self._with_rollers(keys)
        report = Report(figures + self._diameters(keys), notices=self._notices()) + rollers.report
        return Sizing(rollers.keys, (*limits, *self._fit(keys, shaft), *rollers.limits), report)

    def _power_density(self) -> float:
        keys = self.given
        power = (keys.output_torque or 0.0) * (keys.input_speed or 0.0) / Drive(keys).ratio
        return 133 * power / (self.housing**2 - keys.through_hole_diameter**2)

    def _settled(self, keys: Parameters) -> tuple[Parameters, float]:
        """All but the rollers' diameter, on which nothing else depends; and their length."""
        trial = self._with_amplitude(keys, FIRST_MEAN_RADIUS * self.housing)
        for _ in range(_ROUNDS):
            length = self._roller_length(trial)
            trial = self._with_length(keys, length)
        length = rounded_down(length, LENGTH_STEP)
        return self._with_length(keys, length), length

    def _with_amplitude(self, keys: Parameters, radius: float) -> Parameters:
        diameter = keys.mean_diameter or max(round(2 * radius, 6), 1.0)
        best = best_amplitude(diameter / 2, *Drive(keys).periods, keys.friction)
        return replace(keys, mean_diameter=diameter, amplitude=keys.amplitude or float(max(round(best), 1)))

    def _shaft(self, keys: Parameters) -> float:
        hole, allowable = keys.through_hole_diameter, keys.allowable_torsion_stress or math.inf
        torque = 1000 * Load(Drive(keys)).torques[Link.FIRST]
        for_torque = math.cbrt(16 * torque / (math.pi * allowable * (1 - HOLLOW_SHAFT * bool(hole))))
        return max(for_torque, hole / math.sqrt(math.sqrt(HOLLOW_SHAFT)))

    def _roller_length(self, keys: Parameters) -> float:
        inside, radius = self.housing / 2 - keys.housing_wall, Drive(keys).radius
        lengths = [inside - self._shaft(keys) / 2, radius / 2]
        if self.given.mean_diameter:
            lengths.append((inside - radius - self._offset) / (LENGTH_SHARES[2] + LENGTH_SHARES[1] / 2))
        return min(lengths)

    @property
    def _offset(self) -> float:
        """The mean diameter is in the middle of the bush's contact, and the collar lies outside that."""
        return self.given.collar_height / 2 if self.given.cage_offset is None else self.given.cage_offset

    def _with_length(self, keys: Parameters, length: float) -> Parameters:
        first, cage, second = (round(share * max(length, LENGTH_STEP), 6) for share in LENGTH_SHARES)
        cage, second = keys.cage_thickness or cage, keys.second_track_depth or keys.track_depth or second
        radius = self.housing / 2 - keys.housing_wall - second - cage / 2 - self._offset
        return replace(
            self._with_amplitude(keys, radius),
            track_depth=keys.track_depth or first,
            cage_thickness=cage,
            second_track_depth=second,
            cage_offset=self._offset,
            bore_diameter=keys.through_hole_diameter if keys.bore_diameter is None else keys.bore_diameter,
            outside_diameter=keys.outside_diameter or self.housing,
        )

    def _with_rollers(self, keys: Parameters) -> Sizing:
        """The least whole diameter that keeps every stress within its allowable."""
        load, allowable = Load(Drive(keys)), keys.allowable_crushing_stress
        least, limits, figures = FIRST_BODY_RADIUS * self.housing, [], []
        if allowable:
            # Crushing is least at r = A / 2g: larger rollers leave too few of them loaded.
            best = 2 * load.idle_rate * load.shared_force / (keys.stem_share * load.contact_length)
            label, changes = "crushing stress of the best roller", (self.larger, self.lighter)
            limits.append(at_most("least_crushing_stress", label, best, allowable, *changes, unit="MPa"))
            if best > allowable:
                return Sizing(None, tuple(limits))
            least = (1 - math.sqrt(1 - best / allowable)) / (2 * load.idle_rate)
            figures.append(figure("least_body_diameter", 2 * least, "least roller for crushing"))
        smallest, most = max(math.ceil(round(2 * least, 6)), 1), LARGEST_BODY * self.housing
        strong = (size for size in range(smallest, math.floor(most) + 1) if _strong(keys, size))
        diameter = keys.body_diameter or float(next(strong, smallest))
        limits.append(
            at_most("body_diameter", "rollers' diameter", diameter, most, self.larger, self.lighter)
        )
        return Sizing(replace(keys, body_diameter=diameter), tuple(limits), Report(tuple(figures)))

    def _fit(self, keys: Parameters, shaft: float) -> list[Limit]:
        """The method meets these by itself; a size that the job gives may not."""
        inner, _, _, outer = _diameters(Drive(keys))
        wall = (self.housing - outer) / 2
        return [
            at_least("first_cam_floor_diameter", "first cam's core", inner, shaft, self.larger, self.lighter),
            at_least("housing_wall", "housing's wall", wall, keys.housing_wall, self.larger),
        ]

    def _diameters(self, keys: Parameters) -> tuple[Figure, ...]:
        drive = Drive(keys)
        _, inside, outside, outer = _diameters(drive)
        best = best_amplitude(drive.radius, *drive.periods, keys.friction)
        return (
            figure("mean_diameter", 2 * drive.radius, "mean diameter"),
            figure("best_amplitude", best, "most efficient amplitude"),
            figure("amplitude", drive.amplitude(Link.FIRST), "amplitude"),
            figure("track_depth", drive.thickness(Link.FIRST), "first cam's track depth"),
            figure("cage_thickness", drive.thickness(Link.CAGE), "cage's thickness"),
            figure("second_track_depth", drive.thickness(Link.SECOND), "second cam's track depth"),
            figure("cage_offset", self._offset, "cage's middle, outside the mean diameter"),
            figure("cage_inside_diameter", inside, "cage's bore, and first cam's outside"),
            figure("cage_outside_diameter", outside, "cage's outside, and second cam's bore"),
            figure("second_cam_floor_diameter", outer, "second cam's floor"),
        )

    def _notices(self) -> tuple[str, ...]:
        guessed = {
            "allowable_torsion_stress": "The input shaft is not sized for its torque",
            "allowable_crushing_stress": "The rollers are a first guess, not sized for their load",
        }
        return tuple(
            f"{words}: give {TABLE}.{name}."
            for name, words in guessed.items()
            if not getattr(self.given, name)
        )


def _diameters(drive: Drive) -> list[float]:
    """From the first cam's floor to the second cam's."""
    middle, half = drive.radius + (drive.keys.cage_offset or 0.0), drive.thickness(Link.CAGE) / 2
    steps = (-half - drive.thickness(Link.FIRST), -half, half, half + drive.thickness(Link.SECOND))
    return [2 * (middle + step) for step in steps]


def _strong(keys: Parameters, diameter: float) -> bool:
    load = Load(Drive(replace(keys, body_diameter=diameter)))
    return load.loaded_share > 0 and all(
        stress <= (keys.allowable(kind) or math.inf) for kind, stress in load.stresses.items()
    )
