"""How soon input past a limit is refused under a memory cap, and how a job's cost grows below the limits."""

import os
import sys
import tempfile
from pathlib import Path

from tests.bench.harness import SAMPLES, Result, camgen
from tests.support import drawings as dxf
from tests.support.jobs import overrides

SATELLITE = SAMPLES / "satellite.toml"
MEMORY_CAP = 1 << 30
REFUSAL_SECONDS = 2
IN_STEP = 12  # ten times the work may cost this many times as much

JOBS = {
    "a billion teeth": (2, "cycloidal.teeth=1000000000"),
    "a stepover of 1e-9": (2, "cut.stepover=1e-9"),
    "25 million blocks": (1, "cut.stepover=0.01", "cut.stepdown=0.01"),
}
DRAWINGS = {
    "a block that inserts itself": lambda: dxf.headerless(
        dxf.insert("A"), blocks=dxf.block("A", dxf.insert("A"))
    ),
    "blocks that expand to 10^29 circles": lambda: dxf.nested_blocks(30, 10),
    "blocks 1,000 deep": lambda: dxf.nested_blocks(1000, 1),
    "150,000 circles": lambda: dxf.headerless(dxf.circle(0, 0, 1) * 150_000),
    "a block of 90,000 circles": lambda: dxf.headerless(
        dxf.insert("A", 70, 300, 71, 300), blocks=dxf.block("A", dxf.circle(0, 0, 1))
    ),
    "5,000 lines over one another": lambda: dxf.headerless(dxf.line((0, 0), (1, 1)) * 5000),
    "a million lines": lambda: dxf.headerless(dxf.line((0, 0), (1, 1)) * 1_000_000),
    "a polyline of two million points": lambda: dxf.headerless(
        "0\nLWPOLYLINE\n" + "10\n1\n20\n1\n" * 2_000_000
    ),
}
JOB_ENDINGS = {
    "a job with 95,000 unknown keys": "".join(f"key{number} = 1\n" for number in range(95_000)),
    "a job with a key of 4,900 parts": "a" + ".a" * 4900 + " = 1",
    "a job with 7,000 mistakes": "".join(
        f"k{number}={'1,5' if number > 6900 else 1}\n" for number in range(7000)
    ),
}
PROGRAMS = {
    "a program of 1.2 million lines": "G0 X1.\nG0 X2.\n" * 600_000,
    "a program that repeats 10^8 times": "M97 P1 L9999\nM30\nN1 M97 P2 L9999\nM99\nN2 G0 X1.\nM99\n",
}


def capped():
    """Options for a process with 1 GB of address space, where the system can set that."""
    if sys.platform != "linux":
        return {}
    import resource

    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))}


def refusal(name, code, *arguments):
    return Result(
        f"Refusal of {name}", camgen(*arguments, expect=code, **capped()).seconds, "s", REFUSAL_SECONDS
    )


def run():
    with tempfile.TemporaryDirectory() as folder:
        program, drawing = Path(folder) / "part.nc", Path(folder) / "part.dxf"
        for name, (code, *settings) in JOBS.items():
            yield refusal(name, code, "gcode", SATELLITE, "-o", program, *overrides(settings))
        job = Path(folder) / "job.toml"
        for name, ending in JOB_ENDINGS.items():
            job.write_bytes(SATELLITE.read_bytes() + ending.encode())
            yield refusal(name, 2, "check", job)
        for name, text in PROGRAMS.items():
            program.write_text(text)
            yield refusal(name, 2, "verify", SATELLITE, program)
        for name, make in DRAWINGS.items():
            drawing.write_text(make())
            yield refusal(name, 2, "check", drawing)
        os.truncate(drawing, 2 * MEMORY_CAP)
        yield refusal("a file of 2 GB", 2, "check", drawing)
        usual = camgen("gcode", SATELLITE, "-o", program)
        for name, setting in (("passes", "cut.stepover=0.05"), ("levels", "cut.stepdown=0.2")):
            large = camgen("gcode", SATELLITE, "-o", program, "--set", setting, repeats=1)
            yield Result(f"Ten times the {name}, time", large.seconds / usual.seconds, "×", IN_STEP)
            if large.megabytes:
                yield Result(f"Ten times the {name}, memory", large.megabytes / usual.megabytes, "×", IN_STEP)
