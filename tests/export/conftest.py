import itertools

import pytest

from camgen.export.page import Page


@pytest.fixture
def drawn(monkeypatch):
    """The figures as they are saved. Each must have its words on the page and clear of one another."""
    figures, save = [], Page.png

    def png(page):
        data = save(page)
        boxes = [(text.get_text(), text.get_window_extent()) for text in page.figure.texts if text.get_text()]
        boxes += [("legend", legend.get_window_extent()) for legend in page.figure.legends]
        boxes += [("panel", axes.bbox) for axes in page.figure.axes]
        assert [
            (a, b) for (a, one), (b, other) in itertools.combinations(boxes, 2) if one.overlaps(other)
        ] == []
        assert [name for name, box in boxes if page.figure.bbox.count_contains(box.corners()) < 4] == []
        figures.append(page.figure)
        return data

    monkeypatch.setattr(Page, "png", png)
    return figures
