import codecs
import json

import pytest
from support import write

BEFORE = """# Casa dell'università
format: 1
name: Città  # così
site: {ag: 0,2, soil: B}
masonry: {m: {type: rubble}}

lv3:
  # In metres
  levels: [3]
  walls:
    - &wall {name: a, from: [0, 0], to: [5, 0], thickness: 0,5, masonry: m}
    - {<<: *wall, name: b, to: [0, 5]}
  q: 2
"""
AFTER = """# Casa dell'università
format: 2
name: Città  # così
site: {ag: 0,2, soil: B}
masonry: {m: {type: rubble}}

# In metres
levels: [3]
walls:
  - &wall {name: a, from: [0, 0], to: [5, 0], thickness: 0,5, masonry: m}
  - {<<: *wall, name: b, to: [0, 5]}
lv3:
  q: 2
"""


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (b"", "cp1252"),
        (b"", "utf-16-le"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
    ],
)
def test_the_file_keeps_its_encoding_and_line_endings(cli, tmp_path, mark, encoding, ending):
    before, after = (mark + t.replace("\n", ending).encode(encoding) for t in (BEFORE, AFTER))
    (tmp_path / "old.yaml").write_bytes(before)
    assert "in format 2" in cli("upgrade", "old.yaml", "-o", "new.yaml").out
    assert (tmp_path / "new.yaml").read_bytes() == after
    assert "unchanged" in cli("upgrade", "new.yaml", "-o", "again.yaml").out
    assert (tmp_path / "again.yaml").read_bytes() == after


def test_json_stays_json(cli, tmp_path):
    wall = {"name": "a", "from": [0, 0], "to": [5, 0], "thickness": 0.5, "masonry": "m"}
    rest = {"name": "A", "site": {"ag": 0.2, "soil": "B"}, "masonry": {"m": {"type": "rubble"}}}
    drawn = {"levels": [3], "walls": [wall]}
    write(tmp_path / "old.json", json.dumps(rest | {"lv3": drawn}, indent=1))
    assert cli("upgrade", "old.json", "-o", "new.json").code == 0
    assert (
        json.loads((tmp_path / "new.json").read_text()) == {"format": 2, "lv3": {}} | rest | drawn
    )


@pytest.mark.parametrize(
    ("text", "target", "message"),
    [
        (BEFORE.replace("q: 2", "q: 20"), "new.yaml", "old.yaml, line 13"),
        (BEFORE.replace("format: 1", "format: 3"), "new.yaml", "formats up to 2"),
        (BEFORE, "old.yaml", "is an input"),
        (BEFORE, "new.json", "the ending picks the format"),
    ],
)
def test_a_refusal_writes_nothing(cli, tmp_path, text, target, message):
    write(tmp_path / "old.yaml", text)
    done = cli("upgrade", "old.yaml", "-o", target)
    assert (done.code, message in done.err) == (2, True)
    assert [path.name for path in tmp_path.iterdir()] == ["old.yaml"]
    assert (tmp_path / "old.yaml").read_text(encoding="utf-8") == text


def test_a_file_that_leaves_its_records_behind_says_so(cli, tmp_path):
    write(tmp_path / "old.yaml", BEFORE + "records: [{x: a.AT2}]\n")
    assert "names other files" in cli("upgrade", "old.yaml", "-o", "elsewhere/new.yaml").err
    assert not cli("upgrade", "old.yaml", "-o", "new.yaml").err
