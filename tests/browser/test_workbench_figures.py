"""What the page and the report say of drafts, examples, ranks and inspections."""

import shutil

from pages import press, report_pages, save, tab
from playwright.sync_api import expect
from support import CASES, WorkbenchInProcess

CHURCH = (CASES / "church.yaml").read_text()
SITE = "name: Real\nsite: {ag: 0.2, soil: B}\n"


def test_an_item_judged_in_italian_is_the_same_item_in_english(page, bench):
    bench.add(name="Pieve", typology="church")
    page.goto(f"{bench.address}&lang=it#/building/1/church")
    page.locator(".centred button").click()
    card = page.locator("#mechanism-1")
    card.get_by_role("checkbox").check()
    card.locator(".vulnerability summary").click()
    card.get_by_label("spinte").select_option("2")
    expect(page.locator(".live output")).to_have_text("0,833")
    page.get_by_role("link", name="English").click()
    expect(card.get_by_label("thrusts")).to_have_value("2")
    card.locator(".vulnerability summary").click()
    card.get_by_label("thrusts").select_option("1")
    expect(page.locator(".live output")).to_have_text("0.667")


def test_a_migrated_register_shows_where_two_entries_were_one_item(page, tmp_path):
    with WorkbenchInProcess(shutil.copyfile(CASES / "register_1.db", tmp_path / "r.db")) as bench:
        page.goto(bench.address)
        press(page, "Show")
        expect(page.locator("#ranking tbody tr")).to_have_count(1)
        page.get_by_role("link", name="San Rocco").click()
        expect(page.locator(".doubled")).to_contain_text("spinte: 2; thrusts: 2")
        press(page, "I have reviewed them")
        save(page)
        assert bench.listed(show="to_review") == {}


def test_example_sizes_are_marked_on_the_page_and_on_every_page_of_the_report(page, bench):
    bench.add(name="Palazzo Vero", typology="palace", file=SITE)
    page.goto(f"{bench.address}#/building/1/palace")
    press(page, "Start this form")
    expect(page.locator(".verdict")).to_contain_text("Example values")
    expect(page.get_by_label("Finished")).to_be_disabled()
    pages = report_pages(page)
    assert [text for text in pages if "EXAMPLE VALUES" not in text] == []
    assert "which are not this building's" in pages[0]
    assert bench.listed()[1]["acceleration_factor"] is None
    press(page, "They are this building's own values")
    tab(page, "Palace")
    page.get_by_label("Finished").check()
    save(page)
    expect(page.locator("#standing")).to_contain_text("Acceleration factor")


def test_the_mechanisms_tab_and_results_give_one_figure(page, bench):
    house = (CASES / "house.yaml").read_text().partition("designs:")[0]
    gable = "{name: gable, kind: gable, masonry: brick, base: 6.6, length: 7, height: 2, "
    bench.add(name="House", file=f"{house}lv2:\n  - {gable}thickness: 0.45}}\n")
    page.goto(f"{bench.address}#/building/1/mechanisms")
    row = page.get_by_role("row", name="LV2 gable")
    typed = row.inner_text(timeout=60_000)
    tab(page, "Results")
    press(page, "Analyse")
    assert row.inner_text(timeout=180_000) == typed


def test_an_unfinished_form_moves_no_rank_and_ties_and_indices_are_named(page, bench):
    bench.bring_in("id,name,type\n1,Pieve,church\n2,Duomo,church\n3,Abbazia,church\n")
    page.goto(bench.address)
    expect(page.locator("main")).to_contain_text("No earthquake has been chosen")
    expect(page.locator("#ranking tbody td").first).to_have_text("–")
    press(page, "Run")
    expect(page.locator("#ranking tbody td").first).to_contain_text("3 tied")
    page.get_by_role("link", name="Pieve").click()
    tab(page, "Quick survey")
    expect(page.locator(".index")).to_have_text("Macroseismic index V 0.89")
    tab(page, "Church")
    press(page, "Start this form")
    page.locator("#mechanism-1").get_by_role("checkbox").check()
    page.locator("#mechanism-1 .vulnerability").get_by_role("radio").nth(3).check()
    expect(page.locator(".index")).to_have_text("Church index iv 1.000")
    save(page)
    expect(page.locator("#standing")).to_contain_text("Rank 1 of 3, tied with 2 more")
    expect(page.locator("main")).to_contain_text("A draft sets no rank")
    page.get_by_label("Finished").check()
    save(page)
    expect(page.locator("#standing")).to_contain_text("Rank 1 of 3, mean damage")
    page.get_by_role("link", name="Buildings").click()
    expect(page.locator("#ranking tbody tr").first).to_contain_text("church form (LV1)")


def test_the_report_and_the_list_tell_of_inspections_gauges_and_the_surveyor(page, bench):
    readings = [{"date": "2020-01-01", "width": 1}, {"date": "2021-01-01", "width": 1.6}]
    bench.add(
        name="Pieve",
        typology="church",
        file=CHURCH,
        inspections=[
            {"date": "2016-11-04", "outcome": "E"},
            {"date": "2009-05-01", "outcome": "A"},
        ],
        gauges=[{"name": "Apse", "threshold": 0.5, "readings": readings}],
    )
    page.goto(f"{bench.address}#/building/1")
    page.get_by_label("Surveyor").fill("Technical office")
    page.get_by_label("Date of the survey").fill("2024-03-15")
    first, *_ = report_pages(page)
    for said in ("2016-11-04 gave outcome E", "moved 0.60 mm", "Technical office", "2024-03-15"):
        assert said in first
    page.get_by_role("link", name="Buildings").click()
    factor, outcome = (page.locator("#ranking tbody td").nth(i) for i in (-2, -1))
    expect(outcome).to_have_text("E")
    figure, verdict = factor.inner_text().split()
    assert (f"acceleration factor is {figure}." in first, verdict) == (True, "fails")
