"""Running camgen as a user does."""

import json
from pathlib import Path

from click.testing import CliRunner

from camgen.cli.commands import main

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "samples"
SATELLITE = SAMPLES / "satellite.toml"
MINIMAL = SAMPLES / "satellite-minimal.toml"


def overrides(settings):
    return [word for setting in settings for word in ("--set", setting)]


def run(*arguments, set=()):
    """The command's result. An exception, which a user would see as a traceback, fails the test."""
    words = [str(word) for word in arguments] + overrides(set)
    return CliRunner().invoke(main, words, catch_exceptions=False)


def run_json(*arguments, set=()):
    result = run(*arguments, "--json", set=set)
    return result.exit_code, json.loads(result.stdout)


def failed(report):
    return {check["name"] for check in report["checks"] if not check["ok"] and check["severity"] == "error"}
