"""What a drive makes of its parameters."""

from collections.abc import Callable
from dataclasses import dataclass

from camgen.geometry.profile import Profile
from camgen.geometry.vectors import Floats
from camgen.model.part import FlatPart
from camgen.model.report import Report
from camgen.model.sketch import Sketch
from camgen.model.turned import TurnedPart

Part = FlatPart | TurnedPart


@dataclass(frozen=True)
class Member:
    """One body of an assembly, seen along the axis and already in its place."""

    name: str  # members of one name share a colour, a legend entry and a layer
    outline: Profile
    holes: tuple[Profile, ...] = ()


@dataclass(frozen=True, eq=False)
class Series:
    label: str
    x: Floats
    y: Floats  # NaN leaves a gap
    bars: bool = False  # a histogram: `x` holds the bins' edges, one more than `y`
    dashed: bool = False  # a limit or an estimate, beside the curves that matter


@dataclass(frozen=True)
class Chart:
    """Curves for an exporter to draw or list, which say nothing of the mechanism."""

    title: str
    x_label: str  # with its unit: "input angle, °"
    y_label: str
    series: tuple[Series, ...]
    y_range: tuple[float, float] | None = None  # what to show of curves that run off without bound
    names: tuple[str, ...] = ()  # makes a bar chart: each series has a `y` for each name


@dataclass(frozen=True)
class Design:
    report: Report  # quick figures and checks; every command runs them
    pieces: tuple[Part, ...] = ()  # empty where the checks leave no shape to make
    study: Callable[[], Report] | None = None  # slower figures and checks, for `check` and `build`
    assembly: Callable[[], tuple[Member, ...]] | None = None  # lowest member first
    charts: Callable[[], tuple[Chart, ...]] | None = None
    sketch: Callable[[], Sketch] | None = None  # a drawing as it was read, to show where no piece is made
