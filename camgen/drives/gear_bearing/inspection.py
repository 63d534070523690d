"""Sizes for the inspector: the span over teeth, and the size over or between balls. Backlash is in them."""

import math

from camgen.drives.checks import amount, figure
from camgen.drives.gear_bearing.gear_set import GearSet
from camgen.drives.gear_bearing.gears import Gear
from camgen.drives.gear_bearing.parameters import TABLE
from camgen.drives.sizes import rounded_up
from camgen.geometry.involute import inverse_involute, leg
from camgen.geometry.involute_teeth import ToothForm
from camgen.model.inspection import Size
from camgen.model.report import Check, Figure, Report, Severity

BALL_STEPS = 20  # default balls come in steps of about this many to a module


def inspection(gears: GearSet, gear: Gear, form: ToothForm) -> Report:
    balls = _balls(gear, form, gears.keys.measuring_ball_diameter)
    return balls if form.internal else _span(gear, form, (gears.keys.width - gears.centre_gap) / 2) + balls


def shop_sizes(name: str, report: Report) -> tuple[Size, ...]:
    """An outer gear's, from what `inspection` reported."""
    values = {each.name.removeprefix(f"{name}_"): each.value for each in report.figures}
    span, teeth, over, ball = map(values.get, ("span", "span_teeth", "over_balls", "ball_diameter"))
    sizes = []
    if isinstance(span, float):
        sizes.append(Size(f"Span over {teeth} teeth", span, "Disc micrometer, on each helix."))
    if isinstance(over, float) and isinstance(ball, float | int):
        how = "Micrometer over two Ø{} balls in one plane, in gaps as nearly opposite as they go."
        sizes.append(Size("Over balls", over, how, (ball,)))
    return tuple(sizes)


def _span(gear: Gear, form: ToothForm, helix_width: float) -> Report:
    """Over the count of teeth that puts the anvils nearest mid-flank, and both on one helix."""

    def span(teeth: int) -> float:
        return form.base_radius * (teeth * form.pitch - 2 * form.base_gap) * form.base_cosine

    def roll(teeth: int) -> float:
        return span(teeth) * form.base_cosine / 2

    on_flank = [teeth for teeth in range(1, form.count) if _on_flank(form, roll(teeth))]
    fitting = [
        teeth for teeth in on_flank if span(teeth) * math.sin(gear.rack.base_helix_angle) < helix_width
    ]
    if not fitting:
        return Report(
            notices=(f"One helix of the {gear.name} is too narrow for a span: measure over balls.",)
        )
    teeth = min(fitting, key=lambda teeth: abs(roll(teeth) - _middle_roll(gear, form)))
    return Report(
        (
            Figure(f"{gear.name}_span_teeth", teeth, "", f"teeth in the {gear.name}'s span"),
            figure(f"{gear.name}_span", span(teeth), f"{gear.name}'s span"),
        )
    )


def _balls(gear: Gear, form: ToothForm, given: float | None) -> Report:
    """Two balls in one transverse plane, in gaps as nearly opposite as the count allows."""
    usual = _usual_ball(gear, form)
    ball, name, word = given or usual, gear.name, "between" if form.internal else "over"
    angle = inverse_involute(form.sense * (ball / (2 * form.base_radius * form.base_cosine) - form.base_gap))
    touches = form.base_radius * math.tan(angle) - form.sense * ball / 2 * form.base_cosine
    centre = form.base_radius / math.cos(angle)
    above_root = form.sense * (centre - form.root_radius) >= ball / 2
    proud = form.sense * (centre - form.tip_radius) + ball / 2 > 0
    if not (_on_flank(form, touches) and above_root and proud):
        message = (
            f"a ball of {amount(ball)} does not rest on the {name}'s flanks and stand above its tips; "
            f"set {TABLE}.measuring_ball_diameter near {amount(usual)}"
        )
        return Report(checks=(Check(f"{name}_ball", False, ball, usual, message, Severity.ADVICE),))
    size = 2 * centre * math.cos(form.count % 2 * form.pitch / 4) + form.sense * ball
    return Report(
        (
            figure(f"{name}_ball_diameter", ball, f"{name}'s measuring balls"),
            figure(f"{name}_{word}_balls", size, f"{name}'s size {word} balls"),
        )
    )


def _usual_ball(gear: Gear, form: ToothForm) -> float:
    """Rounded up from the one that touches mid-flank."""
    unwound = _middle_roll(gear, form) / form.base_radius
    cos, lean = form.base_cosine, form.sense * form.base_cosine**2
    half = form.base_gap + form.sense * (unwound - math.atan(unwound))  # the ball's radius, as an angle
    for _ in range(30):
        centre = unwound + lean * half
        half = form.base_gap + form.sense * (centre - math.atan(centre))
    step = 10.0 ** round(math.log10(gear.rack.module / BALL_STEPS))
    return rounded_up(2 * half * form.base_radius * cos, step)


def _middle_roll(gear: Gear, form: ToothForm) -> float:
    return leg(gear.pitch_radius + gear.shift * gear.rack.module, form.base_radius)


def _on_flank(form: ToothForm, roll: float) -> bool:
    return (roll - form.fillet.form_roll) * (form.tip_roll - roll) > 0
