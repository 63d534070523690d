"""The limits of a drive whose sizes are settled: on its shape, its motion and its strength."""

from camgen.drives.checks import Change, Limit, at_least, at_most
from camgen.drives.raceways.limits import blank_limits, peak_limit, room_limits
from camgen.drives.rolling.drive import CAMS, Drive
from camgen.drives.rolling.forces import Load
from camgen.drives.rolling.parameters import Link
from camgen.drives.sizes import gap_in_bore, gap_on_circle
from camgen.model.keys import LONGEST

LEAST_GAP = 0.05  # mm between a ball drive's inner and outer link
LEAST_EFFICIENCY = 0.01
LEAST_CONTACT = 0.1  # mm
MOST_PEAK_CUT = 0.2  # of the amplitude
USUAL_PEAK_CUT = 0.05  # of the amplitude: takes the knife edge off a sharp peak

STRESS_LABELS = {
    "crushing": "crushing stress on a roller's stem",
    "shear": "shear stress in a roller's stem",
    "contact": "contact stress in the cage",
}


def shape_limits(drive: Drive, part: Link) -> list[Limit]:
    """Where one of these fails, there is no part to show."""
    if drive.balls and not all(limit.ok for limit in _gap_limits(drive)):
        return _gap_limits(drive)
    links = [drive.link(link) for link in Link]
    changes = (_larger(drive), _less(drive, "amplitude"), _less(drive, "body_diameter"))
    limits = [*_gap_limits(drive), *room_limits(links, *changes)]
    if all(limit.ok for limit in limits):
        limits += [_slot_bridge(drive), *blank_limits(drive.made(part), drive.split(part))]
    return limits


def motion_limits(drive: Drive) -> list[Limit]:
    smoother = Change("friction", drive.keys.friction, 0, "")
    higher = Change("amplitude", drive.size("amplitude"), LONGEST)
    otherwise = "choose another scheme: this one locks"
    limits = [
        at_least(
            "efficiency",
            "efficiency",
            drive.efficiency,
            LEAST_EFFICIENCY,
            higher,
            smoother,
            unit="",
            otherwise=otherwise,
        )
    ]
    for cam in CAMS:
        changes = (_less(drive, "body_diameter"), _larger(drive))
        limits.append(peak_limit(drive.link(cam), drive.keys.max_peak_loss, *changes))
    return limits


def bearing_limits(drive: Drive) -> list[Limit]:
    """Forces and stresses mean nothing until these pass."""
    share, changes = Load(drive).loaded_share, (_less(drive, "body_diameter"), _larger(drive))
    loaded = at_least(
        "loaded_share", "share of loaded bodies", share, 1 / drive.body_count, *changes, unit=""
    )
    return [loaded] if drive.balls else [loaded, contact_limit(drive)]


def contact_limit(drive: Drive) -> Limit:
    changes = (
        Change("collar_height", drive.keys.collar_height, 0),
        Change("cage_thickness", drive.thickness(Link.CAGE), LONGEST),
    )
    label, length = "rollers' contact in the cage", Load(drive).contact_length
    return at_least("cage_contact_length", label, length, LEAST_CONTACT, *changes)


def load_of(drive: Drive) -> Load | None:
    """None without a torque, or where the drive cannot carry one."""
    if drive.keys.output_torque is None or drive.efficiency < LEAST_EFFICIENCY:
        return None
    return Load(drive) if all(limit.ok for limit in bearing_limits(drive)) else None


def strength_limits(drive: Drive) -> list[Limit]:
    if drive.keys.output_torque is None:
        return []
    limits, load = bearing_limits(drive), load_of(drive)
    if load is None:
        return limits
    lighter = Change("output_torque", drive.keys.output_torque, 0.001, "N·m")
    changes = (Change("body_diameter", 2 * drive.body_radius, drive.radius), lighter)
    for kind, stress in load.stresses.items():
        if allowable := drive.keys.allowable(kind):
            limits.append(
                at_most(f"{kind}_stress", STRESS_LABELS[kind], stress, allowable, *changes, unit="MPa")
            )
    if load.needed_peak_cut is not None:
        depth = drive.key_of("track_depth", Link.SECOND)
        deeper, most = Change(depth, drive.size(depth), LONGEST), MOST_PEAK_CUT * drive.amplitude(Link.SECOND)
        label = "cut that the second cam's peaks need"
        limits.append(at_most("needed_peak_cut", label, load.needed_peak_cut, most, lighter, deeper))
    return limits


def peak_cut(drive: Drive, cam: Link) -> float:
    """What is taken off this cam's peaks, as two face cams."""
    if drive.keys.peak_cut is not None:
        return drive.keys.peak_cut
    usual = USUAL_PEAK_CUT * drive.amplitude(cam) if drive.link(cam).peak_loss else 0.0
    return _needed_cut(drive, cam) or usual


def peak_cut_limits(drive: Drive, cam: Link) -> list[Limit]:
    """On a cut that the job gives."""
    cut, needed = drive.keys.peak_cut, _needed_cut(drive, cam)
    if cut is None or not drive.split(cam):
        return []
    most = MOST_PEAK_CUT * drive.amplitude(cam)
    limits = [at_most("peak_cut", "cut off the peaks", cut, most, Change("peak_cut", cut, 0))]
    if needed:
        label, deeper = "cut off the peaks, beyond their need,", Change("peak_cut", cut, LONGEST)
        limits.append(at_least("spare_peak_cut", label, cut - needed, 0, deeper))
    return limits


def _needed_cut(drive: Drive, cam: Link) -> float | None:
    load = load_of(drive)
    return load.needed_peak_cut if load and cam is Link.SECOND else None


def _gap_limits(drive: Drive) -> list[Limit]:
    if not drive.balls:
        return []
    keys, middle = drive.keys, drive.keys.order[1]
    deepest = drive.key_of("track_depth", max(keys.order[::2], key=drive.track_depth))
    changes, least = [_less(drive, deepest)], LEAST_GAP if middle is Link.CAGE else keys.min_wall
    if middle is Link.CAGE and keys.cage_thickness:
        changes, least = [_less(drive, "cage_thickness"), *changes], keys.cage_thickness
    return [at_least("link_gap", f"gap for the {middle.words}", drive.ball_gap, least, *changes)]


def _slot_bridge(drive: Drive) -> Limit:
    """Between two slots' sides, where the cage is narrowest."""
    cage = drive.link(Link.CAGE)
    ends = (-cage.curve.amplitude, cage.curve.amplitude)
    radius = min(float(cage.carrier.place(w, height)[0]) for w in ends for height in cage.heights)
    # On a plane the slots' round ends come nearest; in a bore, the corners of their sides.
    gap = gap_on_circle if cage.carrier.slope else gap_in_bore
    bridge = gap(drive.body_count, 2 * radius, 2 * cage.radius)
    changes = (_less(drive, "body_diameter"), _larger(drive))
    label, otherwise = "bridge between the cage's slots", "use fewer periods"
    return at_least("slot_bridge", label, bridge, drive.keys.min_wall, *changes, otherwise=otherwise)


def _larger(drive: Drive) -> Change:
    if drive.keys.housing_diameter:
        return Change("housing_diameter", drive.keys.housing_diameter, LONGEST)
    return Change("mean_diameter", 2 * drive.radius, LONGEST)


def _less(drive: Drive, name: str) -> Change:
    return Change(name, drive.size(name), 0.1 if name == "body_diameter" else 0.01)
