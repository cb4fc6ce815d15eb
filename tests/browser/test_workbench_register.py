"""Importing, deleting, merging and undoing, and photographs."""

import io

from pages import press, save, tab
from PIL import Image
from playwright.sync_api import expect
from support import WorkbenchInProcess, jpeg

HEAD = "id,name,comune,type,lon,lat\n"
ALTO = HEAD + "1,San Pietro,Alto,church,13.4,42.3\n2,Il Vecchio,Alto,bicocca,13.41,42.3\n"
BASSO = HEAD + "1,San Rocco,Basso,church,13.4,42.4\n"


def file(name, content):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


def choose_inventory(page, bench, text):
    page.goto(f"{bench.address}#/import")
    page.locator(".drop input").set_input_files(file("chiese.csv", text.encode()))


def test_a_second_towns_list_has_to_be_decided_and_can_be_undone(page, bench):
    bench.bring_in(ALTO, collection="chiese")
    choose_inventory(page, bench, BASSO)
    for shown in ("San Pietro", "San Rocco", "11.1 km"):
        expect(page.locator(".doubt.other")).to_contain_text(shown)
    expect(page.get_by_role("button", name="Import", exact=True)).to_be_disabled()
    page.get_by_role("radio", name="Update").check()
    press(page, "Import")
    expect(page.locator("#ranking")).to_contain_text("San Rocco")
    press(page, "Undo")
    expect(page.locator("#ranking")).to_contain_text("San Pietro")


def test_an_imports_corrections_outlast_a_reload_and_travel_with_the_export(page, bench, tmp_path):
    choose_inventory(page, bench, ALTO)
    page.get_by_label("bicocca").select_option("castle")
    page.reload()
    expect(page.locator("main")).to_contain_text("castle 1")
    press(page, "Import")
    page.get_by_label("Intensity", exact=True).fill("9")
    press(page, "Run")
    expect(page.get_by_role("heading", level=1)).to_contain_text("9")
    page.get_by_role("link", name="Import and export").click()
    with page.expect_download() as download:
        press(page, "Export")
    download.value.save_as(tmp_path / "r.zip")
    with WorkbenchInProcess(tmp_path / "new.db") as new:
        page.goto(f"{new.address}#/import")
        page.get_by_label("Restore").set_input_files(tmp_path / "r.zip")
        expect(page.get_by_role("heading", level=1)).to_contain_text("9")
        assert new.call("GET", "/imports/settings", collection="chiese")["words"]


def test_a_building_is_added_only_by_its_first_save(page, bench):
    page.goto(bench.address)
    press(page, "Add a building")
    expect(page.get_by_role("heading", level=1)).to_have_text("New building")
    page.go_back()
    press(page, "Add a building")
    assert bench.listed() == {}
    page.get_by_label("Name", exact=True).fill("Edicola")
    page.get_by_role("button", name="Save").dblclick()
    expect(page.get_by_role("heading", level=1)).to_have_text("Edicola")
    page.get_by_label("Municipality").fill("Alto")
    save(page)
    assert [row["municipality"] for row in bench.listed().values()] == ["Alto"]


def test_buildings_and_collections_are_merged_deleted_and_restored(page, bench):
    for name in "ab":
        bench.bring_in(ALTO, collection=name, by_doubt={"twin": "add"})
    bench.edit(3, history="Of the double")
    page.goto(f"{bench.address}#/building/1/merge")
    press(page, "Compare")
    press(page, "Merge, keeping this one")
    expect(page.get_by_label("History")).to_have_value("Of the double")
    tab(page, "Merge or delete")
    press(page, "Move to the bin")
    expect(page.locator("#ranking tbody tr")).to_have_count(2)
    page.go_back()
    press(page, "Restore")
    expect(page.get_by_role("heading", level=1)).to_have_text("San Pietro")
    page.get_by_role("link", name="Bin and history").click()
    page.get_by_label("Merge into…").last.select_option("a")
    press(page, "Merge")
    expect(page.locator("#collections tbody tr")).to_have_count(1)
    press(page, "Move to the bin")
    expect(page.locator("#bin tbody tr")).to_have_count(4)
    page.locator("#operations").get_by_role("button", name="Undo").first.click()
    expect(page.locator("#bin tbody tr")).to_have_count(2)
    assert set(bench.listed()) == {1, 2}


def test_photographs_keep_their_size_and_date_and_a_broken_one_hides_no_other(page, bench):
    bench.add(name="Pieve", gauges=[{"name": "A", "threshold": 1}])
    large = jpeg((3200, 2400), taken="2019:05:04 10:00:00")
    page.goto(f"{bench.address}#/building/1")
    page.get_by_label("Add photographs").set_input_files(
        [file("facade.jpg", large), file("cut.jpg", large[:900]), file("b.JPG", jpeg(colour="red"))]
    )
    expect(page.get_by_role("alert")).to_contain_text("cut.jpg is broken")
    first, second = (page.locator(".gallery figure").nth(i) for i in range(2))
    expect(first.get_by_label("Date")).to_have_value("2019-05-04")
    first.get_by_label("Mechanism").select_option("facade_overturning")
    second.get_by_label("Crack gauge").select_option("A")
    with page.expect_download() as download:
        first.get_by_role("button", name="Original").click()
    assert download.value.path().read_bytes() == large
    tab(page, "Inspections")
    page.get_by_label("Name", exact=True).fill("Apse")
    expect(page.locator(".live .strip img")).to_have_count(1)
    save(page)
    facade, crack = bench.record(1)["photographs"]
    assert (facade["mechanism"], crack["gauge"]) == ("facade_overturning", "Apse")
    small = bench.client.get(f"/photographs/{facade['digest']}").content
    assert Image.open(io.BytesIO(small)).size == (1600, 1200)
