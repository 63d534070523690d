from dataclasses import replace
from itertools import groupby

from camgen.planning.order import Task, in_turn, ordered
from tests.support.posting import MILL, operation


def operations(*names, stage=1):
    """Each is named for its tool, by its first letter."""
    return [operation(name=name, tool=replace(MILL, name=name[0]), stage=stage) for name in names]


def names(tasks):
    return [one.name for one in ordered(tasks)]


def test_each_tool_comes_once_where_the_order_allows():
    tasks = [*in_turn(operations("a1", "c1"), []), *in_turn(operations("b2", "a2", "c2"), [])]
    assert names(tasks) == ["b2", "a1", "a2", "c1", "c2"]


def test_a_tool_comes_back_where_it_must():
    assert names(in_turn(operations("a1", "b2", "a3"), [])) == ["a1", "b2", "a3"]


def test_a_stage_ends_with_the_tool_that_opens_the_next():
    tasks = [Task(one) for one in (*operations("a1", "b1"), *operations("a2", stage=2))]
    assert [tool for tool, _ in groupby(name[0] for name in names(tasks))] == ["b", "a"]
