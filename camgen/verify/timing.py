"""How long each move takes, at its programmed rate and with no time for acceleration."""

import numpy as np

from camgen.geometry.vectors import Floats
from camgen.model.machine import Machine
from camgen.model.move import HOME
from camgen.verify.table import MoveTable


def move_seconds(table: MoveTable, machine: Machine) -> Floats:
    """A stop, and a feed move with no feed, take none."""
    travel = np.abs(table.travel)
    # Under G94 the feed is along X, Y and Z, and in degrees only where A moves alone.
    way = np.where(table.lengths > 0, table.lengths, travel[:, 3])
    minutes = np.divide(way, table.feed, out=np.zeros_like(way), where=table.feeding & (table.feed > 0))
    travel[(table.start[:, 2] == HOME) != (table.end[:, 2] == HOME), 2] = machine.way_home
    slowest_axis = (travel / axis_speeds(machine)).max(axis=1)
    seconds = 60 * np.where(table.rapid, slowest_axis, minutes)
    seconds[table.tool_change] = machine.tool_change_seconds
    return np.where(np.isnan(table.seconds), seconds, table.seconds)


def axis_speeds(machine: Machine) -> Floats:
    """The rapid rates of X, Y, Z and A."""
    return np.array([machine.rapid_feed] * 3 + [machine.rotary_speed])
