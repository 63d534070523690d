"""Words the outcome of a synthesis: the runners-up of one that works, the ways out of one that does not."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

from camgen.drives.checks import Limit, amount, judged
from camgen.drives.gear_bearing.gear_set import GearSet
from camgen.drives.gear_bearing.limits import limits
from camgen.drives.gear_bearing.parameters import TABLE, Parameters
from camgen.drives.gear_bearing.synthesis import Candidate, ranked
from camgen.model.report import Figure, Report, Severity

RUNNERS_UP = 4
_SIZING = ("module", "helix_angle")
_SMALLER_ROLLERS = (0.9, 0.8, 0.7, 0.6, 0.5, 0.35, 0.2)  # shares of the job's


def checked(candidate: Candidate) -> Report:
    gears = candidate.gears
    way_out = another_way(gears.keys) if candidate.errors else ""

    def limits_of(keys: Parameters) -> list[Limit]:
        return [_with(way_out, limit) for limit in limits(GearSet(keys, gears.rack, gears.teeth))]

    return judged(TABLE, gears.keys, limits_of)


def choice_report(candidates: Sequence[Candidate]) -> Report:
    best, *others = candidates[: RUNNERS_UP + 1]
    keys = best.gears.keys
    open_keys = " and ".join(f"{TABLE}.{name}" for name in _SIZING if not getattr(keys, name))
    if not open_keys or best.errors:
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
    """The least change that has been seen to give a set: a module if one does, or else other keys."""
    ways = [f"leave out {TABLE}.{name}" for name in _fixed(keys) if _best(_changed(keys, **{name: None}))][:1]
    if keys.module and (found := _best(replace(keys, module=None))):
        ways.append(f"set {TABLE}.module = {amount(found.module)} (now {amount(keys.module)})")
    if ways:
        return ", or ".join(ways)
    free = _changed(keys, module=None, **dict.fromkeys(_fixed(keys)))
    dropped = "".join(f"leave out {TABLE}.{name}, " for name in _fixed(keys))
    if found := _best(free):
        return f"{dropped}set {TABLE}.module = {amount(found.module)}"
    for share in _SMALLER_ROLLERS:
        roller = float(f"{share * keys.roller_diameter:.2g}")
        if roller >= 1 and (found := _best(replace(free, roller_diameter=roller))):
            module = f"{TABLE}.module = {amount(found.module)}"
            return f"{dropped}set {TABLE}.roller_diameter = {amount(roller)} and {module}"
    return "no standard module gives a set in these sizes: take a bearing of larger section"


def _with(way_out: str, limit: Limit) -> Limit:
    if limit.severity is Severity.ADVICE:
        return limit
    return replace(limit, otherwise=", or ".join(filter(None, (limit.otherwise, way_out))))


def _fixed(keys: Parameters) -> list[str]:
    """The keys that the job gives and that could be left to calculation."""
    optional = (field.name for field in fields(keys) if field.default is None)
    return [name for name in optional if name not in _SIZING and getattr(keys, name) is not None]


def _changed(keys: Parameters, **changes: Any) -> Parameters:
    return replace(keys, **changes)


def _best(keys: Parameters) -> Candidate | None:
    return next((each for each in ranked(keys) if not each.errors), None)


def _described(candidate: Candidate) -> str:
    gears = candidate.gears
    teeth = "/".join(map(str, gears.teeth))
    sizing = f"module {amount(candidate.module)} at {amount(candidate.helix_angle, '°')}"
    return f"{sizing}, teeth {teeth}, {gears.planet_count} planets"
