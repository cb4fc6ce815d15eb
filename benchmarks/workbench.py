"""A register of 200,000 monuments in a real browser: python benchmarks/workbench.py

It uses only what the first release had, so PYTHONPATH can point it at that as a baseline.
"""

import shutil
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl
from harness import print_machine
from inputs import sites
from playwright.sync_api import expect, sync_playwright

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support import Workbench

ROWS = 200_000


@contextmanager
def timed(what):
    start = time.perf_counter()
    yield
    print(f"{what:34}{time.perf_counter() - start:6.2f} s")


def monuments():
    row = pl.int_range(ROWS)
    kinds = pl.lit(pl.Series(["church", "palace", "tower", "castle"])).gather(row % 4)
    return sites(ROWS).select(
        "lon",
        "lat",
        id=row,
        name=pl.format("Monument {}", row),
        comune=pl.format("Town {}", row % 8000),
        type=kinds,
    )


def browse(page, address):
    with timed("Open, just after the start"):
        page.goto(address)
        page.wait_for_selector("#map[data-marks]")
    with timed("Open again"):
        page.reload()
        page.wait_for_selector("#map[data-marks]")
    with timed("Pan"):
        page.evaluate("delete document.getElementById('map').dataset.marks")
        page.locator("#map").press("ArrowRight")
        page.wait_for_selector("#map[data-marks]")
    with timed("Filter by name"):
        page.get_by_role("searchbox").fill("monument 199999")
        expect(page.locator("#ranking tbody tr")).to_have_count(1)
    page.locator("#ranking tbody a").click()
    page.get_by_label("Type").select_option("church")
    with timed("Save, and see the new rank"):
        page.get_by_role("button", name="Save").click()
        page.wait_for_selector("[role=status]:text-is('Saved')")


if __name__ == "__main__":
    print_machine()
    with TemporaryDirectory() as folder:
        with Workbench(Path(folder, "r.db")) as bench:
            bench.call("PUT", "/scenario", {"intensity": "8"})
            with timed(f"Import {ROWS:,} rows"):
                bench.bring_in(monuments().write_csv())
        with timed("Start, with the day's backup"):
            bench = Workbench(Path(folder, "r.db"))
        with bench, sync_playwright() as playwright:
            browser = playwright.chromium.launch(
                executable_path=shutil.which("chromium"),
                args=["--disable-background-networking", "--disable-component-update"],
            )
            browse(browser.new_page(), bench.address)
