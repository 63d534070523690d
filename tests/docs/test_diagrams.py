"""The manual's diagrams name only real keys."""

import re
from dataclasses import fields
from importlib import import_module

import pytest
from matplotlib.text import Text

from camgen.drives.cycloidal.accuracy.keys import Errors
from camgen.export.page import new_page
from camgen.job.mechanisms import mechanism
from docs.pictures import DIAGRAMS
from docs.pictures.drafting import WIDTH
from docs.pictures.labels import KEY_FONT


@pytest.mark.parametrize("name", [name.replace("-", "_") for name in DIAGRAMS])
def test_every_key_in_a_diagram_is_in_its_table(name):
    diagram = import_module(f"docs.pictures.{name}")
    with new_page(WIDTH, diagram.HEIGHT) as page:
        diagram.draw(page)
    texts = [text for axes in page.figure.axes for text in axes.findobj(Text)]
    drawn = {text.get_text().split(" = ")[0] for text in texts if text.get_fontfamily() == [KEY_FONT]}
    unmarked = {word for text in texts for word in re.findall(r"\w+_\w+", text.get_text())}
    table = Errors if name == "accuracy" else mechanism(name).Parameters
    assert len(drawn) >= 10
    assert drawn | unmarked <= {key.name for key in fields(table)}
