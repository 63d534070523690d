"""The roughing strategies by name."""

from collections.abc import Callable

from camgen.model.cut import Strategy
from camgen.planning.passes import Pass
from camgen.planning.roughing import epicycloid, offsets
from camgen.planning.roughing.clearing import Clearing


def _adaptive(clearing: Clearing) -> list[Pass]:
    from camgen.planning.roughing.adaptive.strategy import clear  # the other strategies start faster so

    return clear(clearing)


STRATEGIES: dict[Strategy, Callable[[Clearing], list[Pass]]] = {
    Strategy.ADAPTIVE: _adaptive,
    Strategy.EPICYCLOID: epicycloid.clear,
    Strategy.OFFSET: offsets.clear,
}


def pass_count(strategy: Strategy, clearing: Clearing) -> int:
    """How many steps lead from the stock's farthest edge to the wall."""
    if strategy is Strategy.EPICYCLOID and clearing.family:
        return len(epicycloid.distances(clearing))
    return offsets.spacing(clearing)[0]


def last_step(strategy: Strategy, clearing: Clearing) -> float:
    """The most that is left for a lap that follows."""
    if strategy is Strategy.EPICYCLOID and clearing.family:
        return epicycloid.stepover(clearing)
    return offsets.stepover(clearing)
