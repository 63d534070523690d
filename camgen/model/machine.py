"""A machine's limits, as a file in posts/machines/ gives them."""

from dataclasses import dataclass

from camgen.model.keys import key, length


@dataclass(frozen=True, kw_only=True)
class Machine:
    format: int = key("Version of the file format.", 1, least=1, most=1)
    name: str = key("Shown in the program's header.")
    travel_x: float = length("Travel of X.")
    travel_y: float = length("Travel of Y.")
    travel_z: float = length("Travel of Z.")
    max_rpm: float = key("Top spindle speed.", unit="rpm", least=1)
    max_feed: float = key("Top cutting feed.", unit="mm/min", least=1)
    rapid_feed: float = key("Rapid rate of each linear axis.", unit="mm/min", least=1)
    tool_change_seconds: float = key("Time for one tool change.", 10.0, unit="s", least=0)
    rotary_speed: float = key("Top speed of the A axis.", 7800.0, unit="°/min", least=1)
    memory_bytes: int | None = key(
        "The largest program that the control holds. Default: no limit.", None, least=1
    )

    @property
    def way_home(self) -> float:
        """A guess at the Z move to or from home, which no program states. It serves only to estimate time."""
        return self.travel_z / 2
