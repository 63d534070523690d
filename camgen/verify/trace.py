"""A program's path as short strokes. Each simulation has its own kind of stroke."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, Protocol, Self, TypeVar

import numpy as np

from camgen.geometry.vectors import Bools, Ints
from camgen.model.tool import Tool, ToolKind
from camgen.verify.table import MoveTable


class StrokeRows(Protocol):
    @property
    def move(self) -> Ints:
        """The row in the MoveTable that each stroke is part of."""

    @property
    def rank(self) -> Ints:
        """How many feed strokes come before each."""

    def __getitem__(self, rows: Bools, /) -> Self: ...

    def with_rank(self, rank: Ints) -> Self: ...


AnyStrokes = TypeVar("AnyStrokes", bound=StrokeRows)


def ranked(cuts: AnyStrokes, rapids: AnyStrokes) -> tuple[AnyStrokes, AnyStrokes]:
    return cuts.with_rank(np.arange(len(cuts.move))), rapids.with_rank(
        np.searchsorted(cuts.move, rapids.move)
    )


@dataclass(frozen=True, eq=False)
class Trace(Generic[AnyStrokes]):
    table: MoveTable
    tools: tuple[Tool, ...]
    cuts: AnyStrokes  # of the feed moves, in order
    rapids: AnyStrokes  # both ways that each may take
    known: Bools  # the moves that can be followed
    highest: float  # the top of all stock and workholding

    def line(self, move: int | np.intp) -> int:
        return int(self.table.line[move])

    def by_tool(self, strokes: AnyStrokes) -> Iterator[tuple[Tool, AnyStrokes]]:
        numbers = self.table.tool[strokes.move]
        for tool in self.tools:
            if (own := numbers == tool.number).any():
                yield tool, strokes if own.all() else strokes[own]

    @cached_property
    def cuts_by_tool(self) -> list[tuple[Tool, AnyStrokes]]:
        return list(self.by_tool(self.cuts))

    def made_by(self, strokes: AnyStrokes, kinds: tuple[ToolKind, ...]) -> Bools:
        numbers = [tool.number for tool in self.tools if tool.kind in kinds]
        return np.isin(self.table.tool[strokes.move], numbers)
