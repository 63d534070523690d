"""Rolls the assembly's real outlines. The kinematics are written here, from the tooth counts alone."""

import math

import numpy as np
import pytest
import shapely

from camgen.geometry.vectors import turned
from tests.support.gears import PUBLISHED, SMALL, Textbook, designed

SAG = 2e-4
STEPS = 7
SLACK = 0.002  # mm, to which the play is found
UNEQUAL = PUBLISHED | {"sun_teeth": 92, "planet_teeth": 16, "ring_teeth": 123, "backlash": 0.02}


def region(points):
    polygon = shapely.Polygon(points)
    shapely.prepare(polygon)
    return polygon


@pytest.mark.parametrize(("keys", "z"), [(PUBLISHED, 0), (SMALL, -6.5), (UNEQUAL, 11)])
def test_every_planet_rolls_through_a_mesh_cycle_in_contact_and_without_overlap(keys, z):
    made = designed(base=keys)
    figures, (ring, sun, *planets) = made.report.values, made.assembly()
    twists = {name: designed(name, keys).pieces[0].features[0].turn(z) for name in ("sun", "planet", "ring")}
    z1, z2, z3 = (figures[f"{name}_teeth"] for name in ("sun", "planet", "ring"))
    book = Textbook.of("planet", figures, keys)
    play = figures["backlash"] / 2 / math.cos(book.base_helix)
    sun_points, ring_points = sun.outline.sample(SAG), ring.holes[0].sample(SAG)
    assert len(planets) == figures["planet_count"]
    outlines = [(each.outline.sample(SAG) - each.outline.centre, each.outline.centre) for each in planets]
    # Seen from the planets' centres, each gear moves on by one tooth.
    for share in np.arange(STEPS) / STEPS:
        inner = region(turned(sun_points, twists["sun"] + math.tau * share / z1))
        hollow = region(turned(ring_points, twists["ring"] - math.tau * share / z3))
        for outline, centre in outlines:
            for taken_up, touching in ((play - SLACK, False), (play + SLACK, True)):
                for way in (1, -1):
                    angle = twists["planet"] - math.tau * share / z2 + way * taken_up / book.base
                    planet = shapely.LinearRing(turned(outline, angle) + centre)
                    assert inner.intersects(planet) == touching
                    assert hollow.contains_properly(planet) != touching
        first, second = (
            region(turned(o, twists["planet"] - math.tau * share / z2) + c) for o, c in outlines[:2]
        )
        assert not shapely.dwithin(first, second, 0.5)
