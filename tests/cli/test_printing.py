"""Reports as a person reads them."""

import pytest

from camgen.cli.printing import Printer
from camgen.model.report import Check, Report, Severity


@pytest.mark.parametrize(
    ("length", "inches"),
    [
        ("25.4 mm", "1 in"),
        ("X-50.8 Y12.7 mm", "X-2 Y0.5 in"),
        ("2.54e-05 mm", "1e-06 in"),
        ("254 mm/min", "10 in/min"),
    ],
)
def test_an_inch_job_gets_inches_before_each_length(capsys, length, inches):
    Printer(inch=True).notices(Report(notices=(f"From {length}, over 4 mm².",)))
    assert capsys.readouterr().err == f"note: From {inches} [{length}], over 4 mm².\n"


def test_failed_advice_is_named_in_the_last_line(capsys):
    Printer().table(Report(checks=(Check("jam", False, 1, 0, "it jams", Severity.ADVICE),)))
    assert capsys.readouterr().out.endswith("Passes, with advice: jam\n")
