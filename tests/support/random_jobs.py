"""Random jobs for the cycloidal drive's parts that can be made, by the published limits."""

import math
from dataclasses import dataclass
from random import Random

import camgen
from camgen.model.cut import Strategy
from camgen.model.setup import Material
from tests.support.jobs import MINIMAL
from tests.support.posting import POSTS


@dataclass
class RandomJob:
    keys: dict  # to be set on the minimal sample
    largest_cutter: float

    def load(self, **changes):
        return camgen.load_job(MINIMAL, self.keys | changes)


def random_satellite(seed):
    pick = Random(seed)
    teeth, radius = pick.choice([3, 5, 6, 9, 11, 14, 20, 29]), pick.uniform(22, 70)
    shortening = pick.uniform(0.25, 0.8)
    eccentricity = round(shortening * radius / (teeth + 1), 2)
    shortening = eccentricity * (teeth + 1) / radius
    pin = round(pick.uniform(0.35, 0.8) * _largest_pin(teeth, radius, shortening), 1)
    tip, root = radius + eccentricity - pin / 2, radius - eccentricity - pin / 2
    hollow = radius * (1 - shortening) ** 2 / max((teeth + 1) * shortening - 1, 1e-9)
    keys = {
        "cycloidal.teeth": teeth,
        "cycloidal.eccentricity": eccentricity,
        "cycloidal.tip_diameter": 2 * tip,
        "cycloidal.pin_diameter": pin,
        "cycloidal.thickness": pick.choice([2, 3.5, 6, 8, 12]),
        "stock.material": str(pick.choice([m for m in Material if m is not Material.HARDENED_STEEL])),
        "machine.post": pick.choice(POSTS),
        "machine.units": pick.choice(["mm", "mm", "inch"]),
    }
    job = RandomJob(keys, pin + 2 * hollow)
    narrowest = _hold(keys, pick, tip, root)
    _cut(keys, pick)
    if pick.random() < 0.75:
        _tools(keys, pick, min(job.largest_cutter, narrowest / 1.15, 14))
    return job


def random_mate(seed):
    """A ring, housing, flange or base for a random satellite, with tools left to camgen."""
    pick, satellite = Random(-seed), random_satellite(seed)
    kept = ("cycloidal", "machine", "stock.material")
    keys = {name: value for name, value in satellite.keys.items() if name.startswith(kept)}
    parts = ["ring", "pin-housing", "pin-housing"]
    if "cycloidal.hole_count" in keys:
        parts += ["output-flange", "arbor-base"] * 2
    keys["part"] = pick.choice(parts)
    if keys["part"] == "pin-housing":
        # Seats reach far enough round a pin only where the teeth are low.
        low = keys["cycloidal.eccentricity"] < keys["cycloidal.pin_diameter"] / 5
        keys["cycloidal.pin_mounting"] = pick.choice(["holes", "seats", "integral"]) if low else "holes"
    keys |= pick.choice([{}, {}, {"workholding.vice": {}}, {"workholding.clamps": {}}])
    keys |= pick.choice([{}, {}, {"stock.facing": 1}, {"stock.allowance": 4}])
    _cut(keys, pick)
    return RandomJob(keys, math.inf)


def _largest_pin(teeth, radius, shortening):
    """By undercut and by the gap between pins."""
    if shortening > (teeth - 1) / (2 * teeth + 1):
        convex = radius * math.sqrt(27 * teeth * (1 - shortening**2) / (teeth + 2) ** 3)
    else:
        convex = radius * (1 + shortening) ** 2 / (1 + (teeth + 1) * shortening)
    return min(2 * convex, 2 * radius * math.sin(math.pi / (teeth + 1)), radius / 2)


def _hold(keys, pick, tip, root):
    """Holes, stock and workholding. Returns the narrowest hole that must be milled."""
    hold, narrowest = pick.choice(["arbor", "arbor", "foot", "plate"]), math.inf
    if hold == "arbor" or pick.random() < 0.5:
        keys["cycloidal.bore_diameter"] = narrowest = round(root * pick.uniform(0.45, 0.7), 1)
        hole = round((root - narrowest / 2 - 5) * pick.uniform(0.5, 0.9), 1)
        if hole > 2 * keys["cycloidal.eccentricity"] + 2 and pick.random() < 0.7:
            keys["cycloidal.hole_count"] = pick.choice([2, 3, 4])
            keys["cycloidal.hole_circle_diameter"] = root + narrowest / 2
            keys["cycloidal.hole_diameter"] = hole
            narrowest = min(narrowest, hole)
        if pick.random() < 0.4:
            keys["stock.holes_done"], narrowest = True, math.inf
    extra = pick.choice([0, 0, 0.4, 2.5])
    if hold == "plate":
        keys["workholding.tabs"] = {"count": pick.randint(2, 6), "width": pick.uniform(1.5, 4)}
        keys["stock.length"], keys["stock.width"] = (2 * tip + pick.uniform(62, 80) for _ in "xy")
    elif pick.random() < 0.35:
        keys["stock.length"], keys["stock.width"] = (2 * tip + pick.uniform(0.1, 20) for _ in "xy")
    else:
        keys["stock.diameter"] = 2 * tip + pick.choice([0, 0.3, 1, 4, 15])
    if hold == "foot":
        keys["workholding.vice"], extra = {}, extra + 7
    keys["stock.thickness"] = keys["cycloidal.thickness"] + extra
    return narrowest


def _cut(keys, pick):
    keys["cut.strategy"] = str(pick.choice(list(Strategy)))
    keys["cut.direction"] = pick.choice(["climb", "conventional"])
    options = {"spring_passes": 1, "chamfer": 0.3, "subprograms": True, "finish_allowance": 0.1}
    options |= {"breakthrough": pick.choice([0, 1]), "tolerance": 0.01, "clearance": 2}
    if keys["machine.post"] != "grbl":
        options["compensation"] = "wear"
    keys |= {f"cut.{name}": value for name, value in options.items() if pick.random() < 0.25}


def _tools(keys, pick, largest):
    def add(name, diameter, kind="flat"):
        table = {"kind": kind, "diameter": diameter, "flute_length": 25, "stickout": 45}
        keys.update({f"tools.{name}.{key}": value for key, value in table.items()})

    add("mill", mill := math.floor(100 * largest * pick.choice([1, 0.95, 0.7, 0.5])) / 100)
    if pick.random() < 0.4:
        add("rougher", min(mill * pick.uniform(1.3, 3), 16))
    if pick.random() < 0.4:
        keys["cut.stepover"], keys["cut.stepdown"] = mill * pick.uniform(0.1, 0.8), pick.uniform(1.5, 9)
    if "cut.chamfer" in keys:
        add("chamfer", 3, "chamfer")
    if "cycloidal.hole_diameter" in keys and pick.random() < 0.5:
        add("drill", keys["cycloidal.hole_diameter"] - 0.2, "drill")
        add("spot", 3, "spot")
        if pick.random() < 0.6:
            add("sizer", keys["cycloidal.hole_diameter"], pick.choice(["reamer", "boring"]))
