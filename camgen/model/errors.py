"""What camgen raises on purpose. Each message names the cause and a way out."""

from camgen.model.report import Check, Report


class CamgenError(Exception):
    """Base of every refusal."""


class InputError(CamgenError):
    """The input cannot be used."""


class KeyMistake(InputError):
    """A job's key has a value that cannot be used. The job reader adds the file and the line."""

    def __init__(self, key: str, problem: str) -> None:
        super().__init__(f"{key}: {problem}")
        self.key = key
        self.problem = problem


class CannotJudge(InputError):
    """A program holds something that the reader or the simulation does not understand."""

    def __init__(self, line: int, reason: str) -> None:
        super().__init__(f"cannot judge, line {line}: {reason}")
        self.line = line


class CheckFailed(CamgenError):
    """The design or the program fails a check; `report` holds them all."""

    def __init__(self, report: Report) -> None:
        super().__init__("\n".join(f"{check.name}: {check.message}" for check in report.errors))
        self.report = report

    @staticmethod
    def of(check: Check) -> "CheckFailed":
        return CheckFailed(Report(checks=(check,)))
