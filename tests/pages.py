"""Steps that the workbench's browser tests share."""

from playwright.sync_api import expect
from pypdf import PdfReader

expect.set_options(timeout=60_000)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def tab(page, name):
    """Until the new tab is drawn, the old one is still there, and takes no typing."""
    link = page.locator(".tabs").get_by_role("link", name=name, exact=True)
    link.click()
    expect(link).to_have_attribute("aria-current", "page")
    expect(page.locator("[inert]")).to_have_count(0)


def save(page):
    press(page, "Save")
    expect(page.locator(".top [role=status]")).to_have_text("Saved")


def report_pages(page):
    tab(page, "Results")
    press(page, "Analyse")
    with page.expect_download(timeout=120_000) as download:
        press(page, ".pdf")
    return [" ".join(one.extract_text().split()) for one in PdfReader(download.value.path()).pages]
