"""Each expected text is the first one, edited by hand as docs/upgrading.md describes."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tierod.formats.upgrade_text import upgraded_text
from tierod.formats.yaml_file import parse_yaml
from tierod.formats.yaml_layout import comments

EDITS = {
    "comments move with their keys": (
        """# My house
format: 1   # do not touch
name: "No. #3"

# The frame
lv3:   # surveyed in May
  q: 2   # cautious

  # Heights
  levels: [3, 6]
  walls:   # centre lines
    - {name: a, thickness: 0,45}

    # the back
    - name: b
    # - name: c
  pattern: modal
  # stiffness: 1

# The end
""",
        """# My house
format: 2   # do not touch
name: "No. #3"

# The frame

# Heights
levels: [3, 6]
walls:   # centre lines
  - {name: a, thickness: 0,45}

  # the back
  - name: b
  # - name: c
lv3:   # surveyed in May
  q: 2   # cautious
  pattern: modal
  # stiffness: 1

# The end
""",
    ),
    "lv3 goes where there are floors": (
        "name: a\nlv3:  # drawn\n    levels: 3\n    walls:\n    - w\n    floors: [f]\n"
        "    # q: 2\nx: y",
        "format: 2\nname: a\n# drawn\nlevels: 3\nwalls:\n- w\nfloors: [f]\n# q: 2\nx: y",
    ),
    "lv3 stays where there are none": (
        "Format: '1.0'\nLV3:  # drawn\n  Levels: 3\n  WALLS: [w]  # one\n",
        "Format: '2'\nLevels: 3\nWALLS: [w]  # one\nLV3: {}  # drawn\n",
    ),
    "no walls": (
        "---\n# a\nname: a\nlv3: {tremuri: a.txt}\n...\n",
        "---\n# a\nformat: 2\nname: a\nlv3: {tremuri: a.txt}\n...\n",
    ),
    "lv3 on one line": (
        "format: 1\nlv3: {levels: 3,5, q: 2,5, walls: [w], pattern: modal}  # all\nx: y\n",
        "format: 2\nlevels: 3,5\nwalls: [w]\nlv3: {q: 2,5, pattern: modal}  # all\nx: y\n",
    ),
    "lv3 between braces": (
        'format: 1\nlv3: {\n  q: 2,  # low\n  "levels":[3],  # m\n  walls: [\n    w,\n  ]\n}\n',
        'format: 2\n"levels": [3]  # m\nwalls: [\n  w,\n]\nlv3: {\n  q: 2  # low\n}\n',
    ),
    "JSON": (
        '{\n  "name": "a",\n  "lv3": {\n    "levels": [\n      3\n    ],\n    "q": 2,\n'
        '    "walls": ["w"]\n  }\n}\n',
        '{\n  "format": 2,\n  "name": "a",\n  "levels": [\n    3\n  ],\n  "walls": ["w"],\n'
        '  "lv3": {\n    "q": 2\n  }\n}\n',
    ),
    "JSON on one line": (
        '{"format":1,"lv3":{"levels":[3],"walls":["w"],"floors":["f"]},"name":"a"}',
        '{"format":2,"levels":[3], "walls":["w"], "floors":["f"],"name":"a"}',
    ),
    "anchors": (
        "format: 1\nlv3:\n  walls:\n    - &w {name: a}\n    - {<<: *w, name: b}\nx: *w\n",
        "format: 2\nwalls:\n  - &w {name: a}\n  - {<<: *w, name: b}\nlv3: {}\nx: *w\n",
    ),
    "an anchor among the options": (
        "format: 1\nlv3:\n  q: &n 3\n  levels: *n\n  walls: [w]\n",
        "format: 2\nlv3:\n  q: &n 3\nlevels: *n\nwalls: [w]\n",
    ),
    "keys left blank, and a block of text": (
        "format: 1\nlv3:\n  floors:\n  walls:\n    - |\n      # text\n\n  q:\nname: a\n",
        "format: 2\nfloors:\nwalls:\n  - |\n    # text\nlv3:\n\n  q:\nname: a\n",
    ),
}


@pytest.mark.parametrize(("before", "after"), EDITS.values(), ids=EDITS)
def test_only_the_lines_that_must_move_do(before, after):
    assert upgraded_text(before, parse_yaml(after, "").data).text == after


def test_anchors_that_would_cross_are_written_out_and_the_comments_stay():
    before = "lv3:\n  q: &n 3  # one\n  levels: [*n, &m 6]  # two\n  refinement: *m\n"
    wanted = {"format": "2", "levels": ["3", "6"], "lv3": {"q": "3", "refinement": "6"}}
    result = upgraded_text(before, wanted)
    assert not result.keeps_layout
    assert parse_yaml(result.text, "").data == wanted
    assert sorted(comments(result.text)) == ["# one", "# two"]


VALUES = {"levels": "[3, 6]", "walls": "[{t: 0,45}]", "floors": "[f]", "q": "2,5", "derive": "lv1"}


@settings(max_examples=200)
@given(st.data(), st.permutations(list(VALUES)), st.integers(0, 2), st.integers(1, 4))
def test_comments_may_stand_anywhere(data, keys, braces, indent):
    def gap(column):
        ends = st.sampled_from(["", " # a, b}", "\n", "\n# c: {", "\n\n  # d", "\n         # e"])
        return data.draw(ends) + "\n" + " " * column

    keys = [key for key in keys if key == "walls" or data.draw(st.booleans())]
    inner, outer = "," * (braces > 0), "," * (braces > 1)
    lv3 = inner.join(f"{gap(indent)}{key}: {VALUES[key]}" for key in keys)
    lv3 = f" {{{lv3}{gap(1)}}}" if braces else lv3
    text = f"name: a{outer}{gap(0)}lv3:{lv3}{outer}{gap(0)}x: y{gap(0)}"
    text = f"{{{gap(0)}{text}}}" if braces > 1 else text

    wanted = parse_yaml(text, "").data | {"format": "2"}
    wanted |= {key: wanted["lv3"].pop(key) for key in keys if key not in ("q", "derive")}
    if "floors" in wanted and not wanted["lv3"]:
        del wanted["lv3"]
    result = upgraded_text(text, wanted)
    assert result.keeps_layout
    assert parse_yaml(result.text, "").data == wanted
    assert result.text.count("#") == text.count("#")
