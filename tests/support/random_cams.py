"""Random jobs for the two drives with wavy raceways. Their proportions are sound, but not all can be cut."""

import math
from random import Random

import camgen

_LINKS = ("first-cam", "cage", "second-cam")


def load_cam(folder, keys):
    """A job that has these keys and no others."""
    path = folder / "cam.toml"
    path.write_text("format = 1\n")
    return camgen.load_job(path, keys)


def random_cam(seed):
    pick = Random(seed)
    keys, body, kind = (_spherical if pick.random() < 0.25 else _rolling)(pick)
    keys["machine.post"] = pick.choice(["haas", "haas", "fanuc", "linuxcnc", "linuxcnc", "grbl"])
    keys["machine.units"] = pick.choice(["mm", "mm", "inch"])
    keys["stock.material"] = pick.choice(["steel", "aluminium"])
    keys["cut.direction"] = pick.choice(["climb", "conventional"])
    options = {"spring_passes": 1, "finish_allowance": pick.choice([0, 0.1, 0.5]), "tolerance": 0.01}
    options |= {"clearance": 2, "axes": pick.choice([3, 4]), "breakthrough": pick.choice([0, 1])}
    options |= {"stepdown": body * pick.uniform(0.15, 0.6), "stepover": body * pick.uniform(0.1, 0.4)}
    keys |= {f"cut.{name}": value for name, value in options.items() if pick.random() < 0.15}
    if pick.random() < 0.7:
        keys["cut.scallop"] = pick.choice([0.01, 0.02, 0.05])
    if kind and pick.random() < 0.6:
        shares = pick.choice([[1], [1], [1, 0.7], [0.85], [0.7], [0.5]])
        for number, share in enumerate(shares):
            table = {"kind": kind, "diameter": round(body * share, 2), "flute_length": 40, "stickout": 70}
            keys |= {f"tools.cutter{number}.{name}": value for name, value in table.items()}
        if shares[0] == 1 and pick.random() < 0.6:
            # As measured or reground: from 0.1 µm to 5 % under size, evenly by orders of magnitude.
            under = math.exp(pick.uniform(math.log(1e-4), math.log(0.05 * body)))
            keys["tools.cutter0.diameter"] = round(body - under, 4)
    return keys


def _rolling(pick):
    surface, balls = pick.choice(["cylindrical", "flat", "conical", "spherical"]), pick.random() < 0.55
    first, second = pick.choice([1, 1, 2]), pick.randint(3, 9)
    body = pick.choice([4, 5, 6, 6.35, 7.3, 8, 10, 12])
    diameter = round(body * max(pick.uniform(6, 11), 1.1 * second), 1)
    table = {
        "surface": surface,
        "law": pick.choice(["sine", "sine", "helical"]),
        "mean_diameter": diameter,
        "amplitude": round(min(diameter / second * pick.uniform(0.25, 0.9), diameter / 8), 2),
        "first_periods": first,
        "second_periods": second,
        "body": "ball" if balls else "roller",
        "body_diameter": body,
        "track_depth": round(body * (pick.uniform(0.15, 0.42) if balls else pick.uniform(0.3, 0.7)), 2),
        "max_peak_loss": body,
    }
    if surface == "conical":
        table["cone_angle"] = pick.choice([8, 20, 35, 45, 60, 75])
    if not balls:
        table["cage_thickness"] = round(body * pick.uniform(0.4, 0.7), 1)
    if pick.random() < 0.25:
        table["order"] = pick.sample(_LINKS, 3)
    part = pick.choice([*_LINKS, "first-cam", "second-cam"])
    keys = {"part": part}
    leaning = surface in ("conical", "spherical") and not balls
    if part != "cage" and pick.random() < (0.9 if leaning else 0.35):
        table["construction"], keys["piece"] = "face-cams", pick.choice([1, 2])
    kind = "ball" if (balls and part != "cage") or (leaning and part != "cage") else "flat"
    return keys | {f"rolling.{name}": value for name, value in table.items()}, body, kind


def _spherical(pick):
    fixed, output = pick.sample(range(3, 13), 2)
    body = pick.choice([4, 5, 6, 6.35, 8, 10])
    inner = round(body * max(pick.uniform(6, 9), 0.8 * output), 1)
    steepest = math.degrees(math.acos(1 - 1 / (max(fixed, output) + 1)))
    table = {
        "fixed_periods": fixed,
        "output_periods": output,
        "output_sphere_diameter": inner,
        "fixed_sphere_diameter": round(inner + body * pick.uniform(3, 5), 1),
        "tilt": round(steepest * pick.uniform(0.12, 0.4), 1),
        "roller_diameter": body,
        "track_depth": round(body * pick.uniform(0.2, 0.42), 2),
    }
    keys = {"part": pick.choice(["output-cam", "output-cam", "fixed-cam", "satellite"])}
    if keys["part"] != "output-cam":
        keys["piece"] = pick.choice([1, 2])
    elif pick.random() < 0.4:
        table["construction"] = "halves"
    kind = None if keys["part"] == "satellite" else "ball"
    return keys | {f"spherical.{name}": value for name, value in table.items()}, body, kind
