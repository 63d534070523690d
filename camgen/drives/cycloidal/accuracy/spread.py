"""The Monte Carlo: many drives scattered about one, each solved as that one is."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from camgen.drives.cycloidal.accuracy.coupling import Coupling
from camgen.drives.cycloidal.accuracy.curves import batches, curves, cycle
from camgen.drives.cycloidal.accuracy.errors import DriveErrors
from camgen.drives.cycloidal.accuracy.jam import JAM_OVERLAP, WORST_FOUND, tightest
from camgen.drives.cycloidal.accuracy.keys import Tolerances
from camgen.drives.cycloidal.accuracy.scatter import Scatter
from camgen.drives.cycloidal.accuracy.teeth import NearbyTeeth, Teeth
from camgen.drives.cycloidal.drive import Drive
from camgen.geometry.vectors import Bools, Floats
from camgen.model.report import Progress

EFFECTS = ("output error", "backlash", "jamming")
_LEAST_STEPS = 240  # in a cycle
_RANKING_STEPS = 61  # a prime, so that the angles keep step with neither holes nor teeth
_RANKING_DRIVES = 1000  # for each cause; its share is then good to about a twentieth of itself
_RANKING_WITHIN = 1e-4  # mm: how closely each of those drives' tightest place is sought
_NUMBERS_A_PAIR = 32  # that the search for a jam holds at once
_NO_EFFECT = np.array([1e-2, 1e-2, JAM_OVERLAP]) ** 2  # arcsec, arcsec, mm: less is the solver's noise


@dataclass(frozen=True, eq=False)
class Spread:
    needed: Floats  # each drive's clearance, less the preload
    pins_jam: Bools
    teeth_jam: Bools
    error: Floats  # these three are in arcseconds, of the drives that run, teeth and holes together
    least_backlash: Floats
    most_backlash: Floats
    shares: dict[str, Floats]  # per cent of each of EFFECTS, the greatest cause first

    @property
    def jam_percent(self) -> float:
        return 100 * float((self.pins_jam | self.teeth_jam).mean())


class Simulation:
    def __init__(self, drive: Drive, errors: DriveErrors, clearance: float, preload: float) -> None:
        self._drive, self._errors, self._clearance, self._preload = drive, errors, clearance, preload
        self._teeth = NearbyTeeth(drive, errors)
        self._pairs = drive.hole_count * drive.keys.satellites

    def spread(self, keys: Tolerances, causes: Sequence[str], progress: Progress) -> Spread:
        scatter, found = Scatter(self._drive, keys, causes), []
        for part in self._batches(keys.drives):
            progress(f"Simulating {keys.drives:,} drives", part.start / keys.drives)
            found.append(self._solve(scatter.draw(part.stop - part.start)))
        needed, gaps, error, least, most = (np.concatenate(each) for each in zip(*found, strict=True))
        jams = self._jams(needed, gaps)
        return Spread(needed, *jams, error, least, most, self._shares(keys, causes, progress))

    def _batches(self, drives: int) -> list[slice]:
        return batches(drives, max(self._pairs * _NUMBERS_A_PAIR, self._teeth.size // 4))

    def _parts(self, change: DriveErrors, within: float) -> tuple[Coupling, Teeth, Floats, Floats]:
        """With the clearance that each drive needs, and the least gap at its teeth."""
        teeth = self._teeth.differing_by(change)
        coupling = Coupling.of(self._drive, self._errors + change, teeth.play)
        return coupling, teeth, tightest(coupling, within).needed - self._preload, teeth.gaps.min(axis=0)

    def _jams(self, needed: Floats, gaps: Floats) -> tuple[Bools, Bools]:
        return needed > self._clearance + JAM_OVERLAP, gaps < -JAM_OVERLAP

    def _solve(self, change: DriveErrors) -> tuple[Floats, ...]:
        coupling, teeth, needed, gaps = self._parts(change, WORST_FOUND)
        runs = ~np.logical_or(*self._jams(needed, gaps))
        if not runs.any():
            return needed, gaps, *np.zeros((3, 0))
        # Perfect parts have their least and greatest backlash at quarters of the holes' pitch.
        quarters = 4 * self._drive.hole_count
        angles = cycle(quarters * math.ceil(_LEAST_STEPS / quarters))
        total = curves(coupling.only(runs), teeth.only(runs), angles, self._clearance).total
        return needed, gaps, total.error, total.backlash.min(axis=1), total.backlash.max(axis=1)

    def _shares(self, keys: Tolerances, causes: Sequence[str], progress: Progress) -> dict[str, Floats]:
        """Each cause scatters alone, and is weighed by the mean square of the change that it makes."""
        unchanged = self._effects(Scatter(self._drive, keys, ()).draw(1))
        squares = np.zeros((len(causes), len(EFFECTS)))
        for row, cause in enumerate(causes):
            progress("Ranking the errors", row / len(causes))
            scatter = Scatter(self._drive, keys, [cause])
            for part in self._batches(_RANKING_DRIVES):
                effects = zip(self._effects(scatter.draw(part.stop - part.start)), unchanged, strict=True)
                squares[row] += [((now - was) ** 2).mean(axis=1).sum() for now, was in effects]
        squares[squares < _NO_EFFECT * _RANKING_DRIVES] = 0
        shares = 100 * squares / np.maximum(squares.sum(axis=0), _NO_EFFECT)
        return {causes[row]: shares[row] for row in np.argsort(-shares.sum(axis=1), kind="stable")}

    def _effects(self, change: DriveErrors) -> tuple[Floats, ...]:
        """One for each of EFFECTS, with a row for each drive."""
        coupling, teeth, needed, gaps = self._parts(change, _RANKING_WITHIN)
        total = curves(coupling, teeth, cycle(_RANKING_STEPS), self._clearance).total
        error = np.hstack([way - way.mean(axis=1, keepdims=True) for way in total])
        # The teeth's gap matters to jamming only where it closes.
        return error, total.backlash, np.column_stack([needed, np.minimum(gaps, 0)])
