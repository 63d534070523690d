"""The worked examples of the two drives with wavy raceways."""

import re

from camgen.drives import rolling, spherical
from camgen.drives.rolling.parameters import Body, Construction, Law, Link, Surface

BARREL = {
    "mean_diameter": 112, "amplitude": 28, "second_periods": 5, "body_diameter": 16, "cage_thickness": 10,
    "track_depth": 8,
}  # fmt: skip
SPHERICAL = {
    "fixed_periods": 10, "output_periods": 8, "fixed_sphere_diameter": 90, "output_sphere_diameter": 60,
    "tilt": 7, "roller_diameter": 8, "track_depth": 3,
}  # fmt: skip
_CHOICES = {"surface": Surface, "law": Law, "body": Body, "construction": Construction}


def rolling_design(part="first-cam", base=BARREL, **changes):
    keys = {
        name: _CHOICES[name](value) if name in _CHOICES else value for name, value in (base | changes).items()
    }
    keys["order"] = tuple(map(Link, keys.get("order", Link)))
    return rolling.design(rolling.Parameters(**keys), part)


def spherical_design(part="output-cam", **changes):
    keys = SPHERICAL | changes
    keys["construction"] = spherical.parameters.Construction(keys.get("construction", "one-piece"))
    return spherical.design(spherical.Parameters(**keys), part)


def suggestions(design, name):
    """The changes that a failed check offers, each as a table."""
    (check,) = (check for check in design.report.errors if check.name == name)
    return [{key: float(value)} for key, value in re.findall(r"set \w+\.(\w+) = (-?[\d.]+)", check.message)]


def failed(design):
    return {check.name for check in design.report.errors}
