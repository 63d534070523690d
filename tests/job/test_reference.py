"""The manual's pages that must say what the code does."""

import json
import re
from pkgutil import resolve_name

import pytest

from camgen.job.reference import reference_text
from camgen.job.schema import schema_text
from tests.support.jobs import ROOT

DOCS = ROOT / "docs"


def rows():
    """Each row's cells after the first, by its dotted key."""
    found = {}
    for page in reference_text().split("\n## ")[1:]:
        table = page.partition("\n")[0].strip("[]").replace("Top level", "")
        for name, cells in re.findall(r"^\| `(\w+)` \|(.*)\|$", page, re.MULTILINE):
            found[f"{table}.{name}".removeprefix(".")] = [
                cell.strip() for cell in re.split(r"(?<!\\)\|", cells)
            ]
    return found


def schema_keys(schema, prefix=""):
    for name, inner in schema.get("properties", {}).items():
        if inner.get("type") != "object":
            yield prefix + name
        yield from schema_keys(inner, f"{prefix}{name}.")
        yield from schema_keys(inner.get("additionalProperties") or {}, f"{prefix}{name}.NAME.")


def test_the_published_reference_is_in_step_with_the_keys():
    in_step = (DOCS / "job-reference.md").read_text(encoding="utf-8") == reference_text()
    assert in_step, "renew it: python -m camgen.job.reference docs/job-reference.md"


def test_every_key_of_the_schema_has_a_row_that_says_what_it_means():
    keys = {key.replace("satellite_3", "satellite_2") for key in schema_keys(json.loads(schema_text()))}
    listed = rows()
    assert keys <= set(listed)
    assert [
        key for key, cells in listed.items() if len(cells[-1].split()) < 2 or cells[-1].startswith("Of ")
    ] == []


def test_a_row_gives_type_unit_default_and_bounds():
    listed = rows()
    assert listed["cycloidal.teeth"][:4] == ["whole number", "", "**required**", "2 to 1,000"]
    assert listed["cut.breakthrough"][:4] == ["number", "mm", "`0.5`", "0 to 50"]
    assert listed["cut.direction"][:3] == ['`"climb"`, `"conventional"`', "", '`"climb"`']
    assert listed["tools.NAME.shank_diameter"][2] == "the cutting diameter"


def test_the_references_links_lead_somewhere():
    text = reference_text()
    anchors = {
        "#" + re.sub(r"\W", "", heading.lower()) for heading in re.findall("^## (.*)", text, re.MULTILINE)
    }
    for target in re.findall(r"\]\((?!http)(.*?)\)", text):
        assert target in anchors or (DOCS / target).exists(), target


@pytest.mark.parametrize(
    ("row", "constant"),
    [
        ("Teeth of a gear", "drives.gear_bearing.parameters:MOST_TEETH"),
        ("Periods of a spherical", "drives.spherical.parameters:MOST_PERIODS"),
        ("Periods of a rolling", "drives.rolling.parameters:MOST_PERIODS"),
        ("Any length", "model.keys:LONGEST"),
        ("Characters in a job", "job.document:MOST_CHARACTERS"),
        ("Characters in a job", "job.document:LONGEST_LINE"),
        ("Parts of a dotted key", "job.document:DEEPEST_KEY"),
        ("Items in a list", "job.tables:LONGEST_LIST"),
        ("Tools", "job.tables:MOST_NAMED"),
        ("Passes at one level", "planning.effort:MOST_PASSES"),
        ("Blocks, as estimated", "planning.effort:MOST_BLOCKS"),
        ("Adaptive passes", "planning.roughing.adaptive.discs:MOST_DISCS"),
        ("Passes over one surface", "planning.grooves.passes:MOST_PASSES"),
        ("Passes × flanks", "planning.grooves.checks:MOST_FLANKS"),
        ("Roughing passes of a gear", "planning.teeth.checks:MOST_ROUGHING_PASSES"),
        ("Size of a drawing", "job.drawing.limits:MEGABYTES"),
        ("Size of a drawing", "job.drawing.limits:MOST_LINES"),
        ("Entities", "job.drawing.limits:MOST_ENTITIES"),
        ("Points", "job.drawing.limits:MOST_POINTS"),
        ("Circles", "job.drawing.limits:MOST_LOOPS"),
        ("Blocks inside", "job.drawing.limits:DEEPEST_NESTING"),
        ("Degree", "job.drawing.limits:HIGHEST_DEGREE"),
        ("Loops", "job.drawing.limits:MOST_LOOPS"),
        ("Chords", "job.drawing.limits:MOST_CHORDS"),
        ("Pairs", "job.drawing.limits:MOST_NEIGHBOURS"),
        ("Distance from the origin", "job.drawing.keys:FURTHEST"),
        ("Size of a program", "job.text:PROGRAM_MEGABYTES"),
        ("Lines, and blocks", "gcode.flow:MOST_BLOCKS"),
        ("Moves", "gcode.cycles:MOST_MOVES"),
        ("Calls inside", "gcode.flow:DEEPEST_CALL"),
    ],
)
def test_the_page_of_limits_gives_the_codes_figure(row, constant):
    lines = (DOCS / "limits.md").read_text(encoding="utf-8").splitlines()
    (line,) = (line for line in lines if line.startswith(f"| {row}"))
    assert f"{resolve_name(f'camgen.{constant}'):,.0f}" in re.findall(r"\d(?:,?\d)*", line.split("|")[2])
