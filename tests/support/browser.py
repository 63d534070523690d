"""Set-up sheets in a real, headless Chromium."""

from contextlib import contextmanager

from playwright.sync_api import sync_playwright


@contextmanager
def chromium(executable):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable)


@contextmanager
def opened(browser, path, width=1280):
    """The page, drawn. Whatever it logs, throws or asks the network for fails the test."""
    page, noise = browser.new_page(viewport={"width": width, "height": 900}), []
    page.on("console", lambda message: noise.append(message.text))
    page.on("pageerror", noise.append)
    page.on("dialog", noise.append)
    page.on("request", lambda request: request.url == path.as_uri() or noise.append(request.url))
    page.goto(path.as_uri())
    settle(page)
    yield page
    page.close()
    assert noise == []


def settle(page):
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    page.wait_for_selector("canvas[aria-busy=false]")


def scrub(page, share):
    page.locator("#scrub").evaluate(
        "(bar, share) => { bar.value = bar.max * share; bar.dispatchEvent(new Event('input')); }", share
    )
    settle(page)
