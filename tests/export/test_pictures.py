import io
import itertools
import math
import subprocess
import sys
from dataclasses import replace

import matplotlib
import numpy as np
import pytest
from matplotlib.patches import Circle
from PIL import Image

from camgen.export.assembly import assembly_png
from camgen.export.backplot import backplot_png
from camgen.export.preview import preview_png
from camgen.geometry.contour import rectangle
from camgen.model.cut import Cut
from camgen.model.keys import Units
from camgen.model.machine import Machine
from camgen.model.report import Check, Report
from camgen.model.setup import Material, Setup, Stock, Tab, Workholding
from camgen.model.solid import Prism
from camgen.model.tool import ToolKind, standard_tool
from camgen.model.toolpath import Role
from camgen.model.verdict import Verdict, WallError
from tests.support.cycloidal import designed
from tests.support.exports import STATE, move, plate, program
from tests.support.jobs import ROOT

pytestmark = pytest.mark.filterwarnings("error")

SETUP = Setup(
    Stock(Prism(rectangle(130, 80), -10, 0), Material.BRASS, "130 x 80 x 10 mm"),
    (
        Workholding("clamp 1", "workholding.clamps", Prism(rectangle(30, 16, (72, 0)), 0, 12), (1,)),
        Workholding("clamp 2", "workholding.clamps", Prism(rectangle(30, 16, (-75, 0)), 0, 12), (2,)),
    ),
    (standard_tool("mill", 1, ToolKind.FLAT, 8),),
    Cut(),
    Machine(
        name="Mill", travel_x=500, travel_y=300, travel_z=300, max_rpm=6000, max_feed=5000, rapid_feed=5000
    ),
    stops=("Move the clamp",),
    tabs=(Tab((0, -25), (0, -1), 5, 2),),
)


def laps(state=STATE):
    """Twice round the plate, at Z-5 and Z-10.5; lines 3 to 6 and 8 to 11 cut."""
    places = [(0, 0, 20), (44, 29, 20)]
    for z in (-5, -10.5):
        places += [(44, 29, z), (44, -29, z), (-44, -29, z), (-44, 29, z), (44, 29, z)]
    moves = [
        move("line" if n else "rapid", *ends, state=state)
        for n, ends in enumerate(itertools.pairwise(places))
    ]
    roles = {2: Role.LEAD, 7: Role.LEAD} | dict.fromkeys(range(3, 7), Role.ROUGH)
    return program(*moves, roles=roles | dict.fromkeys(range(8, 12), Role.FINISH))


def verdict(*checks, worst=0.001):
    points = rectangle(80, 50).at(np.arange(260))[0]
    errors = np.where((points == (40, 0)).all(axis=1), -worst, 0.0005)
    return Verdict(Report(checks=checks), (WallError("outline", points, errors),), np.full(11, 10.0))


def words(artist):
    return [text.get_text() for text in artist.findobj(matplotlib.text.Text)]


def test_the_preview_tells_everything_apart_and_draws_the_cutter_to_scale(drawn):
    data = preview_png(laps(), plate(), SETUP, verdict(), Report())
    assert Image.open(io.BytesIO(data)).width >= 1600
    (figure,) = drawn
    named = {"Blank", "Part", "Tab", "Blind hole or pocket", "Workholding, stage 1", "Workholding, stage 2"}
    assert named | {"Roughing", "Finishing", "Lead or entry", "Rapid", "Holder"} <= set(
        words(figure.legends[0])
    )
    assert {"Passes simulation", "1 min 50 s", "−1.0 to +0.5 µm", "−10.5 mm", "T1, 2 Z levels"} <= set(
        words(figure)
    )
    overview, close_up, side, _ = figure.axes
    for axes in (overview, close_up, side):
        assert axes.bbox.width / axes.viewLim.width == pytest.approx(axes.bbox.height / axes.viewLim.height)
    assert [circle.radius for circle in overview.findobj(Circle)] == [4]
    assert {"−5", "−10.5", "21.5"} <= set(words(side.yaxis))  # both levels, and the holder 32 above the tip


def test_faults_are_marked_where_they_happen_with_their_lines(drawn):
    checks = [
        Check("gouge", False, 0.3, 0.002, "cuts 0.3 mm into the outline", line=8, position=(40, 0, -10)),
        Check("feed", False, 9000, 5000, "too fast " * 80, line=4),
        Check("travel", False, 600, 500, "too long"),
    ]
    found = verdict(*checks, worst=0.3)
    preview_png(laps(), plate(), SETUP, found, found.report)
    overview, _, _, errors = drawn[0].axes
    marks = {text.get_text(): tuple(text.xy) for text in overview.texts if hasattr(text, "xy")}
    assert marks == {"1: line 8": (40, 0), "2: line 4": (-44, -29)}
    assert [text.xy[1] for text in errors.texts if hasattr(text, "xy")] == [-300]
    assert {"Do not run: 3 faults", "travel: too long"} <= set(words(drawn[0]))


def test_a_foreign_program_in_inches_with_no_verdict(drawn):
    preview_png(replace(laps(), roles={}), plate(), replace(SETUP, units=Units.INCH), None, Report())
    assert {"Not simulated", "Not measured", "Feed move", "X and Y, in", "−0.4134 in"} <= set(words(drawn[0]))
    assert "Roughing" not in words(drawn[0])


@pytest.mark.parametrize("moves", [program(), laps(STATE._replace(tool=9))], ids=["empty", "unknown tool"])
def test_a_program_that_cuts_nothing_still_gets_its_picture(drawn, moves):
    preview_png(moves, plate(), SETUP, None, Report())
    assert "No tool of this job cuts the stock" in words(drawn[0])


def test_names_stay_text_in_any_script_whatever_the_users_settings(drawn, caplog):
    name = "$\\frac$ Диск\x00 歯車 قرص \udc80" + "W" * 90
    with matplotlib.rc_context({"text.usetex": True, "savefig.bbox": "tight"}):
        data = backplot_png(program(), name)
        assert matplotlib.rcParams["text.usetex"]
    assert drawn[0].texts[0].get_text().startswith("$\\frac$ Диск ")
    assert "歯車" in Image.open(io.BytesIO(data)).text["Title"]
    assert not caplog.records


def test_a_backplot_wraps_rotary_moves_and_marks_what_the_control_refuses(drawn):
    turn = move("line", (0, 0, 30, 0), (10, 0, 30, 720))
    backplot_png(program(turn, checks=(Check("control_words", False, None, None, "no feed", line=1),)), "cam")
    length = math.hypot(10, 2 * math.tau * 30)
    assert {"0 to 720°", "1: line 1", f"{length:.1f} mm"} <= set(words(drawn[0]))


def test_the_assembly_names_its_members_and_is_the_same_each_time(drawn):
    design = designed(satellites=2)
    pictures = {assembly_png(design.assembly(), "drive", design.report) for _ in range(2)}
    assert len(pictures) == 1
    assert {"satellite 1", "satellite 2", "pins × 12", "output pins × 6"} <= set(words(drawn[0].legends[0]))


def test_pictures_need_no_pyplot():
    script = (
        "import sys, camgen.export.preview, camgen.export.backplot; print('matplotlib.pyplot' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT).strip() == b"False"
