"""From measured circles to the errors of the parts that carry them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum

import numpy as np

from camgen.drives.checks import amount
from camgen.drives.cycloidal.accuracy.errors import CircleErrors, DriveErrors, directions
from camgen.drives.cycloidal.accuracy.keys import MOST_ERROR, MOST_TURN
from camgen.drives.cycloidal.drive import Drive
from camgen.drives.cycloidal.satellite import phase
from camgen.geometry.vectors import Complexes, Ints
from camgen.model.errors import InputError
from camgen.model.keys import MM_PER_INCH

_MISTAKEN_SCALES = {
    1 / MM_PER_INCH: 'It looks like inches: put "(in)" after each heading',
    MM_PER_INCH: 'It looks like millimetres: put "(mm)" after each heading',
    1000: 'It looks like microns: put "(um)" after each heading',
    0.5: 'It looks like a radius: head the column "radius"',
    2: 'It looks like a diameter: head the column "diameter"',
}


class Kind(StrEnum):
    HOLE = "hole"
    PIN = "pin"
    BORE = "bore"  # the datum of a satellite's holes
    AXIS = "axis"  # the datum of the output's pins


@dataclass(frozen=True)
class Reading:
    """One row of a measuring machine's report, in mm. None is what the row does not say."""

    line: int
    centre: complex
    diameter: float | None
    kind: Kind | None
    number: int | None
    satellite: int | None


@dataclass(frozen=True)
class Readings:
    name: str  # the file's
    rows: tuple[Reading, ...]


@dataclass
class Measured:
    """The job's errors, with those of each measured part replaced."""

    errors: DriveErrors
    clearance: float
    holes: dict[int, CircleErrors] = field(default_factory=dict)  # by the satellite's number
    pins: CircleErrors | None = None
    known: set[str] = field(default_factory=set)  # keys of [tolerances] that are left with nothing to scatter
    notices: list[str] = field(default_factory=list)


def apply_readings(drive: Drive, errors: DriveErrors, clearance: float, readings: Readings) -> Measured:
    return _Fitter(drive, readings.name, Measured(errors, clearance)).apply(readings.rows)


class _Fitter:
    def __init__(self, drive: Drive, name: str, result: Measured) -> None:
        self.drive, self.name, self.result = drive, name, result
        pin = drive.hole_diameter - 2 * (drive.keys.eccentricity + result.clearance)
        self.sizes = {Kind.HOLE: drive.hole_diameter, Kind.PIN: pin}

    def apply(self, readings: Sequence[Reading]) -> Measured:
        rows = [self._identified(row) for row in readings]
        self._apply_holes([row for row in rows if row.kind in (Kind.HOLE, Kind.BORE)])
        self._apply_pins([row for row in rows if row.kind in (Kind.PIN, Kind.AXIS)])
        return self.result

    def _apply_holes(self, rows: list[Reading]) -> None:
        result, discs = self.result, self.drive.keys.satellites
        if not rows:
            result.notices.append("No holes are measured, so they are as the job has them.")
            return
        for number in sorted({row.satellite or 1 for row in rows}):
            own = [row for row in rows if (row.satellite or 1) == number]
            what = f"holes of satellite {number}" if discs > 1 else "holes"
            first, given = phase(self.drive, number - 1).holes, result.errors.holes[number - 1]
            result.holes[number] = self._fit(own, Kind.HOLE, what, first, given)
        model = min(result.holes)
        holes = tuple(result.holes.get(number, result.holes[model]) for number in range(1, discs + 1))
        result.errors = replace(result.errors, holes=holes)
        self._know("hole", rows)
        if len(result.holes) < discs:
            result.notices.append(f"A satellite that is not measured is taken to repeat satellite {model}.")

    def _apply_pins(self, rows: list[Reading]) -> None:
        result = self.result
        if not rows:
            size = amount(round(self.sizes[Kind.PIN], 4))
            result.notices.append(f"No pins are measured, so they are as the job has them: diameter {size}.")
            return
        pins = result.pins = self._fit(rows, Kind.PIN, "pins", 0.0, result.errors.pins)
        self._know("output_pin", rows)
        if "output_pin_radius" in result.known:
            # The clearance is now a fact of the parts. Moving it out of the radii changes no pair's room.
            more = float(np.mean([disc.radii for disc in result.errors.holes]) - pins.radii.mean())
            result.clearance, pins = (
                round(result.clearance + more, 10),
                replace(pins, radii=pins.radii + more),
            )
        result.errors = replace(result.errors, pins=pins)

    def _know(self, kind: str, rows: list[Reading]) -> None:
        names = ["circle_radius", "circle_eccentricity", "circle_turn", "position"]
        names += ["radius"] * any(row.diameter is not None for row in rows if row.kind in self.sizes)
        self.result.known |= {f"{kind}_{name}" for name in names}

    def _identified(self, row: Reading) -> Reading:
        """A row that does not say what it is, is told by its diameter."""
        discs = self.drive.keys.satellites
        if row.satellite is not None and not 1 <= row.satellite <= discs and row.kind is not Kind.PIN:
            problem = f"there is no satellite {row.satellite}: the job has cycloidal.satellites = {discs}"
            raise self._mistake(f"{problem}. Change one of the two", row)
        if row.kind in (Kind.BORE, Kind.AXIS) or (row.kind and row.diameter is None):
            return row
        if row.diameter is None:
            raise self._mistake('with no diameter, the row must be named "hole" or "pin"', row)
        sizes = self.sizes | ({Kind.BORE: self.drive.bore_diameter} if self.drive.bore_diameter else {})
        misses = {kind: abs(size - row.diameter) for kind, size in sizes.items()}
        nearest = min(misses, key=misses.__getitem__)
        kind = row.kind or nearest
        if misses[kind] > 2 * MOST_ERROR:
            meant = {kind: sizes[kind]} if row.kind else sizes
            listed = " and ".join(f"a {kind} is {amount(round(size, 4))}" for kind, size in meant.items())
            hint = _scale_hint([row.diameter / size for size in meant.values()], "Check the row and the job")
            raise self._mistake(
                f"the diameter is {amount(round(row.diameter, 4))}, but {listed}. {hint}", row
            )
        return replace(row, kind=kind)

    def _fit(
        self, rows: list[Reading], kind: Kind, what: str, first: float, given: CircleErrors
    ) -> CircleErrors:
        """The evenly spaced circle that lies nearest to the centres, by least squares."""
        circles, radius = [row for row in rows if row.kind is kind], self.drive.hole_circle / 2
        self._require_all(circles, what)
        centres = np.array([row.centre for row in circles]) - self._datum(rows, kind, what)
        self._require_circle(centres, kind, what)
        nominal = directions(len(circles), first)
        order, unaligned = self._in_order(circles, centres, nominal, what)
        circles, centres = [circles[index] for index in order], centres[order]
        spoke = ((centres - centres.mean()) * nominal.conj()).mean()
        if unaligned or kind is Kind.PIN:  # the pins' own turn is only the output's zero
            centres, spoke = centres * abs(spoke) / spoke, abs(spoke)
        rests = centres - centres.mean() - spoke * nominal
        if abs(rests).max() > MOST_ERROR:
            problem = f"this {kind} is {amount(round(abs(rests).max(), 3))} from its place on the circle"
            row = circles[abs(rests).argmax()]
            raise self._mistake(f"{problem}, and the limit is {amount(MOST_ERROR)}. Check its X and Y", row)
        one = np.ones((1, 1))
        errors = one * (abs(spoke) - radius), one * centres.mean(), one * -np.angle(spoke), rests[None]
        if all(row.diameter is None for row in circles):
            self.result.notices.append(f"The {what} have no diameters, so those are as the job has them.")
            return CircleErrors(*errors, given.radii)
        for row in circles:
            if row.diameter is None:
                raise self._mistake(f"the diameter is missing. Give it for all the {what}, or for none", row)
        return CircleErrors(*errors, (np.array([[row.diameter for row in circles]]) - self.sizes[kind]) / 2)

    def _require_all(self, circles: list[Reading], what: str) -> None:
        count, seen = self.drive.hole_count, list[Reading]()
        for row in circles[: count + 1]:
            twin = next((other for other in seen if abs(other.centre - row.centre) < MOST_ERROR), None)
            if twin:
                problem = f"two {what} are in one place, here and on line {twin.line}"
                way_out = 'Keep one, or tell two satellites apart in a column "satellite"'
                raise self._mistake(f"{problem}. {way_out}", row)
            seen.append(row)
        if len(circles) != count:
            problem = f"there are {len(circles)} {what}, and the job has cycloidal.hole_count = {count}"
            raise self._mistake(f"{problem}. Give a row for each")

    def _datum(self, rows: list[Reading], kind: Kind, what: str) -> complex:
        datums = [row for row in rows if row.kind is not kind]
        if len(datums) > 1:
            problem = f"the {what} have a {datums[0].kind} already, on line {datums[0].line}. Keep one"
            raise self._mistake(problem, datums[1])
        return datums[0].centre if datums else 0j

    def _require_circle(self, centres: Complexes, kind: Kind, what: str) -> None:
        middle, circle = centres.mean(), self.drive.hole_circle
        across = 2 * float(np.median(abs(centres - middle)))
        if abs(across - circle) > max(2 * MOST_ERROR, circle / 10):
            problem = (
                f"the {what} lie on a circle of {amount(round(across, 4))}, and the job's is {amount(circle)}"
            )
            hint = _scale_hint([across / circle], "Give each centre's X and Y, for this job's part")
            raise self._mistake(f"{problem}. {hint}")
        # One stray row moves the mean as well, and is named later.
        if abs(middle) > MOST_ERROR and abs(abs(centres - middle) - circle / 2).max() < MOST_ERROR / 2:
            datum = Kind.BORE if kind is Kind.HOLE else Kind.AXIS
            problem = f"the {what} are centred on X{middle.real:.3f} Y{middle.imag:.3f} mm, far from zero"
            raise self._mistake(
                f'{problem}. Measure from the part\'s axis, or add a row "{datum}" with its centre'
            )

    def _in_order(
        self, circles: list[Reading], centres: Complexes, nominal: Complexes, what: str
    ) -> tuple[Ints, bool]:
        """The rows clockwise from the first, and whether the part lay turned on the measuring machine."""
        count, spokes = len(circles), centres - centres.mean()
        bearings = np.angle(nominal[0] * spokes.conj())
        # The same for every hole of an even circle, whichever is the first.
        turn = float(np.angle(np.exp(1j * count * bearings).sum())) / count
        order = np.argsort((bearings - turn + math.pi / count) % (2 * math.pi))
        numbers = [circles[index].number for index in order]
        unaligned = abs(math.degrees(turn)) > MOST_TURN + 0.01 and np.ptp(abs(spokes)) < 2 * MOST_ERROR
        if unaligned:
            order = np.roll(order, -numbers.index(1) if 1 in numbers else 0)
            self.result.notices.append(
                f"The {what} lie turned against the drawing, so line {circles[order[0]].line} is taken for "
                "number 1 and they are turned back to it."
            )
        if any(circles[index].number not in (None, place) for place, index in enumerate(order, 1)):
            self.result.notices.append(
                f"The {what} are numbered here by their places, not as in the file: clockwise from the one "
                f"on line {circles[order[0]].line}."
            )
        return order, bool(unaligned)

    def _mistake(self, problem: str, row: Reading | None = None) -> InputError:
        return InputError(f"{self.name}{f', line {row.line}' if row else ''}: {problem}.")


def _scale_hint(ratios: list[float], otherwise: str) -> str:
    hints = _MISTAKEN_SCALES.items()
    return next((hint for scale, hint in hints for r in ratios if abs(r / scale - 1) < 0.03), otherwise)
