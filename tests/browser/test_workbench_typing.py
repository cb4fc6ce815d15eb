"""No typing is lost."""

import re
import threading

from pages import press, save, tab
from playwright.sync_api import expect
from support import CASES, Workbench, wait_until

from tierod.workbench import checks

CHURCH, TOWER = ((CASES / f"{name}.yaml").read_text() for name in ("church", "tower"))


def open_building(page, bench, place="identity", **record):
    bench.add(**{"name": "Pieve", "typology": "church"} | record)
    page.goto(f"{bench.address}#/building/1/{place}")


def test_what_is_typed_during_an_analysis_outlasts_it(page, bench, monkeypatch):
    may_end, analysed = threading.Event(), checks.analysed
    monkeypatch.setattr(checks, "analysed", lambda *given: may_end.wait(120) and analysed(*given))
    open_building(page, bench, "results", file=CHURCH)
    press(page, "Analyse")
    expect(page.get_by_role("button", name="Cancel")).to_be_visible()
    tab(page, "Identity")
    page.get_by_label("History").fill("Typed meanwhile")
    may_end.set()
    expect(page.get_by_role("button", name="Cancel")).to_be_hidden()
    tab(page, "Results")
    expect(page.locator(".verdict")).to_be_visible()
    save(page)
    assert bench.record(1)["history"] == "Typed meanwhile"


def test_typing_outlasts_a_reload_a_change_of_language_and_a_visit_to_the_list(page, bench):
    open_building(page, bench, file=TOWER)
    page.get_by_label("History").fill("Half a sent")
    tab(page, "Tower")
    page.get_by_label("Thickness (m)", exact=True).first.fill("1,")
    page.reload()
    expect(page.get_by_label("Thickness (m)", exact=True).first).to_have_value(re.compile("^1,?$"))
    page.get_by_label("Thickness (m)", exact=True).first.fill("1,45")
    page.get_by_role("link", name="Italiano").click()
    expect(page.get_by_label("Spessore (m)", exact=True).first).to_have_value(re.compile("1[.,]45"))
    page.get_by_role("link", name="English").click()
    page.get_by_role("link", name="Buildings").click()
    page.locator(".notice", has_text="not saved").get_by_role("link", name="Pieve").click()
    expect(page.get_by_label("History")).to_have_value("Half a sent")
    press(page, "Discard my changes")
    expect(page.get_by_label("History")).to_have_value("")
    press(page, "Undo")
    expect(page.get_by_label("History")).to_have_value("Half a sent")
    assert bench.record(1)["file"] == TOWER
    save(page)
    assert '"1,45"' in bench.record(1)["file"]
    assert bench.call("GET", "/unsaved") == []


def test_another_browser_is_offered_the_typing_and_can_take_it_up(page, browser, bench):
    with browser.new_page() as other:
        open_building(other, bench)
        other.get_by_label("History").fill("From the other desk")
        wait_until(lambda: bench.call("GET", "/unsaved"))
    page.goto(f"{bench.address}#/building/1")
    page.get_by_label("Municipality").fill("Mine")
    press(page, "Take it up")
    expect(page.get_by_label("History")).to_have_value("From the other desk")
    save(page)
    press(page, "Take it up")
    expect(page.get_by_label("Municipality")).to_have_value("Mine")
    press(page, "Save")
    press(page, "Keep both")
    expect(page.locator(".top [role=status]")).to_have_text("Saved")
    assert (bench.record(1)["history"], bench.record(1)["place"]) == ("From the other desk", "Mine")


def test_an_open_form_outlasts_a_restart_of_the_server(page, tmp_path):
    with Workbench(tmp_path / "r.db") as first:
        open_building(page, first, "tower", file=TOWER)
        expect(page.locator(".verdict")).to_be_visible()
        reloaded = page.context.new_page()
        reloaded.goto(first.address)
    page.get_by_label("Thickness (m)", exact=True).first.fill("1.45")
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("does not answer")
    with Workbench(tmp_path / "r.db") as second:
        press(page, "Save")
        expect(page.get_by_role("alert")).to_contain_text("started again")
        reloaded.reload()
        expect(reloaded.get_by_role("heading")).to_have_text("This address is out of date")
        page.context.new_page().goto(second.address)
        expect(reloaded.locator("#ranking")).to_contain_text("Pieve")
        expect(page).to_have_url(re.compile(re.escape(second.address)))
        save(page)
        assert "thickness: 1.45" in second.record(1)["file"]


def test_the_tower_form_joins_a_churchs_survey_and_its_comments_stay(page, bench):
    open_building(page, bench, "tower", file=CHURCH)
    index = bench.listed()[1]["vulnerability_index"]
    press(page, "Start this form")
    page.get_by_label("Thickness (m)", exact=True).first.fill("1.45")
    for name in ("LV1 Church", "LV1 Tower"):
        expect(page.locator(".live")).to_contain_text(name)
    save(page)
    assert bench.listed()[1]["vulnerability_index"] == index
    tab(page, "Church")
    page.locator("#mechanism-5 .devices").get_by_role("radio").nth(3).check()
    tab(page, "Tower")
    expect(page.get_by_label("Thickness (m)", exact=True).first).to_have_value("1.45")
    press(page, "Remove this form")
    expect(page.get_by_role("button", name="Start this form")).to_be_visible()
    save(page)
    edited = CHURCH.replace("vulnerability: 2, devices: 1", "vulnerability: 2, devices: 3")
    assert bench.record(1)["file"].partition("masonry:")[0] == edited
    assert bench.listed()[1]["mark"] is None
    assert "1.45" in bench.call("GET", "/buildings/1/versions/3")["file"]


def test_example_walls_join_a_file_of_either_format(page, bench):
    for version in (1, 2):
        bench.add(
            name="House", file=f"format: {version}\nname: A\nsite: {{ag: 0.2, soil: B}}  # B\n"
        )
        page.goto(f"{bench.address}#/building/{version}/file")
        expect(page.locator(".source")).to_have_value(re.compile(f"format: {version}"))
        press(page, "Add example walls")
        expect(page.locator(".live img")).to_be_visible()
        save(page)
        assert "# B" in bench.record(version)["file"]
        assert bench.listed()[version]["mark"] == "example"


def test_a_fault_of_the_file_gets_a_sentence_and_the_typing_waits(page, bench):
    open_building(page, bench)
    with page.expect_response(re.compile("/api/unsaved/")):
        page.get_by_label("History").fill("Kept")
    moved = bench.path.rename(bench.path.with_name("moved.db"))
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("r.db has been renamed")
    moved.rename(bench.path).chmod(0o444)
    page.reload()
    expect(page.locator("#register-notices")).to_contain_text("read-only")
    bench.path.chmod(0o644)
    save(page)
    assert bench.record(1)["history"] == "Kept"
    page.goto(f"{bench.address}#/building/{10**29}")
    expect(page.locator("main")).to_contain_text("The register has no building 1000")
