"""A loaded job, and the route that each of its pieces takes."""

from dataclasses import dataclass, replace
from functools import cached_property

from camgen.job.reader import JobFile
from camgen.model.design import Design, Part
from camgen.model.errors import KeyMistake
from camgen.model.part import FlatPart
from camgen.model.report import Progress, Report
from camgen.routes.route import AnyRoute, passed


@dataclass(frozen=True)
class Job:
    """What `load_job` returns and the other calls take. Its members are not part of the API."""

    file: JobFile
    progress: Progress

    @cached_property
    def design(self) -> Design:
        self.progress("Designing", None)
        return self.file.design()

    @cached_property
    def study(self) -> Report:
        """The design's slower figures and checks."""
        self.progress("Checking the design", None)
        return self.design.study() if self.design.study and self.design.pieces else Report()

    @cached_property
    def routes(self) -> tuple[AnyRoute, ...]:
        """The piece that the job picks, or else all of them. Fails where the design does."""
        passed(self.design.report)
        count, piece = len(self.design.pieces), self.file.keys.piece
        if not count:
            raise KeyMistake("drawing.thickness", "a drawing gives none. Add --set drawing.thickness=8, say.")
        if piece and piece > count:
            pieces = "one piece" if count == 1 else f"{count} pieces"
            raise KeyMistake("piece", f"{piece} must be at most {count}: this part has {pieces}.")
        return tuple(self._route(index) for index in ([piece - 1] if piece else range(count)))

    @cached_property
    def route(self) -> AnyRoute:
        """For the commands that make one file."""
        first = self.routes[0]
        if len(self.routes) == 1:
            return first
        notice = f"This is the first of {len(self.routes)} pieces. Set piece = 2 for the next."
        return self._route(0, Report(notices=(notice,)))

    def stem(self, route: AnyRoute) -> str:
        """What `build` calls a piece's files. Never the user's own text, which may hold anything."""
        return self.file.keys.part + (f"-{route.index + 1}" if len(self.design.pieces) > 1 else "")

    def _route(self, index: int, remark: Report | None = None) -> AnyRoute:
        report = (remark or Report()) + self.design.report
        part = self._named(index)
        if isinstance(part, FlatPart):
            from camgen.routes.flat import FlatRoute

            return FlatRoute(self.file, report, part, index, self.progress)
        from camgen.routes.turned import TurnedRoute, UnmilledRoute

        return (UnmilledRoute if part.not_milled else TurnedRoute)(
            self.file, report, part, index, self.progress
        )

    def _named(self, index: int) -> Part:
        part, name, count = self.design.pieces[index], self.file.keys.name, len(self.design.pieces)
        if not name:
            return part
        return replace(part, name=name if count == 1 else f"{name}, piece {index + 1} of {count}")
