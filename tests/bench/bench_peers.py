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

from tests.bench.harness import SAMPLES, Result, camgen, measure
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
        ours, adaptive = (camgen_seconds(folder, strategy) for strategy in ("epicycloid", "adaptive"))
        yield Result("camgen gcode, verification included", ours, "s")
        yield Result("the same with adaptive clearing", adaptive, "s")
        options = {"cwd": folder, "env": os.environ | {"HOME": name, "QT_QPA_PLATFORM": "offscreen"}}
        for peer, command, prepare, target in (
            ("FreeCAD", "freecadcmd", freecad, 10),
            ("dxf2gcode", "dxf2gcode", dxf2gcode, 3),
        ):
            if not shutil.which(command):
                yield Result(peer, None, f"{command} is not installed")
                continue
            arguments, program = prepare(folder, options)
            seconds = measure([command, *arguments], **options).seconds
            blocks = len(re.findall(r"^G0?[123] .*X", program.read_text(), re.MULTILINE))
            yield Result(f"{peer}, profile alone", seconds, "s")
            yield Result("its blocks a lap", blocks // 4, "blocks")
            yield Result("its time over camgen's", seconds / ours, "x", at_least=target)
            if peer == "FreeCAD":
                yield Result(
                    "its time over camgen's with adaptive clearing", seconds / adaptive, "x", at_least=3
                )


def draw_disc(path):
    points = epicycloid(11, 50, 2.5, -5, np.linspace(0, 2 * np.pi, 1440, endpoint=False))
    assert np.hypot(*points.T).max() < 47.501
    drawing = ezdxf.new(units=ezdxf.units.MM)
    drawing.modelspace().add_lwpolyline(points.tolist(), close=True)
    drawing.saveas(path)


def camgen_seconds(folder, strategy):
    settings = ["--set", "tools.mill.diameter=8", "--set", f"cut.strategy={strategy}"]
    return camgen(
        "gcode", SAMPLES / "satellite.toml", "-o", folder / "camgen.nc", *settings, repeats=5
    ).seconds


def freecad(folder, options):
    return [Path(__file__).with_name("freecad_job.py")], folder / "freecad.nc"


def dxf2gcode(folder, options):
    subprocess.run(
        ["dxf2gcode", "--help"], capture_output=True, check=False, **options
    )  # writes its settings
    settings = folder / ".config/dxf2gcode/config/config.cfg"
    text = settings.read_text().replace(" diameter = 2.0", " diameter = 8.0")
    for name, value in DXF2GCODE_SETTINGS.items():
        text = re.sub(rf"\b{name} = .*", f"{name} = {value}", text)
    settings.write_text(text)
    return ["-q", "-e", folder / "dxf2gcode.ngc", folder / "disc.dxf"], folder / "dxf2gcode.ngc"
