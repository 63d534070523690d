"""camgen beside FreeCAD and dxf2gcode, on the sample's disc with an 8 mm cutter, each as a whole process.

On Debian: apt-get install --no-install-recommends freecad-python3 dxf2gcode
"""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import ezdxf
import numpy as np

from tests.bench.harness import CAMGEN, SAMPLES, Result, in_turn
from tests.support.jobs import overrides
from tests.support.shapes import epicycloid

DXF2GCODE_SETTINGS = {
    "done_by_machine": "False",
    "automatic_cutter_compensation": "True",
    "axis3_slice_depth": "-2.0",
    "axis3_mill_depth": "-8.0",
    "mode3d": "True",  # its flat view fails under Python 3.11
}


def run():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        draw_disc(folder / "disc.dxf")
        options = {"cwd": folder, "env": os.environ | {"HOME": name, "QT_QPA_PLATFORM": "offscreen"}}
        commands = {strategy: ours(strategy) for strategy in ("epicycloid", "adaptive")}
        for peer, (command, prepare, _, _) in PEERS.items():
            if shutil.which(command):
                commands[peer] = [command, *prepare(folder, options)]
            else:
                yield Result(peer, None, f"{command} is not installed")
        seconds = {name: cost.seconds for name, cost in in_turn(commands, 7, **options).items()}
        yield Result("camgen gcode, verification included", seconds["epicycloid"], "s")
        yield Result("the same with adaptive clearing", seconds["adaptive"], "s")
        for peer, (_, _, output, targets) in PEERS.items():
            if peer in seconds:
                program = (folder / output).read_text()
                blocks = len(re.findall(r"^G0?[123] .*X", program, re.MULTILINE))
                yield Result(f"{peer}, profile alone", seconds[peer], "s")
                yield Result("its blocks a lap", blocks // 4, "blocks")
                for strategy, target in targets.items():
                    ratio = seconds[peer] / seconds[strategy]
                    yield Result(f"its time over camgen's, {strategy}", ratio, "x", at_least=target)


def draw_disc(path):
    points = epicycloid(11, 50, 2.5, -5, np.linspace(0, 2 * np.pi, 1440, endpoint=False))
    assert np.hypot(*points.T).max() < 47.501
    drawing = ezdxf.new(units=ezdxf.units.MM)
    drawing.modelspace().add_lwpolyline(points.tolist(), close=True)
    drawing.saveas(path)


def ours(strategy):
    settings = overrides(["tools.mill.diameter=8", f"cut.strategy={strategy}"])
    return [*CAMGEN, "gcode", SAMPLES / "satellite.toml", "-o", "camgen.nc", *settings]


def freecad(folder, options):
    return [Path(__file__).with_name("freecad_job.py")]


def dxf2gcode(folder, options):
    subprocess.run(
        ["dxf2gcode", "--help"], capture_output=True, check=False, **options
    )  # writes its settings
    settings = folder / ".config/dxf2gcode/config/config.cfg"
    text = settings.read_text().replace(" diameter = 2.0", " diameter = 8.0")
    for name, value in DXF2GCODE_SETTINGS.items():
        text = re.sub(rf"\b{name} = .*", f"{name} = {value}", text)
    settings.write_text(text)
    return ["-q", "-e", folder / "dxf2gcode.ngc", folder / "disc.dxf"]


# Each peer's command, what sets it up and gives its arguments, its program, and camgen's target ratios.
PEERS = {
    "FreeCAD": ("freecadcmd", freecad, "freecad.nc", {"epicycloid": 10, "adaptive": 3}),
    "dxf2gcode": ("dxf2gcode", dxf2gcode, "dxf2gcode.ngc", {"epicycloid": 3}),
}
