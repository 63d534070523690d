import json
import tomllib

import pytest
from jsonschema import Draft7Validator

from camgen.job.schema import schema_text
from tests.support.jobs import ROOT, SAMPLES, SATELLITE


@pytest.fixture(scope="module")
def validator():
    schema = json.loads(schema_text())
    Draft7Validator.check_schema(schema)
    return Draft7Validator(schema)


def test_the_published_schema_is_in_step_with_the_keys():
    published = (ROOT / "docs" / "job.schema.json").read_text(encoding="utf-8")
    in_step = json.loads(published) == json.loads(schema_text())
    assert in_step, "renew it: python -m camgen.job.schema docs/job.schema.json"


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_an_editor_finds_no_fault_in_a_sample(validator, sample):
    assert [error.message for error in validator.iter_errors(tomllib.loads(sample.read_text("utf-8")))] == []


@pytest.mark.parametrize(
    ("good", "bad"),
    [
        ("stepover", "step_over"),
        ("teeth = 11", "teeth = 1000000000"),
        ("teeth = 11", ""),
        ('= "steel"', '= "wood"'),
        ("thickness = 8", 'thickness = "8 mm"'),
        ("[stock]", '[drawing]\nfile = "a.dxf"\nthickness = 8\n[stock]'),
    ],
)
def test_an_editor_marks_a_mistake(validator, good, bad):
    assert not validator.is_valid(tomllib.loads(SATELLITE.read_text("utf-8").replace(good, bad)))
