import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

_NAMES = ("chromium", "chromium-browser", "google-chrome", "msedge")
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def browser():
    path = os.environ.get("TIEROD_BROWSER") or next(filter(None, map(shutil.which, _NAMES)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium; set TIEROD_BROWSER")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=_QUIET)


@pytest.fixture
def page(browser):
    """A page on which any script error, dialog or use of the network fails the test."""
    page = browser.new_context(viewport={"width": 1400, "height": 900}).new_page()
    page.context.set_default_timeout(90_000)
    faults = []

    def refuse(route):
        faults.append(route.request.url)
        route.abort()

    page.on("pageerror", faults.append)
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.route(
        lambda url: not url.startswith(("file:", "data:", "blob:", "http://127.0.0.1:")), refuse
    )
    yield page
    page.context.close()
    assert faults == []
