"""The teeth's part: their gap to the housing's pins, and the turn that they leave each satellite."""

import math
from dataclasses import dataclass, replace

import numpy as np

from camgen.drives.checks import amount
from camgen.drives.cycloidal.accuracy.errors import DriveErrors
from camgen.drives.cycloidal.drive import Drive
from camgen.drives.cycloidal.flank import Flank
from camgen.drives.cycloidal.mesh import Pins, free_turns, gaps, least_gap, phase_grid
from camgen.drives.cycloidal.teeth import curve_report
from camgen.geometry.vectors import Bools, Floats, Ints
from camgen.model.errors import KeyMistake

_LEAST_LEVER = 1e-3  # mm: a pin in a root or on a tip stops no turn


@dataclass(frozen=True, eq=False)
class Teeth:
    """Arrays have a row for each satellite and a column for each drive."""

    count: int
    gaps: Floats  # the least; negative where teeth and pins overlap
    free: Floats  # with a third axis: the anticlockwise turn, as the input goes through one pitch of the pins

    @property
    def play(self) -> Floats:
        return np.asarray(self.free.min(axis=2))

    def only(self, drives: Ints | Bools) -> "Teeth":
        return replace(self, gaps=self.gaps[:, drives], free=self.free[:, drives])

    def limits(self, angles: Floats) -> tuple[Floats, Floats]:
        """Each satellite's least and greatest turn as (satellite, drive, angle), for one row of angles."""
        discs = np.arange(len(self.free))[:, None] / len(self.free)
        pitches = self.count * angles / (2 * math.pi) + (self.count + 1) * discs
        # The teeth are symmetrical, so the other way is the same with the input mirrored.
        return -self._free_at(-pitches), self._free_at(pitches)

    def _free_at(self, pitches: Floats) -> Floats:
        size = self.free.shape[2]
        whole, share = np.divmod(pitches[:, None] * size, 1)
        before, after = (np.take_along_axis(self.free, (whole.astype(int) + n) % size, 2) for n in (0, 1))
        return np.asarray(before + (after - before) * share)


def exact_teeth(drive: Drive, errors: DriveErrors) -> Teeth:
    """Of one drive, from its real outlines."""
    flanks, pins = _as_made(drive, errors)
    rolled = {flank: (least_gap(flank, pins), free_turns(flank, pins)) for flank in dict.fromkeys(flanks)}
    least, free = (np.array([[rolled[flank][item]] for flank in flanks]) for item in (0, 1))
    if not np.isfinite(free).all():
        problem = "the teeth slip past the pins; bring satellite_radius, housing_pin_radius and the shifts"
        raise KeyMistake("errors", f"{problem} of [cycloidal] nearer to 0")
    return _teeth(drive, least, free)


class NearbyTeeth:
    """Of many drives close to one, which is rolled exactly. They differ from it by first-order amounts."""

    def __init__(self, drive: Drive, errors: DriveErrors) -> None:
        flanks, pins = _as_made(drive, errors)
        grid, shortening = phase_grid(drive.keys.teeth), drive.shortening
        phases = grid[: len(grid) // 2 + 1]  # the other pins are on the flanks that open
        speeds = np.sqrt(1 + shortening**2 - 2 * shortening * np.cos(phases))
        levers = drive.keys.eccentricity * drive.keys.teeth * np.sin(phases) / speeds
        self._drive, self._levers = drive, np.maximum(levers, _LEAST_LEVER)
        self._passive = np.where(levers > _LEAST_LEVER, 0, np.inf)
        self._rise = (1 - shortening * np.cos(phases)) / speeds  # of the wall, for 1 mm of radial size
        self._gaps = np.array([[gaps(flank, pins, phases.ravel()).reshape(phases.shape)] for flank in flanks])
        exact = exact_teeth(drive, errors).free
        self._beyond_first_order = exact - np.maximum(self._turns(self._gaps), 0)

    @property
    def size(self) -> int:
        """How many numbers a drive takes."""
        return int(self._gaps.size)

    def differing_by(self, change: DriveErrors) -> Teeth:
        grown, thicker = change.satellite_radius.T[..., None, None], change.housing_pin_radius[..., None]
        left = self._gaps - grown * self._rise - thicker
        return _teeth(self._drive, left.min(axis=(2, 3)), self._turns(left) + self._beyond_first_order)

    def _turns(self, left: Floats) -> Floats:
        return np.asarray((left / self._levers + self._passive).min(axis=2))


def _teeth(drive: Drive, least: Floats, free: Floats) -> Teeth:
    """Teeth that overlap their pins leave no turn."""
    least = least.round(9) + 0.0
    return Teeth(drive.keys.teeth, least, np.where(least[..., None] < 0, 0, np.maximum(free, 0)))


def _as_made(drive: Drive, errors: DriveErrors) -> tuple[list[Flank], Pins]:
    thicker = float(errors.housing_pin_radius[0, 0])
    if thicker <= -drive.pin_radius:
        problem = f"{amount(thicker)} leaves no pin; it must be above {amount(-drive.pin_radius)}"
        raise KeyMistake("errors.housing_pin_radius", problem)
    sizes: list[float] = errors.satellite_radius[0].tolist()
    for grown in filter(None, sizes):
        shift = drive.keys.radial_shift + grown
        report, has_wall = curve_report(Drive(replace(drive.keys, radial_shift=shift)), ring=False)
        if not has_wall:
            problem = f"with {amount(grown)} the teeth fail the check {report.errors[0].name}"
            raise KeyMistake("errors.satellite_radius", f"{problem}; bring it nearer to 0")
    return [drive.flank(grown=grown) for grown in sizes], Pins(drive.radius, drive.pin_radius + thicker)
