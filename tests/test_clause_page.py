"""The page on chapter 8 names only code that exists."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs" / "chapter-8.md").read_text(encoding="utf-8")
PLACES = sorted(set(re.findall(r"`([^`\s]+\.py[^`]*)`", PAGE)))


@pytest.mark.parametrize("place", PLACES)
def test_each_named_file_and_function_exists(place):
    file, _, name = place.partition(":")
    module = ast.parse((ROOT / "src" / "tierod" / file).read_text(encoding="utf-8"))
    defined = {n.name for n in module.body if isinstance(n, ast.FunctionDef | ast.ClassDef)}
    assert not name or name in defined


def test_each_clause_that_is_done_says_where():
    rows = re.findall(r"(?m)^\|.*\| (?:Done|Partly done)\b.*$", PAGE)
    assert rows
    assert [row for row in rows if not any(f"`{place}`" in row for place in PLACES)] == []
