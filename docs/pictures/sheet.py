"""The backplot of a set-up sheet, part of the way through its program."""

import shutil
from importlib.util import find_spec

import camgen
from docs.pictures.samples import SAMPLES, MissingTool, written

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
SHARE_PLAYED = 0.9


def png() -> bytes:
    executable = next(filter(None, map(shutil.which, BROWSERS)), None)
    if not executable or not find_spec("playwright"):
        raise MissingTool("it needs chromium on the PATH, and the playwright package.")
    from tests.support.browser import chromium, opened, scrub

    job = camgen.load_job(SAMPLES / "satellite-pair.toml")
    with (
        written(camgen.write_sheet, job, "sheet.html") as path,
        chromium(executable) as browser,
        opened(browser, path) as page,
    ):
        section = page.locator("#backplot")
        section.evaluate("(section) => { section.style.padding = '1px 16px'; }")
        scrub(page, SHARE_PLAYED)
        return bytes(section.screenshot())
