"""The manual's examples run, and its links lead somewhere."""

import inspect
import re
import shlex
import shutil
import sys
import types

import pytest

import camgen
from camgen.job.mechanisms import MECHANISMS
from tests.support.jobs import MINIMAL, ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
COMMAND = re.compile(
    r"^(?: {4})?camgen ((?:new|check|build|gcode|dxf|mesh|preview|verify|accuracy)\b.*)$", re.M
)


def text(page):
    return page.read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text(page), re.M | re.S)


def jobs(page):
    return [block for block in blocks(page, "toml") if re.search(r"^part =", block, re.M)]


def pages(having):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if having(page)], ids=lambda page: page.name
    )


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for drawing in (ROOT / "samples").glob("*.dxf"):
        shutil.copy(drawing, tmp_path)


@pages(lambda page: COMMAND.search(text(page)))
def test_the_commands_run_in_their_order(page, tmp_path):
    shutil.copy(MINIMAL, "job.toml")
    for line in COMMAND.findall(text(page)):
        words = shlex.split(line, comments=True)
        if words[0] == "new" and len(words) > 2:
            (tmp_path / words[2]).unlink(missing_ok=True)
        result = run(*words)
        assert result.exit_code == 0, f"camgen {line}\n{result.output}"


@pages(jobs)
def test_the_jobs_pass_their_checks(page, tmp_path):
    for job in jobs(page):
        (tmp_path / "job.toml").write_text(job, encoding="utf-8")
        assert camgen.check_job(camgen.load_job("job.toml")).errors == ()


@pages(lambda page: True)
def test_links_lead_to_files_and_headings(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", text(page)):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", text(file), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings], target


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in text(PAGES[0])] == []


def test_the_api_example_writes_two_programs_and_refuses_one(tmp_path, capsys):
    exec(blocks(ROOT / "docs/api.md", "python")[0], {})
    assert sorted(path.name for path in tmp_path.glob("*.nc")) == ["satellite-2.0.nc", "satellite-2.5.nc"]
    assert "5.0 refused: the shortening is 1.2" in capsys.readouterr().out


@pytest.mark.parametrize("name", camgen.__all__)
def test_the_api_page_has_each_name_and_signature(name):
    member = getattr(camgen, name)
    if inspect.isfunction(member):
        bare = [p.replace(annotation=p.empty) for p in inspect.signature(member).parameters.values()]
        name += str(inspect.Signature(bare))
    assert f"`{name}`" in text(ROOT / "docs/api.md")


def test_the_example_mechanism_gives_a_verified_program(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "spacer", module := types.ModuleType("spacer"))
    exec(blocks(ROOT / "docs/architecture.md", "python")[0], vars(module))
    monkeypatch.setitem(MECHANISMS, "spacer", "spacer")
    job = 'part = "spacer"\n[spacer]\ndiameter = 60\nbore_diameter = 20\nthickness = 6\n'
    (tmp_path / "job.toml").write_text(job)
    report = camgen.write_gcode(camgen.load_job("job.toml"), "spacer.nc")
    assert report.values["max_gouge"] <= 0.002
    assert "(PART: SPACER)" in (tmp_path / "spacer.nc").read_text()
