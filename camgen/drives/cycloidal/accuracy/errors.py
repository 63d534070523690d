"""The errors of a drive's parts, each in the frame in which its part is cut. Points are complex: x + iy."""

import math
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from camgen.drives.checks import amount
from camgen.drives.cycloidal.accuracy.keys import Errors, SatelliteErrors
from camgen.drives.cycloidal.drive import HOLE_KEYS, Drive, mistake
from camgen.geometry.vectors import Complexes, Floats
from camgen.model.errors import KeyMistake

LEAST_HOLES = 3  # with fewer, there are input angles at which no pin has a lever


def clockwise(angle: float | Floats) -> Complexes:
    """The unit vector `angle` radians clockwise from +Y."""
    return np.asarray(1j * np.exp(-1j * np.asarray(angle)))


def directions(count: int, first: float = 0.0) -> Complexes:
    """Of holes that count clockwise from one that is `first` radians clockwise from +Y."""
    return clockwise(first + 2 * math.pi * np.arange(count) / count)


@dataclass(frozen=True, eq=False)
class CircleErrors:
    """Of a circle of holes or pins. Every array has a row for each drive, and one column or one each."""

    radius: Floats
    eccentricity: Complexes
    turn: Floats  # radians, clockwise
    rests: Complexes  # what is left of each centre's error
    radii: Floats

    def __add__(self, other: "CircleErrors") -> "CircleErrors":
        return CircleErrors(*(getattr(self, f.name) + getattr(other, f.name) for f in fields(self)))

    def centres(self, circle_radius: float, nominal: Complexes) -> Complexes:
        """`nominal` are the `directions` in which they should lie."""
        circle = (circle_radius + self.radius) * np.exp(-1j * self.turn) * nominal
        return np.asarray(circle + self.eccentricity + self.rests)


@dataclass(frozen=True, eq=False)
class DriveErrors:
    """Of one drive or of many, with a row for each."""

    holes: tuple[CircleErrors, ...]  # one for each satellite
    pins: CircleErrors  # which all the satellites share
    satellite_radius: Floats  # a column for each satellite
    housing_pin_radius: Floats  # one column

    def __add__(self, other: "DriveErrors") -> "DriveErrors":
        return DriveErrors(
            tuple(a + b for a, b in zip(self.holes, other.holes, strict=True)),
            self.pins + other.pins,
            self.satellite_radius + other.satellite_radius,
            self.housing_pin_radius + other.housing_pin_radius,
        )


def given_errors(drive: Drive, keys: Errors) -> DriveErrors:
    """The one drive that [errors] describes."""
    if drive.hole_count < LEAST_HOLES:
        problem = f"accuracy needs at least {LEAST_HOLES} output holes, and there are {drive.hole_count}"
        raise mistake("hole_count", f"{problem}; give {', '.join(HOLE_KEYS)}")
    discs = _satellites(drive, keys)
    return DriveErrors(
        tuple(_circle(disc, table, "hole", drive.hole_count) for table, disc in discs.items()),
        _circle(keys, "errors", "output_pin", drive.hole_count),
        np.array([[disc.satellite_radius or 0.0 for disc in discs.values()]]),
        np.array([[keys.housing_pin_radius]]),
    )


def given_clearance(drive: Drive, keys: Errors) -> float:
    """The holes are as [cycloidal] cuts them, so the clearance says how thick the pins are."""
    room = drive.hole_diameter / 2 - drive.keys.eccentricity
    clearance = room - drive.output_pin_diameter / 2 if keys.hole_clearance is None else keys.hole_clearance
    if room <= 0:
        problem = f"must be more than twice the eccentricity, {amount(2 * drive.keys.eccentricity)}"
        raise mistake("hole_diameter", f"{amount(drive.hole_diameter)} leaves no output pin; it {problem}")
    if clearance >= room:
        problem = f"{amount(clearance)} leaves no output pin; it must be below {amount(round(room, 4))}"
        raise KeyMistake("errors.hole_clearance", problem)
    return round(clearance, 10)


def _satellites(drive: Drive, keys: Errors) -> dict[str, SatelliteErrors]:
    """By the name of its table. One program cuts them all, so each repeats the first unless it is told."""
    discs: dict[str, SatelliteErrors] = {"errors": keys}
    for number, own in enumerate((keys.satellite_2, keys.satellite_3), 2):
        table = f"errors.satellite_{number}"
        if number <= drive.keys.satellites:
            given = {
                name: value for name, value in vars(own or SatelliteErrors()).items() if value is not None
            }
            discs[table] = replace(keys, **given)
        elif own:
            problem = (
                f"the drive has no such satellite; set cycloidal.satellites = {number}, or leave this out"
            )
            raise KeyMistake(table, problem)
    return discs


def _circle(keys: SatelliteErrors, table: str, kind: str, count: int) -> CircleErrors:
    def one(name: str) -> Any:
        return np.array([[getattr(keys, f"{kind}_circle_{name}", None) or 0.0]])

    def each(name: str) -> Any:
        values = getattr(keys, f"{kind}_{name}") or (0.0,)
        if len(values) not in (1, count):
            problem = f"{len(values)} values are given; give {count}, one for each, or a single one for all"
            raise KeyMistake(f"{table}.{kind}_{name}", problem)
        return np.array([values]) + np.zeros(count)

    eccentricity = one("eccentricity") * clockwise(np.radians(one("phase")))
    rests = each("x") + 1j * each("y")
    return CircleErrors(one("radius"), eccentricity, np.radians(one("turn")), rests, each("radius"))
