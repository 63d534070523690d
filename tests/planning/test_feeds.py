import math

import pytest

from camgen.model.setup import Material
from camgen.planning.feeds import cutting_data
from tests.support.planning import sample, tools

FAST = {"machine.max_rpm": 50_000, "machine.max_feed": 50_000}


def data(keys):
    setup = sample("satellite-minimal", tools(mill=10, drill=10) | keys).setup
    return [cutting_data(tool, setup) for tool in setup.tools]


def test_harder_materials_are_cut_slower_and_all_within_catalogue_ranges():
    mills = {material: data(FAST | {"stock.material": str(material)})[0] for material in Material}
    speeds = {material: math.pi * 10 * mill.rpm / 1000 for material, mill in mills.items()}
    assert (
        speeds["hardened-steel"]
        < speeds["stainless"]
        < speeds["steel"]
        < speeds["brass"]
        < speeds["aluminium"]
    )
    assert all(30 <= speed <= 500 for speed in speeds.values())
    assert all(0.015 <= mill.feed / mill.rpm / 4 <= 0.1 for mill in mills.values())


def test_a_capped_spindle_keeps_the_chip_load():
    free, capped = (data(keys | {"stock.material": "aluminium"})[0] for keys in (FAST, {}))
    assert capped.rpm == 4000 < free.rpm
    assert capped.feed / capped.rpm == pytest.approx(free.feed / free.rpm, rel=0.05)


def test_the_jobs_speed_and_feed_are_for_mills_and_a_tools_own_come_first():
    mill, drill = data({"cut.rpm": 3500, "cut.feed": 900, "tools.mill.feed": 450})
    assert (mill.rpm, mill.feed) == (3500, 450)
    assert drill == data({})[1]
