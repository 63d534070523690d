"""The figures and the check of the Monte Carlo."""

import math

import numpy as np

from camgen.drives.checks import amount, figure
from camgen.drives.cycloidal.accuracy.jam import enough
from camgen.drives.cycloidal.accuracy.prediction import Prediction
from camgen.drives.cycloidal.accuracy.scatter import CAUSES
from camgen.drives.cycloidal.accuracy.spread import EFFECTS, Spread
from camgen.geometry.vectors import Bools, Floats
from camgen.model.report import Check, Figure, Report, Severity

PERCENTILES = (0, 5, 50, 95, 100)


def spread_report(found: Prediction) -> Report:
    if not found.tolerances:
        return Report()
    notices = []
    if idle := [name for name in CAUSES if getattr(found.tolerances, name) and name not in found.causes]:
        notices.append(f"Measurements take the place of these tolerances: {', '.join(idle)}.")
    spread = found.spread
    if not spread:
        return Report(
            notices=(*notices, "[tolerances] leaves nothing to scatter, so no drives are simulated.")
        )
    figures = [
        Figure("drives", len(spread.needed), "", "drives simulated"),
        figure("jam_percent", spread.jam_percent, "drives that jam", "%"),
        figure("pin_jam_percent", _percent(spread.pins_jam), "drives that jam in the holes", "%"),
        figure("teeth_jam_percent", _percent(spread.teeth_jam), "drives that jam at the teeth", "%"),
        _spread("clearance_needed", spread.needed, "clearance needed", "mm"),
    ]
    if len(spread.error):
        figures += [
            _spread("error_arcsec", spread.error, "error, p-p", "arcsec"),
            _spread("backlash_min_arcsec", spread.least_backlash, "least backlash", "arcsec"),
            _spread("backlash_max_arcsec", spread.most_backlash, "greatest backlash", "arcsec"),
        ]
    for name, shares in spread.shares.items():
        label = f"share: {name.replace('_', ' ')}"
        figures.append(Figure(f"share_{name}_percent", tuple(shares.round(1).tolist()), "%", label))
    notices += [
        "A spread lists the least, 5 %, median, 95 % and greatest; error and backlash are the whole drive's, "
        f"among those that run. A share lists that of {EFFECTS[0]}, {EFFECTS[1]} and {EFFECTS[2]}.",
        *_leaders(spread),
    ]
    check = _jam_share(spread, found.tolerances.allowed_jam_percent, found.clearance)
    return Report(tuple(figures), (check,), tuple(notices))


def _percent(drives: Bools) -> float:
    return 100 * float(drives.mean())


def _spread(name: str, values: Floats, label: str, unit: str) -> Figure:
    found = np.percentile(values, PERCENTILES).round(6 if unit == "mm" else 2) + 0.0
    return Figure(f"spread_{name}", tuple(found.tolist()), unit, f"spread: {label}")


def _leader(spread: Spread, effect: int) -> tuple[str, float]:
    name = max(spread.shares, key=lambda name: spread.shares[name][effect])
    return f"tolerances.{name}", float(spread.shares[name][effect])


def _leaders(spread: Spread) -> list[str]:
    leaders = {effect: _leader(spread, place) for place, effect in enumerate(EFFECTS)}
    listed = [f"to {effect}, {key} ({share:.0f} %)" for effect, (key, share) in leaders.items() if share]
    return [f"What matters most: {'; '.join(listed)}."] if listed else []


def _jam_share(spread: Spread, allowed: float | None, clearance: float) -> Check:
    share, limit, drives = round(spread.jam_percent, 6), allowed or 0.0, len(spread.needed)
    message = f"{amount(round(share, 4), '%')} of {drives:,} drives jam"
    if allowed is not None:
        message += f", and tolerances.allowed_jam_percent is {amount(allowed, '%')}"
    if share > limit:
        ways_out = []
        # Those that jam at the teeth use up some of the allowance, unless they are too many to stay.
        spare = math.floor(round(limit * drives / 100, 6))
        if spread.teeth_jam.sum() > spare:
            ways_out.append("give the teeth more cycloidal.equidistant_shift")
            spare, needs = 0, np.sort(spread.needed)
        else:
            spare, needs = spare - int(spread.teeth_jam.sum()), np.sort(spread.needed[~spread.teeth_jam])
        if (wanted := enough(float(needs[-1 - spare]))) > clearance:
            ways_out.append(f"give the holes a radial clearance of {amount(wanted)}")
        key, blame = _leader(spread, EFFECTS.index("jamming"))
        message += f"; {' and '.join(ways_out)}" + (f", or tighten {key}" if blame else "")
    severity = Severity.ADVICE if allowed is None else Severity.ERROR
    return Check("jam_percent", share <= limit, share, limit, message, severity)
