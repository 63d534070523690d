"""Words the outcome of a synthesis: the runners-up of one that works, the ways out of one that does not."""

from collections.abc import Sequence
from dataclasses import MISSING, fields, replace
from typing import Any

from camgen.drives.checks import Limit, amount, judged
from camgen.drives.gear_bearing.gear_set import GearSet
from camgen.drives.gear_bearing.limits import limits
from camgen.drives.gear_bearing.parameters import TABLE, Parameters
from camgen.drives.gear_bearing.synthesis import WIDEST_SEARCH, Candidate, ranked
from camgen.model.report import Figure, Report, Severity

RUNNERS_UP = 4
_SIZING = ("module", "helix_angle")
_SMALLER_ROLLERS = (0.9, 0.8, 0.7, 0.6, 0.5, 0.35, 0.2)  # shares of the job's


def checked(candidate: Candidate) -> Report:
    gears = candidate.gears
    way_out = "" if candidate.works else another_way(gears.keys)

    def limits_of(keys: Parameters) -> list[Limit]:
        return [_with(way_out, limit) for limit in limits(GearSet(keys, gears.rack, gears.teeth))]

    return judged(TABLE, gears.keys, limits_of)


def choice_report(candidates: Sequence[Candidate]) -> Report:
    best, *others = candidates[: RUNNERS_UP + 1]
    keys = best.gears.keys
    open_keys = " and ".join(f"{TABLE}.{name}" for name in _SIZING if not getattr(keys, name))
    if not open_keys:
        return Report()
    figures = (
        Figure("runner_up_modules", tuple(each.module for each in others), "mm", "runners-up: modules"),
        Figure(
            "runner_up_helix_angles", tuple(each.helix_angle for each in others), "°", "their helix angles"
        ),
        Figure("runner_up_planets", tuple(each.gears.planet_count for each in others), "", "their planets"),
    )
    notices = (
        f"Chose {_described(best)}. Give {open_keys} for another.",
        *(f"Runner-up: {_described(each)}." for each in others),
    )
    return Report(figures, notices=notices)


def another_way(keys: Parameters) -> str:
    """The least change that has been seen to give a set: one key, or else all but the bearing's sizes."""
    defaults = _overridden(keys)
    spare = next((name for name in defaults if _best(replace(keys, **{name: defaults[name]}))), None)
    ways = [f"leave out {TABLE}.{spare}"] if spare else []
    if keys.module and (found := _best(replace(keys, module=None), WIDEST_SEARCH)):
        ways.append(f"set {TABLE}.module = {amount(found.module)} (now {amount(keys.module)})")
    if ways:
        return ", or ".join(ways)
    steps = [f"leave out {TABLE}.{name}" for name in defaults]
    smaller = (float(f"{share * keys.roller_diameter:.2g}") for share in _SMALLER_ROLLERS)
    for roller in (keys.roller_diameter, *(size for size in smaller if size >= 1)):
        if found := _best(replace(keys, module=None, roller_diameter=roller, **defaults)):
            if roller != keys.roller_diameter:
                steps.append(f"set {TABLE}.roller_diameter = {amount(roller)}")
            return " and ".join([*steps, f"set {TABLE}.module = {amount(found.module)}"])
    return "no standard module gives a set in these sizes: take a bearing of larger section"


def _with(way_out: str, limit: Limit) -> Limit:
    if limit.severity is Severity.ADVICE:
        return limit
    return replace(limit, otherwise=", or ".join(filter(None, (limit.otherwise, way_out))))


def _overridden(keys: Parameters) -> dict[str, Any]:
    """The defaults of the keys that the job sets, but for the module. The last declared come first."""
    optional = {field.name: field.default for field in fields(keys)[::-1] if field.default is not MISSING}
    return {
        name: usual for name, usual in optional.items() if name != "module" and getattr(keys, name) != usual
    }


def _best(keys: Parameters, widest: int = 1) -> Candidate | None:
    """A wide search through every module is slow, and a narrow one is enough to show a way out."""
    return next(iter(ranked(keys, WIDEST_SEARCH if keys.module else widest)), None)


def _described(candidate: Candidate) -> str:
    gears = candidate.gears
    teeth = "/".join(map(str, gears.teeth))
    sizing = f"module {amount(candidate.module)} at {amount(candidate.helix_angle, '°')}"
    return f"{sizing}, teeth {teeth}, {gears.planet_count} planets"
