"""A 35:1 drive for the accuracy tests, and its output solved by trial, apart from camgen's solver."""

import numpy as np

from camgen.drives.cycloidal import Parameters
from camgen.drives.cycloidal.accuracy.keys import Errors
from camgen.drives.cycloidal.accuracy.prediction import predict
from camgen.drives.cycloidal.accuracy.report import accuracy_report
from tests.support.cycloidal import clockwise, designed

ARCSEC = 180 * 3600 / np.pi
PUBLISHED = {
    "teeth": 35,
    "eccentricity": 1.5,
    "pin_circle_diameter": 180,
    "pin_diameter": 8,
    "thickness": 12,
    "bore_diameter": 60,
    "hole_count": 8,
    "hole_circle_diameter": 120,
    "hole_diameter": 19,
}


def predicted(drive=None, tolerances=None, readings=None, **errors):
    return predict(Parameters(**PUBLISHED | (drive or {})), Errors(**errors), tolerances, readings)


def reported(*arguments, **keys):
    return accuracy_report(predicted(*arguments, **keys))


def check(report, name):
    return next(check for check in report.checks if check.name == name)


def write_job(folder, text="", **drive):
    path = folder / "job.toml"
    table = "".join(f"{key} = {value}\n" for key, value in (PUBLISHED | drive).items())
    path.write_text(f'part = "satellite"\n[cycloidal]\n{table}{text}', encoding="utf-8")
    return path


def random_errors(seed, count, size, kinds=("hole", "output_pin")):
    """Every key of [errors] that bears on those circles."""
    random, errors = np.random.default_rng(seed), {}
    for kind in kinds:
        errors[f"{kind}_circle_radius"] = random.uniform(-size, size)
        errors[f"{kind}_circle_eccentricity"] = random.uniform(0, size)
        errors[f"{kind}_circle_phase"] = random.uniform(0, 360)
        errors |= {f"{kind}_{n}": tuple(random.uniform(-size, size, count)) for n in ("x", "y", "radius")}
    return errors | {"hole_circle_turn": np.degrees(random.uniform(-size, size) / 100)}


def with_errors(centres, errors, kind):
    """The drawn `centres`, moved as the manual says of each key."""

    def given(name):
        return np.asarray(errors.get(f"{kind}_{name}", 0.0))

    grown = centres * (1 + given("circle_radius") / np.hypot(*centres[0]))
    middle = clockwise((0, given("circle_eccentricity")), np.radians(given("circle_phase")))
    rests = np.stack(np.broadcast_arrays(given("x"), given("y")), axis=-1)
    return clockwise(grown, np.radians(given("circle_turn"))) + middle + rests


class Mechanism:
    """In the housing's frame, from the discs as they are cut. A pin goes in whichever hole is over it."""

    def __init__(self, drive, errors, second=None):
        self.keys = PUBLISHED | drive
        count, throw = self.keys["hole_count"], self.keys["eccentricity"]
        drawn = clockwise((0, self.keys["hole_circle_diameter"] / 2), 2 * np.pi * np.arange(count) / count)
        self.pins, self.discs = with_errors(drawn, errors, "output_pin"), []
        pieces = designed(base=self.keys).pieces
        for index, piece in enumerate(pieces):
            own = errors | (second or {}) if index == 1 else errors
            cut = np.array([hole.centre for hole in piece.holes if hole.name != "bore"])
            eccentric = 2 * np.pi * index / len(pieces)
            # It meshes at any of Z turns. Take the first that brings its holes over the pins.
            for tooth in range(self.keys["teeth"]):
                turn = (eccentric + 2 * np.pi * tooth) / self.keys["teeth"]
                apart = np.linalg.norm(drawn[:, None] - clockwise(cut, -turn), axis=-1)
                if apart.min(axis=1).max() < 1e-6:
                    break
            on_pins = apart.argmin(axis=1)
            radii = (np.zeros(count) + own.get("hole_radius", 0))[on_pins]
            reach = throw + radii - np.asarray(errors.get("output_pin_radius", 0))
            self.discs.append((eccentric, clockwise(with_errors(cut, own, "hole"), -turn)[on_pins], reach))

    def overlaps(self, input_angle, turns, disc_turns=(0, 0, 0)):
        """With no clearance, as (turn, disc, pin). Turns are anticlockwise, beyond the ratio's."""
        ideal = input_angle / self.keys["teeth"]
        pins = clockwise(self.pins, -ideal - np.asarray(turns)[:, None])
        found = []
        for (eccentric, holes, reach), extra in zip(self.discs, disc_turns, strict=False):
            centre = clockwise((0, self.keys["eccentricity"]), input_angle + eccentric)
            found.append(np.linalg.norm(pins - centre - clockwise(holes, -ideal - extra), axis=-1) - reach)
        return np.stack(found, axis=1)

    def best(self, input_angle, disc_turns=(0, 0, 0)):
        """The least clearance at which some turn fits, and that turn."""
        turns = np.linspace(-0.1, 0.1, 41)
        for _ in range(7):
            worst = self.overlaps(input_angle, turns, disc_turns).max(axis=(1, 2))
            turn, step = turns[worst.argmin()], turns[1] - turns[0]
            turns = np.linspace(turn - step, turn + step, 41)
        return worst.min(), turn

    def limits(self, input_angle, clearance):
        """In arcseconds: from the best turn, each way until a pin touches."""
        ends = []
        for way in (-0.1, 0.1):
            start, span = self.best(input_angle)[1], way
            for _ in range(5):
                turns = start + np.linspace(0, span, 101)
                fits = self.overlaps(input_angle, turns).max(axis=(1, 2)) <= clearance
                start, span = turns[fits.argmin() - 1], span / 100
            ends.append(start * ARCSEC)
        return ends
