"""The range of turns that the output may take, through a cycle."""

import math
from typing import NamedTuple

import numpy as np

from camgen.drives.cycloidal.accuracy.coupling import Coupling
from camgen.drives.cycloidal.accuracy.jam import settle
from camgen.drives.cycloidal.accuracy.teeth import Teeth
from camgen.drives.cycloidal.study import ARCSECONDS
from camgen.geometry.vectors import Floats

BATCH = 150_000  # numbers in the largest array: it stays in the processor's cache


class Band(NamedTuple):
    """The output's error in arcseconds, as (drive, angle). It lags, so it lies on the limit behind it."""

    forward: Floats  # with the input running clockwise: the least turn
    reverse: Floats  # the greatest

    @staticmethod
    def between(lower: Floats, upper: Floats) -> "Band":
        return Band(lower * ARCSECONDS, upper * ARCSECONDS)

    @property
    def backlash(self) -> Floats:
        return np.maximum(self.reverse - self.forward, 0)

    @property
    def error(self) -> Floats:
        """Peak to peak, in each drive's worse direction."""
        return np.asarray(np.maximum(np.ptp(self.forward, axis=1), np.ptp(self.reverse, axis=1)))


class Curves(NamedTuple):
    holes: Band  # with the satellites held where they should be
    teeth: Band  # with holes that have no play
    total: Band


def cycle(steps: int) -> Floats:
    return np.linspace(0, 2 * math.pi, steps, endpoint=False)


def batches(count: int, numbers_each: int) -> list[slice]:
    step = max(BATCH // numbers_each, 1)
    return [slice(start, min(start + step, count)) for start in range(0, count, step)]


def curves(coupling: Coupling, teeth: Teeth, angles: Floats, clearance: float) -> Curves:
    """Where the pins overlap their holes, the output has the one turn at which they overlap least."""
    parts = batches(len(angles), coupling.pins.size)
    found = np.concatenate([_limits(coupling, teeth, angles[part], clearance) for part in parts], axis=-1)
    return Curves(*(Band.between(*limits) for limits in found))


def _limits(coupling: Coupling, teeth: Teeth, angles: Floats, clearance: float) -> Floats:
    """As (member of Curves, lower and upper, drive, angle)."""
    (lower, upper), (back, on) = coupling.limits(angles, clearance), teeth.limits(angles)
    shut = lower >= upper
    drives, places = np.nonzero(shut.any(axis=0) | ((lower + back).max(axis=0) > (upper + on).min(axis=0)))
    if len(drives):
        tight, at = coupling.only(drives), angles[places]
        settled = settle(tight, at)
        opened = tight.limits(at[:, None], np.maximum(settled[0], clearance)[:, None])
        for limit, wider in zip((lower, upper), opened, strict=True):
            limit[:, drives, places] = np.where(shut[:, drives, places], settled[1:], wider[..., 0])
    bands = (lower, upper), (back, on), (lower + back, upper + on)
    found = np.array([(low.max(axis=0), high.min(axis=0)) for low, high in bands])
    return np.where(found[:, :1] > found[:, 1:], found.mean(axis=1, keepdims=True), found)
