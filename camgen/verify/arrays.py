"""Ragged lists as flat arrays: the simulation's loops, vectorised."""

from collections.abc import Iterator

import numpy as np

from camgen.geometry.vectors import Floats, Ints, runs

BATCH = 16_384  # items worked on at once; the temporaries then stay in the processor's cache


def ranges(starts: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """Every item of the ranges that begin at `starts`: which range it is in, and the item."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + np.repeat(starts - (np.cumsum(counts) - counts), counts)


def steps(counts: Ints) -> tuple[Ints, Floats, Floats]:
    """Splits each item into equal steps: the item, and the shares of it at which the step begins and ends."""
    owner, step = runs(counts)
    return owner, step / counts[owner], (step + 1) / counts[owner]


def batches(counts: Ints, size: int = BATCH) -> Iterator[slice]:
    """Slices whose counts add up to about `size`."""
    total, start = np.cumsum(counts), 0
    while start < len(counts):
        stop = max(int(np.searchsorted(total, total[start] - counts[start] + size, "right")), start + 1)
        yield slice(start, stop)
        start = stop


def run_starts(keys: Ints) -> Ints:
    """Where each run of equal keys begins."""
    return np.flatnonzero(np.concatenate([np.ones(min(len(keys), 1), bool), keys[1:] != keys[:-1]]))


def least_by(owner: Ints, values: Floats, count: int) -> Floats:
    """The least value of each owner; infinite where it has none."""
    least = np.full(count, np.inf)
    np.minimum.at(least, owner, values)
    return least


def running_least(keys: Ints, values: Floats) -> Floats:
    """The least value so far within each run of equal keys, which must ascend."""
    # Complex numbers order by their real part first, so each run starts afresh and no digit is lost.
    pairs = np.empty(len(keys), complex)
    pairs.real, pairs.imag = -keys, values
    return np.ascontiguousarray(np.minimum.accumulate(pairs).imag)
