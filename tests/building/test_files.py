import json
from dataclasses import replace

import jsonschema
import polars as pl
import pytest
from pytest import approx
from ruamel.yaml import YAML
from support import CASES, ROOT, write

import tierod
from tierod.formats.building_file import schema
from tierod.formats.upgrade import upgraded
from tierod.formats.yaml_file import read_yaml

PACKAGE = ROOT / "src" / "tierod"
TOWER = (CASES / "tower.yaml").read_text()
SHIPPED = sorted([*CASES.glob("*.yaml"), *PACKAGE.glob("*/*.yaml")])


def test_the_published_schema_is_todays_and_takes_the_cases(cli, tmp_path):
    assert cli("new", "schema").code == 0
    published = json.loads((tmp_path / "building.schema.json").read_text(encoding="utf-8"))
    assert published == schema(), "run tools/make_schema.py"
    validator = jsonschema.Draft202012Validator(published)
    validator.check_schema(published)
    for path in (path for path in SHIPPED if "site:" in path.read_text(encoding="utf-8")):
        data = json.loads(json.dumps(YAML(typ="safe").load(path)))
        newest = upgraded(replace(read_yaml(path), data=data)).data
        validator.validate(newest | {"format": 2})
    with pytest.raises(jsonschema.ValidationError):
        validator.validate({"name": "x", "site": {"ag": 0.2}, "lv4": 1})


@pytest.mark.parametrize("kind", ["church", "tower", "palace", "mechanisms", "frame"])
def test_a_new_file_runs_as_it_is_and_is_never_overwritten(cli, kind):
    assert cli("new", kind).code == 0
    assert cli("assess", f"{kind}.yaml", "--json").json["acceleration_factor"] > 0
    assert "exists already" in cli("new", kind).err


def test_every_fault_is_named_at_once_with_its_line(cli, tmp_path):
    text = (
        TOWER.replace("thickness: 1.4", "thickness: 140")
        .replace("fm: 2.6", "fm: 2600")
        .replace("thickness: 0.8", "thikness: 0.8")
        .replace("use: frequent", "use: frequnt")
        .replace("masonry: brick", "masonry: brik")
    )
    done = cli("assess", write(tmp_path / "t.yaml", text))
    lines = done.err.strip().split("\n")
    expected = [
        'line 7: use: "frequnt" is not known. Did you mean "frequent"?',
        "line 10: masonry.brick.fm: 2600 is outside 0.1 to 80 MPa. If it is in kPa, write 2.6.",
        'line 13: lv1.tower.masonry: "brik" is not among the masonry. Did you mean "brick"?',
        "line 17: lv1.tower.sectors[1].thickness: 140 is outside 0.03 to 8 m. If it is in "
        "cm, write 1.4.",
        'line 19: lv1.tower.sectors[3].thikness: is not known here. Did you mean "thickness"?',
    ]
    assert (done.code, [line.partition("t.yaml, ")[2] for line in lines]) == (2, expected)


@pytest.mark.parametrize(
    ("change", "encoding"),
    [
        (lambda text: text.replace("\n", "\r\n"), "utf-8-sig"),
        (lambda text: text.replace("Bell tower", "Torre di Forlì"), "cp1252"),
        (lambda text: text, "utf-16"),
        (lambda text: text.replace(".", ","), "utf-8"),
        (
            lambda text: (
                text.replace("soil: A", "Soil: a")
                .replace("elevated", "Elevated")
                .replace("lv1", "LV1")
            ),
            "utf-8",
        ),
    ],
)
def test_a_file_as_people_save_and_type_it_gives_the_same_result(tmp_path, change, encoding):
    assert tierod.assess(write(tmp_path / "t.yaml", change(TOWER), encoding))["capacity"] == approx(
        0.4297, abs=6e-5
    )


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("house", "[3.4, 6.6]", "[3,4, 6,6]", "Write decimal points"),
        ("mechanisms", "kind: arch", "kind: arc", 'Did you mean "arch"'),
        (
            "mechanisms",
            "radius: 10",
            "radius: 10 m",
            "line 21: lv2.2..radius: .10 m. should be a number",
        ),
        ("mechanisms", "    length: 5\n", "", "lv2.1..length: is missing"),
        ("church", "      5: ", "      29: ", "29 is outside 1 to 28"),
        ("church", "format: 1", "format: 3", "Upgrade tierod"),
        ("church", "rules: it-2006", "rules: it-2011", "only for `rules: it-2006`"),
        ("church", ", soil: B", "", "needs its soil"),
        ("church", "ag: 0.25", "ag: 2.5", "If it is in m/s2"),
    ],
)
def test_a_fault_is_refused_with_its_cause(tmp_path, name, old, new, message):
    text = (CASES / f"{name}.yaml").read_text()
    assert old in text
    with pytest.raises(tierod.InputError, match=message):
        tierod.assess(write(tmp_path / "b.yaml", text.replace(old, new)))


def test_rank_orders_a_folder_and_keeps_a_row_for_a_bad_file(cli, tmp_path):
    for name in ("tower", "church", "palace"):
        write(
            tmp_path / f"{name}.yaml",
            (CASES / f"{name}.yaml").read_text().replace("{ag:", "{lon: 13, lat: 42, ag:"),
        )
    write(tmp_path / "broken.yaml", "name: [")
    done = cli("rank", ".", "-o", "out/list.csv", "-o", "out/map.html", "--lang", "it")
    rows = pl.read_csv(tmp_path / "out" / "list.csv")
    assert done.code == 0, done.err
    assert rows["rank"].to_list() == [None, 1, 2, 3]
    assert rows["safety_index"][1:].to_list() == approx([0.5246, 0.8277, 1.7188], abs=6e-5)
    assert "broken.yaml, line" in rows["status"][0]
    assert "Elenco di priorità" in (tmp_path / "out" / "map.html").read_text(encoding="utf-8")


def test_a_spreadsheet_of_churches_and_towers_gives_what_their_files_would(tmp_path):
    text = (
        "Elenco\n\nNome;Suolo;ag;vulnerability_1;devices_1;iv;Altezza (m);x;y;Spessore;Muratura\n"
        "Pieve;B;0,25;3;1;;;;;;\nDuomo;B;0,25;;;0,5;;;;;\nTorre;B;0,25;;;;20;5;6;1;solid "
        "brick\nRudere;B;0,25;;;;20;5;6;100;ashlar\n"
    )
    rows = tierod.rank(write(tmp_path / "list.csv", text, "cp1252")).table
    sectors = [{"height": 2, "x": 5, "y": 6, "thickness": 1}] * 10
    alone = tierod.assess(
        {
            "name": "t",
            "site": {"ag": 0.25, "soil": "B"},
            "masonry": {"m": {"type": "solid_brick"}},
            "lv1": {"tower": {"masonry": "m", "sectors": sectors}},
        }
    )
    assert rows["vulnerability_index"][:2].to_list() == approx([2 / 6 + 0.5, 0.5])
    assert rows["capacity"][2] == approx(alone["capacity"])
    assert "line 7" in rows["status"][3]
    assert rows["status"][3].count("If it is in cm") == 1


@pytest.mark.parametrize(
    ("name", "released"),
    [
        ("church", [0.5246]),
        ("palace", [0.8277]),
        ("tower", [1.7188]),
        ("mechanisms", [0.5136, 2.0448]),
        ("house", [0.8694, 0.7611, 0.4067, 0.4207, 0.4878, 0.5038]),
    ],
)
def test_a_file_of_format_1_gives_the_factors_of_the_first_release(name, released):
    """That release had the bilinear panel alone."""
    data = YAML(typ="safe").load(CASES / f"{name}.yaml")
    if "lv3" in data:
        data["lv3"]["panel"] = "bilinear"
    report = tierod.assess(data)
    checks = [*(report[key] for key in ("lv1", "lv3") if key in report), *report.get("lv2", ())]
    found = [check["acceleration_factor"] for check in checks if check.get("kind") != "corner"]
    assert found == approx(released, rel=0.005)
