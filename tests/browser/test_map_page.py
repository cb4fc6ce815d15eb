import numpy as np
import polars as pl
import pytest
from playwright.sync_api import expect
from support import CASES

import tierod

HOSTILE = "</script><script>alert(1)</script><img src=x onerror=alert(2)>"


@pytest.fixture
def show(page, tmp_path):
    def show(inventory, **options):
        tierod.scenario(inventory, **options).save(tmp_path / "page.html")
        page.goto((tmp_path / "page.html").as_uri())
        return page.locator("#ranking tbody tr")

    return show


def point_at(page, lon, lat):
    spot = page.evaluate("([lon, lat]) => map.map.latLngToContainerPoint([lat, lon])", [lon, lat])
    return {"x": spot["x"], "y": spot["y"]}


def test_the_ranking_sorts_searches_and_shows_a_building(page, show):
    rows = show(CASES / "inventory.csv", intensity=8)
    expect(rows.first).to_contain_text("Hill-top church")

    page.locator("#ranking").get_by_role("button", name="Building").click()
    expect(rows.first).to_contain_text("Civic tower")
    page.locator("#ranking").get_by_role("button", name="Building").click()
    expect(rows.first).to_contain_text("Town hall")

    page.locator("#ranking input").fill("PÀRISH")
    expect(rows).to_have_count(1)
    rows.first.click()
    expect(page.locator("#detail h2")).to_have_text("Parish church")
    # P0, P3 and P5 of the worked inventory are 0.0136, 0.3436 and 0.0637.
    expect(page.locator(".histogram div")).to_contain_text(["1%D0", "34%D3", "6%D5"])


def test_a_click_on_the_map_picks_that_building(page, show):
    show(CASES / "inventory.csv", intensity=8)
    page.locator("#map").click(position=point_at(page, 13.480, 42.327))
    expect(page.locator("#detail h2")).to_have_text("Rubble house")
    expect(page.locator("#ranking tr[aria-current=true]")).to_contain_text("Rubble house")


def test_names_that_look_like_code_stay_text(page, show):
    rows = {
        "name": [HOSTILE, "=1+1", HOSTILE],
        "tipo": ["Chiesa", "Torre", HOSTILE],
        HOSTILE: [HOSTILE] * 3,
    }
    listed = show(rows | {"lon": [13, 13.1, 13.2], "lat": [42] * 3}, intensity=8, by=HOSTILE)
    expect(listed).to_contain_text([HOSTILE, "=1+1"])
    expect(page.locator("#totals")).to_contain_text(HOSTILE)
    expect(page.locator("#unassessed")).to_contain_text("unknown type: </script>")
    page.locator("#map").hover(position=point_at(page, 13, 42))
    expect(page.locator(".leaflet-tooltip")).to_contain_text(HOSTILE)
    expect(page.locator("img[src=x]")).to_have_count(0)


def test_an_inventory_without_coordinates_still_has_its_ranking(page, show):
    expect(show([{"tipo": "Torre"}], intensity=8)).to_have_count(1)
    expect(page.locator(".map-pane")).to_contain_text("no map")


@pytest.mark.parametrize(("size", "listed"), [(50_000, "50,000"), (50_001, "5,000")])
def test_a_large_inventory_is_paged_and_then_aggregated(page, show, size, listed):
    lon, lat = np.random.default_rng(0).normal((13.4, 42.3), 0.3, (size, 2)).T
    inventory = pl.DataFrame({"lon": lon, "lat": lat}).with_columns(typology=pl.lit("M3"))
    expect(show(inventory, earthquake=(6.3, 13.4, 42.3))).to_have_count(100)
    expect(page.locator("#ranking .toolbar")).to_contain_text(f"of {listed}")
    counted = page.evaluate("data.cells && data.cells.count.reduce((a, b) => a + b)")
    assert counted == (size if size > 50_000 else None)
