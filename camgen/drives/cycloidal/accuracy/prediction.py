"""One drive solved, and the spread of those about it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from camgen.drives.cycloidal.accuracy.coupling import Coupling
from camgen.drives.cycloidal.accuracy.curves import Band, Curves, batches, curves, cycle
from camgen.drives.cycloidal.accuracy.errors import DriveErrors, given_clearance, given_errors
from camgen.drives.cycloidal.accuracy.jam import Tightest, settle, tightest
from camgen.drives.cycloidal.accuracy.keys import Errors, Tolerances
from camgen.drives.cycloidal.accuracy.measured import Measured, Readings, apply_readings
from camgen.drives.cycloidal.accuracy.scatter import CAUSES
from camgen.drives.cycloidal.accuracy.spread import Simulation, Spread
from camgen.drives.cycloidal.accuracy.teeth import Teeth, exact_teeth
from camgen.drives.cycloidal.drive import Drive
from camgen.drives.cycloidal.parameters import Parameters
from camgen.geometry.vectors import Floats
from camgen.model.report import Progress

_FINE_STEPS = 28_800  # in a cycle: at a kink between two of them, a curve is missed by 1 part in 20,000


@dataclass(frozen=True, eq=False)
class Prediction:
    drive: Drive
    keys: Errors
    errors: DriveErrors
    clearance: float
    measured: Measured | None
    tolerances: Tolerances | None
    progress: Progress

    @cached_property
    def teeth(self) -> Teeth:
        return exact_teeth(self.drive, self.errors)

    @cached_property
    def coupling(self) -> Coupling:
        return Coupling.of(self.drive, self.errors, self.teeth.play)

    @cached_property
    def tightest(self) -> Tightest:
        return tightest(self.coupling)

    @cached_property
    def fine_angles(self) -> Floats:
        """Those at which the curves' extremes are sought. A pinch may be narrow, so its angle is one."""
        return np.append(cycle(_FINE_STEPS), self.tightest.angle)

    def exact(self, angles: Floats) -> Curves:
        return curves(self.coupling, self.teeth, angles, self.clearance)

    def first_order(self, angles: Floats) -> Band:
        """Of the holes and pins."""
        parts = batches(len(angles), len(self.coupling.pins))
        limits = [self.coupling.first_order_limits(angles[part], self.clearance) for part in parts]
        return Band.between(*np.concatenate(limits, axis=-1))

    def needed(self, angles: Floats) -> Floats:
        """The clearance that would just let the pins through each angle."""
        copies = self.coupling.only(np.zeros(len(angles), dtype=np.intp))
        return np.asarray(settle(copies, angles)[0] - self.keys.preload)

    def input_degrees(self, angles: Floats) -> Floats:
        return angles * (180 / math.pi * self.drive.keys.teeth / self.drive.pins)

    @cached_property
    def causes(self) -> list[str]:
        """The tolerances that scatter. A part that has been measured does not."""
        known = self.measured.known if self.measured else set()
        return [name for name in CAUSES if getattr(self.tolerances, name, 0) and name not in known]

    @cached_property
    def spread(self) -> Spread | None:
        if not self.tolerances or not self.causes:
            return None
        simulation = Simulation(self.drive, self.errors, self.clearance, self.keys.preload)
        return simulation.spread(self.tolerances, self.causes, self.progress)


def predict(
    parameters: Parameters,
    keys: Errors | None = None,
    tolerances: Tolerances | None = None,
    readings: Readings | None = None,
    progress: Progress = lambda _step, _share: None,
) -> Prediction:
    """`parameters` must have passed the design's checks."""
    drive, keys = Drive(Drive(parameters).sized_once()), keys or Errors()
    errors, clearance = given_errors(drive, keys), given_clearance(drive, keys)
    measured = apply_readings(drive, errors, clearance, readings) if readings else None
    if measured:
        errors, clearance = measured.errors, measured.clearance
    return Prediction(drive, keys, errors, clearance, measured, tolerances, progress)
