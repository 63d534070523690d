"""The sheet as an operator uses it."""

import base64
import hashlib
import io
import re

import numpy as np
import pytest
from matplotlib.image import imread

from tests.support.browser import chromium, opened, scrub, settle
from tests.support.jobs import SAMPLES, SATELLITE, run
from tests.support.programs import require_program
from tests.support.rs274 import rs274_moves

QUICK = ["cut.stepover=3", "cut.stepdown=9"]
HOSTILE = "</script><script>alert(1)</script> {{7*7}} & Сателлит"


@pytest.fixture(scope="module")
def browser():
    with chromium(require_program("chromium", "chromium")) as browser:
        yield browser


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    assert run("build", SATELLITE, "-o", folder, set=[*QUICK, f"name='{HOSTILE}'"]).exit_code == 0
    return folder


@pytest.fixture
def page(browser, built):
    with opened(browser, built / "satellite.html") as page:
        yield page


def pixels(page):
    settle(page)
    data = page.evaluate("document.getElementById('canvas').toDataURL()").partition(",")[2]
    return imread(io.BytesIO(base64.b64decode(data)))[..., :3]


def where(mask):
    """The middle, width and height of what is marked, with Y up."""
    rows, columns = np.nonzero(mask)
    return (
        np.array([columns.min() + columns.max(), -rows.min() - rows.max()]) / 2,
        np.ptp(columns),
        np.ptp(rows),
    )


def cutter(picture):
    return (picture[..., 0] - picture[..., 2] > 0.4) & (picture[..., 0] - picture[..., 1] < 0.18)


def position(page):
    return np.array([float(word) for word in re.findall(r"[XYZA](-?[\d.]+)", page.inner_text("#position"))])


def current_line(page):
    row = page.locator("#listing .current")
    return int(row.get_attribute("data-line")), row.text_content()


def test_a_name_shows_as_text_and_the_checksum_is_the_programs(page, built):
    assert page.inner_text("h1") == HOSTILE
    assert page.title().startswith(HOSTILE)
    assert page.locator("script").count() == 2
    assert page.inner_text("#checksum") == hashlib.sha256((built / "satellite.nc").read_bytes()).hexdigest()
    assert page.inner_text("#verdict") == "Passes simulation"


def test_scrubbing_moves_the_line_and_the_cutter_which_is_to_scale(page, built):
    lines = (built / "satellite.nc").read_text().splitlines()
    page.click("[data-view=top]")
    seen = []
    for share in (0.3, 0.38):
        scrub(page, share)
        number, text = current_line(page)
        assert text == lines[number - 1]
        seen.append((number, position(page)[:2], *where(cutter(pixels(page)))))
    (first, here, drawn_here, width, _), (second, there, drawn_there, *_) = seen
    assert first < second
    scale = width / 10  # the cutter's diameter
    assert np.linalg.norm(there - here) > 20
    assert (drawn_there - drawn_here) / scale == pytest.approx(there - here, rel=0.08, abs=1)


@pytest.mark.parametrize("sample", ["satellite-minimal", "barrel-cam"])
def test_each_step_ends_where_rs274_says_that_line_does(browser, tmp_path, sample):
    job = SAMPLES / f"{sample}.toml"
    run("gcode", job, "-o", tmp_path / "a.nc")
    run("preview", job, "-o", tmp_path / "a.html")
    ends = {move.line: move.end for move in rs274_moves((tmp_path / "a.nc").read_text())}
    with opened(browser, tmp_path / "a.html") as page:
        for share, button in ((0.2, "#forward"), (0.5, "#back"), (0.8, "#forward")):
            scrub(page, share)
            page.click(button)
            settle(page)
            shown = position(page)
            assert len(shown) == (4 if sample == "barrel-cam" else 3)
            assert shown == pytest.approx(ends[current_line(page)[0]][: len(shown)], abs=0.011)


def test_play_runs_to_the_end_and_stops(page):
    page.select_option("#speed", "1000")
    page.click("#play")
    page.wait_for_function("() => document.getElementById('play').textContent === 'Play'")
    done, whole = page.inner_text("#clock").split(" / ")
    assert done == whole != "0:00:00"


def test_the_view_turns_pans_and_zooms(page):
    page.click("[data-view=top]")
    scrub(page, 0.3)
    box = page.locator("canvas").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def after_drag(across, down, button):
        page.mouse.move(x, y)
        page.mouse.down(button=button)
        page.mouse.move(x + across, y + down)
        page.mouse.up(button=button)
        return where(cutter(pixels(page)))

    middle, width, _ = where(cutter(pixels(page)))
    assert after_drag(20, 10, "right")[0] - middle == pytest.approx((20, -10), abs=1.5)
    page.mouse.wheel(0, 200)
    page.wait_for_timeout(100)
    assert where(cutter(pixels(page)))[1] < 0.8 * width
    _, width, height = after_drag(0, -236, "left")  # to the front, where 22 mm of flutes show
    assert height / width == pytest.approx(2.2, rel=0.15)


def test_an_operation_is_switched_off_and_on(page):
    def blue():
        picture = pixels(page)
        return int((picture[..., 2] - picture[..., 0] > 0.25).sum())

    before = blue()
    for box in page.locator("[data-operation]").all():
        box.uncheck()
    assert blue() == 0 < before
    for box in page.locator("[data-operation]").all():
        box.check()
    assert blue() == before


def test_a_fault_is_listed_marked_and_found(browser, built, tmp_path):
    lines = (built / "satellite.nc").read_text().splitlines()
    number = next(k for k, line in enumerate(lines, 1) if k > len(lines) // 2 and line.startswith("G02"))
    lines.insert(number, "G00 X0. Y0.")
    program = tmp_path / "edited.nc"
    program.write_text("\n".join([*lines[: number + 1], "G00 Z50.", "M30", "%"]), newline="\r\n")
    result = run("preview", SATELLITE, "--program", program, "-o", tmp_path / "a.html", set=QUICK)
    assert result.exit_code == 1
    with opened(browser, tmp_path / "a.html") as page:
        assert page.inner_text("#verdict").startswith("Do not run")
        assert page.inner_text("#checksum") == hashlib.sha256(program.read_bytes()).hexdigest()
        page.locator("#faults li", has_text=f"rapid, line {number + 1}:").get_by_text(
            "Show", exact=True
        ).click()
        picture = pixels(page)
        assert current_line(page) == (number + 1, "G00 X0. Y0.")
        assert (np.abs(picture - np.array([0xC8, 0x10, 0x2E]) / 255).max(axis=2) < 0.02).sum() > 50


@pytest.mark.parametrize(("width", "media"), [(360, "screen"), (688, "print")])
def test_nothing_runs_off_a_narrow_window_or_a_sheet_of_a4(browser, built, width, media):
    with opened(browser, built / "satellite.html", width) as page:
        page.emulate_media(media=media)
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert page.is_visible("#backplot") == (media == "screen")


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_it_prints_on_few_pages(page, paper):
    assert 1 <= len(re.findall(rb"/Type /Page\b(?!s)", page.pdf(format=paper))) <= 3
