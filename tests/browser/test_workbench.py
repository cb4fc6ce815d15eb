import re

import pytest
from pages import press, save, tab
from playwright.sync_api import expect
from pypdf import PdfReader
from support import CASES, DATA, WorkbenchInProcess, case, needs_data


def rank_shown(page):
    return int(re.search(r"Rank (\d+)", page.locator("#standing").inner_text())[1])


def fill_in_church(page, mechanisms):
    for number, survey in mechanisms.items():
        card = page.locator(f"#mechanism-{number}")
        card.get_by_role("checkbox").check()
        card.get_by_label("Weight").select_option(str(survey["weight"]))
        for key in ("vulnerability", "devices"):
            field = card.locator(f".{key}")
            if isinstance(survey[key], int):
                field.get_by_role("radio").nth(survey[key]).check()
                continue
            field.locator("summary").click()
            for item, judgement in enumerate(survey[key]):
                field.get_by_role("combobox").nth(item).select_option(str(judgement))


@needs_data
def test_from_the_sicilian_towers_to_a_churchs_report_and_through_a_restart(page, tmp_path):
    with WorkbenchInProcess(tmp_path / "r.db") as bench:
        page.goto(bench.address)
        page.get_by_role("link", name="Import an inventory").click()
        page.locator(".drop input").set_input_files(
            DATA / "inventories/it_sicilia_torri_costiere.csv"
        )
        expect(page.get_by_label("Municipality")).to_have_value("Comune")
        press(page, "Import")
        expect(page.get_by_role("alert")).to_contain_text("Added 146")

        page.get_by_label("Earthquake").select_option("earthquake")
        page.locator("#map").click()
        assert 12 < float(page.get_by_label("Longitude").input_value()) < 16
        page.get_by_label("Magnitude").fill("7,5")
        press(page, "Run")
        expect(page.get_by_role("heading", level=1)).to_contain_text("Magnitude 7.5")

        page.get_by_role("searchbox").fill("marsala")
        expect(page.locator("#ranking tbody tr").first).to_contain_text("Marsala")
        page.locator("#ranking tbody a").last.click()
        page.get_by_label("Type").select_option("church")
        press(page, "Save")
        expect(page.get_by_role("status")).to_have_text("Saved")
        before = rank_shown(page)
        tab(page, "Church")
        press(page, "Start this form")
        page.get_by_role("combobox", name="Soil", exact=True).select_option("B")
        page.get_by_label("ag (g)").fill("0,25")
        fill_in_church(page, case("church")["lv1"]["church"]["mechanisms"])
        expect(page.locator(".live output")).to_have_text("0.663")
        page.get_by_label("Finished").check()
        save(page)
        assert (after := rank_shown(page)) < before

        tab(page, "Results")
        press(page, "Analyse")
        with page.expect_download() as download:
            press(page, ".pdf")
        assert "0.663" in "".join(p.extract_text() for p in PdfReader(download.value.path()).pages)
        place = page.url.partition("#")[2]

    with WorkbenchInProcess(tmp_path / "r.db") as bench:
        page.goto(f"{bench.address}#{place}")
        expect(page.locator(".verdict")).to_contain_text("Church (LV1)")
        assert rank_shown(page) == after


@pytest.fixture
def one_building(page, bench):
    name = "<img src=x onerror=alert(1)>"
    bench.add(name=name, typology="tower", file=(CASES / "tower.yaml").read_text())
    page.goto(f"{bench.address}#/building/1")
    expect(page.get_by_role("heading", level=1)).to_have_text(name)
    return bench


def test_forms_and_the_file_follow_as_one_types(page, one_building):
    tab(page, "Tower")
    expect(page.locator(".verdict")).to_contain_text("1.72")
    page.get_by_label("Thickness (m)", exact=True).first.fill("140")
    expect(page.locator(".live")).to_contain_text("If it is in cm")
    page.get_by_label("Thickness (m)", exact=True).first.fill("1,4")
    expect(page.locator(".live img")).to_be_visible()
    tab(page, "Mechanisms")
    press(page, "Start this form")
    expect(page.locator(".live")).to_contain_text("LV2 facade")
    tab(page, "Quick survey")
    page.get_by_label("Upkeep").select_option("very_bad")
    expect(page.locator(".live output")).to_have_text("0.86")
    tab(page, "File and LV3")
    page.locator(".source").fill(
        (CASES / "house.yaml").read_text().replace("[0, 7], thickness", "[0, 7], thikness")
    )
    page.get_by_role("button", name=re.compile(r"Line \d+")).click()
    assert "name: west" in page.evaluate(
        "(t => t.value.slice(t.selectionStart, t.selectionEnd))(document.activeElement)"
    )
    page.locator(".source").fill((CASES / "house.yaml").read_text())
    expect(page.locator(".live img")).to_be_visible()
    page.keyboard.press("Control+s")
    expect(page.locator(".top [role=status]")).to_have_text("Saved")


def test_a_save_from_elsewhere_is_not_overwritten_and_a_version_comes_back(page, one_building):
    one_building.call("PUT", "/buildings/1", {"version": 1, "record": {"name": "Theirs"}})
    page.get_by_label("Name").fill("Mine")
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("Nothing was overwritten")
    press(page, "Save mine over it")
    expect(page.get_by_role("heading", level=1)).to_have_text("Mine")
    tab(page, "Versions")
    page.get_by_role("button", name="Restore").first.focus()
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("Theirs")
