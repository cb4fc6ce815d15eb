"""The expected texts are the inputs with the one change made by hand."""

import copy
import random
import re

import pytest
from support import CASES

from tierod.formats.yaml_edit import as_read, carried_over, rewritten
from tierod.formats.yaml_file import parse_yaml

TEXT = """# Surveyed in May.
name: "Pieve # 2"   # as on the plaque
site: {ag: 0,25, soil: B}  # from the microzonation
blank:
notes: |  # the priest's words
  Rebuilt in 1703.
  # not a comment

walls:
# the street side
- name: south  # rendered
  thickness: 0.8
  # under the plaster
  holes: [1,   # door
          2]
- {name: north, thickness: 0.6}  # blind
stone: &stone {fm: 2}
again: *stone
merged:
  <<: *stone
  e: 1500
# The end.
"""


def read(text):
    return parse_yaml(text, "").data


def changed(text, change):
    change(data := copy.deepcopy(read(text)))
    return rewritten(text, data)


@pytest.mark.parametrize(
    ("change", "old", "new"),
    [
        (lambda d: None, "", ""),
        (lambda d: d.update(name="Duomo"), '"Pieve # 2"', "Duomo"),
        (lambda d: d["site"].update(soil="C"), "soil: B", "soil: C"),
        (lambda d: d["site"].update(f0=2.4), "soil: B", "soil: B, f0: 2.4"),
        (lambda d: d.update(blank="x: y"), "blank:", 'blank: "x: y"'),
        (lambda d: d["walls"][0].update(thickness=1.0), "thickness: 0.8", "thickness: 1"),
        (lambda d: d["walls"][0].pop("thickness"), "  thickness: 0.8\n", ""),
        (lambda d: d["walls"][0].pop("name"), "name: south  #", "#"),
        (lambda d: d["walls"].pop(), "- {name: north, thickness: 0.6}  #", "#"),
        (lambda d: d["walls"].append({"name": "east"}), "# blind", "# blind\n- {name: east}"),
        (lambda d: d["walls"][0]["holes"].__setitem__(1, 3), " 2]", " 3]"),
        (lambda d: d["merged"].update(fm=3), "e: 1500", "e: 1500\n  fm: 3"),
    ],
)
def test_one_change_touches_nothing_else(change, old, new):
    assert changed(TEXT, change) == TEXT.replace(old, new)


def test_a_comment_stays_with_its_item_when_another_goes_and_it_changes_too():
    def change(data):
        del data["walls"][0]
        data["walls"][0]["thickness"] = 0.7

    assert "\n- {name: north, thickness: 0.7}  # blind\n" in changed(TEXT, change)


def test_what_a_form_left_alone_keeps_its_spelling():
    typed = {"Soil": "b", "AG": "0,25", "parts": {"facade": {"score": "1"}}}
    before = as_read({"soil": "B", "ag": 0.25, "parts": {1: {"score": 1}}})
    after = as_read({"soil": "C", "ag": 0.25, "parts": {1: {"score": 2}}})
    assert carried_over(typed, before, after) == typed | {
        "Soil": "C",
        "parts": {"facade": {"score": "2"}},
    }


def holders(value):
    if isinstance(value, dict | list) and value:
        yield value
        for member in value.values() if isinstance(value, dict) else value:
            yield from holders(member)


@pytest.mark.parametrize("name", ["church", "house", "tower", "mechanisms", None])
def test_any_changes_give_the_data_and_keep_every_comment(name):
    text = (CASES / f"{name}.yaml").read_text(encoding="utf-8") if name else TEXT
    comments = [c for c in re.findall(r"# [A-Za-z].*", text) if c != "# not a comment"]
    values = ["1,5", "a: #b", "", "null", None, "é\n\u2028", [], {"a": {"b": ["1", {"c": "-2"}]}}]
    chance = random.Random(name or "")
    for _ in range(25):
        data = as_read(read(text))
        for _ in range(3):
            holder, value = chance.choice([*holders(data)]), copy.deepcopy(chance.choice(values))
            key = chance.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
            match chance.choice(["set", "remove", "add"]):
                case "set":
                    holder[key] = value
                case "remove":
                    del holder[key]
                case _ if isinstance(holder, dict):
                    holder["new"] = value
                case _:
                    holder.insert(key, value)
        edited = rewritten(text, data)
        assert read(edited) == data
        assert [comment for comment in comments if comment not in edited] == []
        assert edited.splitlines()[0] == text.splitlines()[0]
