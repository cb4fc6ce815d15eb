import runpy

from support import ROOT


def test_the_page_of_coefficients_lists_todays_tables():
    tool = runpy.run_path(ROOT / "tools" / "make_coefficients_page.py")
    assert tool["PAGE"].read_text(encoding="utf-8") == tool["page"]()
