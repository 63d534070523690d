import numpy as np
import pytest

from camgen.geometry.contour import rectangle
from camgen.geometry.medial import medial_axis
from tests.support.shapes import dense, distances, star


def test_a_rectangles_axis_is_its_middle_line_and_its_bisectors():
    axis = medial_axis([rectangle(30, 10)], 0.2, 0.5, 100)
    to_ends, to_sides = 15 - np.abs(axis.centres.real), 5 - np.abs(axis.centres.imag)
    assert np.minimum(np.abs(axis.centres.imag), np.abs(to_ends - to_sides)).max() < 0.02
    assert axis.radii == pytest.approx(np.minimum(to_ends, to_sides), abs=1e-9)
    assert sorted(map(len, axis.neighbours)).count(1) == 4


@pytest.mark.parametrize("seed", range(4))
def test_every_disc_touches_the_edge_and_the_graph_is_a_forest(seed):
    contour = star(seed)
    axis = medial_axis([contour], 0.2, 0.4, 100)
    points = np.column_stack([axis.centres.real, axis.centres.imag])
    assert axis.radii == pytest.approx(distances(points, dense(contour)), abs=1e-4)
    assert len(points) - 4 <= sum(map(len, axis.neighbours)) / 2 < len(points)
