"""Cam programs as LinuxCNC's interpreter reads them, held against raceways written from their formulas."""

import math
import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

import camgen
from camgen.gcode.header import Header
from camgen.gcode.writer import write_program
from tests.support.jobs import SAMPLES
from tests.support.rs274 import rs274_moves

_CURVE_POINTS = 40_000  # a multiple of 4 Z for the periods in use, so that corners are among them


def sample(name, keys=None):
    return camgen.load_job(SAMPLES / f"{name}.toml", keys or {})


def refusals(job):
    return {check.name: check.message for check in camgen.check_job(job).errors}


@dataclass
class Posted:
    """A job's program, written without camgen's own simulation, so that only the tests judge it."""

    job: object

    @cached_property
    def route(self):
        route = self.job.route
        assert route.report.ok, route.report.errors
        return route

    @cached_property
    def text(self):
        header = Header(part="cam", stock="", work_zero="", units=self.route.setup.units)
        file = self.job.file
        return write_program(self.route.plan().operations, header, file.post, file.machine).text

    @cached_property
    def moves(self):
        return rs274_moves(self.text, self.job.file.post.name.lower())

    @cached_property
    def cuts(self):
        return [move for move in self.moves if move.kind in ("line", "arc")]

    @cached_property
    def finishing(self):
        lines = enumerate(self.text.splitlines(), 1)
        first = next(number for number, line in lines if re.match(r"\(OPERATION \d+: FINISH", line))
        return [move for move in self.cuts if move.line > first]

    def on_part(self, moves, up=0.0, count=9):
        """For each move, points `up` the tool's axis from its tip, in the part's frame."""
        x, y, z, a = np.moveaxis(np.array([move.points(count) for move in moves]), -1, 0)
        if "A" not in re.sub(r"\(.*\)|G91 G28 A0\.", "", self.text):
            return np.stack([x, y, z + up + self.route.part.top], axis=-1)
        # A+ takes the top of the part to Y+, and at A0 the tool stands over angle zero.
        across = (z + up - 1j * y) * np.exp(1j * np.radians(a))
        return np.stack([across.real, across.imag, x], axis=-1)


def centre_curve(track, height=0.0):
    centres, axes = track.pose(np.linspace(*track.span, _CURVE_POINTS + 1))
    return centres + height * axes


def distances(points, line):
    """From each point to a line that is given by close points."""
    rows = points.reshape(-1, 3)
    nearest, found = KDTree(line).query(rows)[1], []
    for first in (np.maximum(nearest - 1, 0), np.minimum(nearest, len(line) - 2)):
        way, offset = line[first + 1] - line[first], rows - line[first]
        share = np.clip((offset * way).sum(axis=1) / (way * way).sum(axis=1), 0, 1)
        found.append(np.linalg.norm(offset - share[:, None] * way, axis=1))
    return np.minimum(*found).reshape(points.shape[:-1])


def distances_to_paths(points, paths, rivals=6):
    """From each point to the nearest of many short paths, each a row of close points."""
    starts, ways = paths[:, :-1].reshape(-1, 3), np.diff(paths, axis=1).reshape(-1, 3)
    near = KDTree(starts + ways / 2).query(points, rivals)[1]
    offsets, ways = points[:, None] - starts[near], ways[near]
    shares = np.clip((offsets * ways).sum(axis=-1) / ((ways * ways).sum(axis=-1) + 1e-18), 0, 1)
    return np.linalg.norm(offsets - shares[..., None] * ways, axis=-1).min(axis=1)


def sweep_of(points):
    """The angle through which a path goes round the part's axis."""
    rows = points.reshape(-1, 3)
    return float(np.ptp(np.unwrap(np.arctan2(rows[:, 1], rows[:, 0])))) / math.tau
