import pytest

from camgen.drives.fits import hole_limits, mid_tolerance
from camgen.model.errors import KeyMistake


@pytest.mark.parametrize(
    ("fit", "diameter", "microns"),
    [
        ("H7", 10, (0, 15)),
        ("H7", 10.01, (0, 18)),
        ("h7", 38, (0, 25)),
        ("H11", 500, (0, 400)),
        ("G7", 25, (7, 28)),
        ("F8", 50, (25, 64)),
        ("E9", 20, (40, 92)),
        ("JS6", 40, (-8, 8)),
        ("K7", 62, (-21, 9)),
        ("M7", 2, (-12, -2)),
        ("N7", 47, (-33, -8)),
        ("P7", 100, (-59, -24)),
    ],
)
def test_limits_are_those_of_iso_286(fit, diameter, microns):
    assert hole_limits("fit", fit, diameter) == pytest.approx([value / 1000 for value in microns])


def test_a_fit_is_cut_to_mid_tolerance():
    assert mid_tolerance("fit", "H7", 38) == pytest.approx(38.0125)
    assert mid_tolerance("fit", None, 38) == 38


@pytest.mark.parametrize(("fit", "diameter"), [("H77", 10), ("", 10), ("K6", 10), ("H7/g6", 10), ("H7", 501)])
def test_what_the_table_lacks_is_refused(fit, diameter):
    with pytest.raises(KeyMistake, match="bore_fit"):
        hole_limits("bore_fit", fit, diameter)
