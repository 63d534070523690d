"""The chuck, mandrel or journals, tailstock and base that hold a turned blank, as bodies of revolution."""

import math
from collections.abc import Sequence

import numpy as np

from camgen.geometry.revolution import section_points
from camgen.geometry.vectors import Floats
from camgen.job.holding import JAW_CLEARANCE, JAW_HEIGHT, USUAL_GRIP, is_sacrificial, refusal
from camgen.job.keys import BaseKeys, ChuckKeys, MandrelKeys, TailstockKeys, WorkholdingKeys
from camgen.model.groove import Groove
from camgen.model.setup import Workholding
from camgen.model.solid import Axis, Revolved
from camgen.model.tool import Tool
from camgen.model.turned import SAME_SIZE, TurnedPart, tube

Body = Workholding[Revolved]

USUAL_CHUCK = 160.0
CHUCK_MARGIN = 40.0  # on the diameter, over a large blank
CHUCK_LENGTH = 100.0
LEAST_GRIP = 1.0  # soft jaws bored to the blank hold on less than a vice does
USUAL_GAP = 40.0  # between the blank and a chuck or tailstock that we place
HOLDER_CLEARANCE = 10.0
SHOULDER = 2.0  # radial width of blank that a mandrel's shoulder and nut bear on
NUT_LENGTH = 15.0
JOURNAL_GRIP = 20.0  # of a journal, inside the jaws
QUILL_LENGTH = 100.0
LONGEST_OVERHANG = 4.0  # mandrel diameters that need no tailstock
_FACE_SAMPLES = 20_000
_JOURNALS = ("journal in the chuck", "journal at the tailstock")


def upright(keys: WorkholdingKeys, part: TurnedPart, breakthrough: float) -> tuple[list[Body], list[str]]:
    """Jaws round the blank's foot, and a base under it. Also returns what was assumed."""
    chuck, base, bottom = keys.chuck or ChuckKeys(), keys.base or BaseKeys(), -part.length
    cut, normals = _cut_faces(part)
    # To finish the lower edge of a wall, a ball's tip goes as much as its radius below it.
    ball = max((each.radius for each in part.features if isinstance(each, Groove)), default=0.0)
    heights = cut[:, 2] - part.bottom - ball * (normals[:, 2] < 0)
    through = bool((heights <= breakthrough).any())
    # Only a cut that opens the outside can come near the jaws.
    outside = heights[(cut[:, :2] * normals[:, :2]).sum(axis=1) > 0]
    room = min(outside.min(initial=part.length) - JAW_CLEARANCE, part.length / 2, USUAL_GRIP)
    grip = chuck.grip or math.floor(10 * room) / 10
    if grip > part.length:
        message = f"workholding.chuck.grip is {grip:g} mm, and the blank only {part.length:g} mm long."
        raise refusal(f"{message} Give {part.length / 2:g} mm.", grip, part.length)
    diameter = _chuck_diameter(chuck, part.diameter, part.diameter)
    parted = through and _falls_apart(part)
    gripped = grip >= LEAST_GRIP or bool(chuck.grip)
    bodies: list[Body] = []
    notices = _unused(keys, part)
    if gripped:
        jaws = _ring(Axis.Z, diameter, bottom, bottom + grip, _widest(part, part.bottom, part.bottom + grip))
        bodies.append(Workholding("chuck", "workholding.chuck.grip", jaws, grips=True))
        if not chuck.grip:
            notices.append(f"Assumed a chuck of diameter {diameter:g} mm on the blank's lowest {grip:g} mm.")
    if parted:
        notices.append("The cut parts the blank: screw or bond both rings to the base from below.")
    elif not gripped:
        notices.append("The cut leaves no room for jaws: screw or bond the blank to the base from below.")
    sacrificial = is_sacrificial(base, through, notices)
    solid = _ring(Axis.Z, base.diameter or diameter, bottom - base.thickness, bottom)
    plate = Workholding(
        "base", "workholding.base", solid, grips=parted or not gripped, sacrificial=sacrificial
    )
    return [plate, *bodies], notices


def on_rotary(keys: WorkholdingKeys, part: TurnedPart, tools: Sequence[Tool]) -> tuple[list[Body], list[str]]:
    """A chuck on the blank, its journal or a mandrel, and perhaps a tailstock. Also what was assumed."""
    chuck, notices = keys.chuck or ChuckKeys(), _unused(keys, part)
    gap = max([USUAL_GAP, *(tool.holder_diameter / 2 + HOLDER_CLEARANCE for tool in tools)])
    face = math.floor(part.bottom - gap) if chuck.face_x is None else chuck.face_x
    # `way` points from the chuck to the far end.
    way, near, far = (
        (1, part.bottom, part.top) if 2 * face < part.bottom + part.top else (-1, part.top, part.bottom)
    )
    direct = way * (face - near) > 0
    if direct and keys.mandrel:
        message = f"workholding.chuck.face_x is {face:g} mm, over the blank, which ends at {near:g} mm."
        raise refusal(f"{message} Give {near - way * gap:g} mm, or leave the mandrel out.", face, near)
    held = _widest(part, *sorted((near, face))) if direct else _shank(keys.mandrel, part, notices)
    diameter = _chuck_diameter(chuck, part.diameter, held)
    back = min(way * face - CHUCK_LENGTH, way * near - JAW_HEIGHT) * way
    jaws = _ring(Axis.X, diameter, back, face, held if direct else 0.0)
    bodies: list[Body] = [Workholding("chuck", "workholding.chuck.face_x", jaws, grips=True)]
    if chuck.face_x is None or chuck.diameter is None:
        notices.append(f"Assumed a chuck of diameter {diameter:g} mm with its jaws' tips at X{face:g} mm.")
    tailstock = keys.tailstock
    if tailstock is None and abs(far - face) > LONGEST_OVERHANG * held:
        tailstock = TailstockKeys()
    end = far + way * NUT_LENGTH
    if tailstock:
        end = _tailstock_face(tailstock, far, way, gap, notices)
        quill = _ring(Axis.X, tailstock.diameter, end, end + way * QUILL_LENGTH)
        bodies.append(Workholding("tailstock", "workholding.tailstock.face_x", quill))
    if direct:
        return bodies, notices
    if part.bore_diameter:
        bodies += _mandrel(keys.mandrel or MandrelKeys(), part, held, (face, near, far, end), notices)
    else:
        bodies += _journals(held, (face, near, far, end if tailstock else far), notices)
    return bodies, notices


def journals(part: TurnedPart, bodies: Sequence[Body]) -> dict[str, Body]:
    """The bodies that are turned in one with the blank, by its end: "X-" or "X+"."""
    found = (body for body in bodies if body.name in _JOURNALS)
    return {"X-" if body.solid.section.bounds[0] < part.bottom else "X+": body for body in found}


def _journals(diameter: float, places: tuple[float, ...], notices: list[str]) -> list[Body]:
    """`places` are the chuck's face, the blank's two ends, and the tailstock's face."""
    face, near, far, end = places
    # Jaws that touch the shoulder still need a journal to grip.
    face = face if abs(face - near) > SAME_SIZE else near + math.copysign(SAME_SIZE, near - far)
    bodies = [
        Workholding(name, "workholding.mandrel.diameter", _ring(Axis.X, diameter, *ends), grips=near in ends)
        for name, ends in zip(_JOURNALS, ((near, face), (far, end)), strict=True)
        if near in ends or abs(end - far) > SAME_SIZE
    ]
    notices.append(
        f"The blank has no bore for a mandrel, so it is turned with a journal for the chuck, which grips "
        f"{JOURNAL_GRIP:g} mm of it{', and one for the tailstock' if end != far else ''}. "
        "Part off last what the part does not keep."
    )
    return bodies


def _tailstock_face(keys: TailstockKeys, far: float, way: int, gap: float, notices: list[str]) -> float:
    usual = way * math.ceil(way * far + gap)
    if keys.face_x is None:
        notices.append(f"Assumed a tailstock of diameter {keys.diameter:g} mm from X{usual:g} mm on.")
        return usual
    if way * (keys.face_x - far) < 0:
        message = (
            f"workholding.tailstock.face_x is {keys.face_x:g} mm, short of the blank's end at {far:g} mm."
        )
        raise refusal(f"{message} Give {usual:g} mm.", keys.face_x, far)
    return keys.face_x


def _shank(keys: MandrelKeys | None, part: TurnedPart, notices: list[str]) -> float:
    if keys and keys.diameter:
        return keys.diameter
    bore = part.bore_diameter
    diameter = round(bore + min(2 * SHOULDER, (part.diameter - bore) / 2) if bore else part.diameter / 2, 1)
    notices.append(
        f"Assumed a mandrel of diameter {diameter:g} mm beside the blank."
        if bore
        else f"Assumed a journal of diameter {diameter:g} mm. Set workholding.mandrel.diameter to change it."
    )
    return diameter


def _mandrel(
    keys: MandrelKeys, part: TurnedPart, diameter: float, places: tuple[float, ...], notices: list[str]
) -> list[Body]:
    """`places` are the chuck's face, the blank's two ends, and the mandrel's end."""
    face, near, far, end = places
    bore, (cut, normals) = part.bore_diameter, _cut_faces(part)
    through = bool(((cut[:, :2] * normals[:, :2]).sum(axis=1) < 0).any())
    sleeve, bodies = [near, far], []
    for name, blank_end, own_end in (("mandrel", near, face), ("mandrel nut", far, end)):
        # A shoulder or a nut cannot bear on an end that is cut away, so the sleeve runs on past it.
        if through and not keys.diameter and (np.abs(cut[:, 2] - blank_end) <= SAME_SIZE).any():
            sleeve.append(own_end)
        elif abs(own_end - blank_end) > SAME_SIZE:
            shaft = _ring(Axis.X, diameter, blank_end, own_end)
            bodies.append(Workholding(name, "workholding.mandrel.diameter", shaft, grips=blank_end == near))
    sacrificial = through if keys.sacrificial is None else keys.sacrificial
    if sacrificial and keys.sacrificial is None:
        notices.append("Assumed a soft sleeve on the mandrel: cuts through the wall go on into it.")
    if len(sleeve) > 2 or (through and _falls_apart(part)):
        notices.append("No nut can hold this part: the sleeve must expand in its bore, or be bonded to it.")
    solid, key = _ring(Axis.X, bore, min(sleeve), max(sleeve)), "workholding.mandrel.sacrificial"
    return [*bodies, Workholding("mandrel sleeve", key, solid, grips=True, sacrificial=sacrificial)]


def _unused(keys: WorkholdingKeys, part: TurnedPart) -> list[str]:
    chuck = keys.chuck or ChuckKeys()
    given: dict[str, object]
    if part.mount.axis is Axis.Z:
        place = "stands upright"
        given = {"mandrel": keys.mandrel, "tailstock": keys.tailstock, "chuck.face_x": chuck.face_x}
    else:
        place, given = "lies on the rotary", {"base": keys.base, "chuck.grip": chuck.grip}
    names = [f"workholding.{name}" for name, value in given.items() if value is not None]
    return [f"The part {place}, so this is not used: {', '.join(names)}."] if names else []


def _chuck_diameter(keys: ChuckKeys, blank: float, held: float) -> float:
    usual = max(USUAL_CHUCK, math.ceil(blank + CHUCK_MARGIN))
    if keys.diameter and keys.diameter <= held:
        message = f"workholding.chuck.diameter is {keys.diameter:g} mm, and its jaws go round {held:g} mm."
        raise refusal(f"{message} Give {max(usual, held + CHUCK_MARGIN):g} mm.", keys.diameter, held)
    return keys.diameter or max(usual, held + CHUCK_MARGIN)


def _ring(axis: Axis, diameter: float, start: float, end: float, bore: float = 0.0) -> Revolved:
    return Revolved(tube(diameter, min(start, end), max(start, end), bore), axis)


def _widest(part: TurnedPart, low: float, high: float) -> float:
    """The blank's largest diameter between two places on its axis."""
    outline = part.section.flatten(SAME_SIZE / 10)
    (z, radius), (run, rise) = outline[:-1].T, np.diff(outline, axis=0).T
    spanning = (np.minimum(z, z + run) <= high) & (np.maximum(z, z + run) >= low) & (run != 0)
    ends = np.clip([z, z + run], low, high)[:, spanning]
    return 2 * float((radius[spanning] + (ends - z[spanning]) * rise[spanning] / run[spanning]).max())


def _cut_faces(part: TurnedPart) -> tuple[Floats, Floats]:
    """Points of the blank's own faces that the features take away, and the normals there."""
    area = math.pi * part.diameter * part.section.length
    points, normals = section_points(part.section, math.sqrt(area / _FACE_SAMPLES))
    gone = np.min([feature.clearance(points) for feature in part.features], axis=0) < 0
    return points[gone], normals[gone]


def _falls_apart(part: TurnedPart) -> bool:
    """Whether a cut right through the blank is one closed groove, rather than holes or slots."""
    return any(
        isinstance(each, Groove) and each.curve.closed and len(each.walls) == 2 for each in part.features
    )
