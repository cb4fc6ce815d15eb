"""Damaged and hostile files end in a result or an InputError: no other error, and no NaN.

FUZZ_ROUNDS=2000 pytest tests/test_hostile_files.py goes deeper.
"""

import os
import random
import re
import subprocess
import sys
import zipfile
from contextlib import suppress

import numpy as np
import pytest
from support import CASES, ROOT, building, lognormal_function, write, write_fragility, write_grid

import tierod

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "40"))
PACKAGE = ROOT / "src" / "tierod"
TOKENS = (
    "",
    "0",
    "-1",
    "0.01",
    "1",
    "2",
    "7",
    "30",
    "1e308",
    "1e-320",
    "nan",
    "inf",
    "1,5",
    "9" * 40,
    "x",
    "[]",
    "{}",
    "~",
    "[1]",
    "true",
    '"',
    "\0",
    "é",
    "\n",
)
INVENTORY = CASES / "inventory.csv"
CUBE = """*Node
1,0,0,0\n2,1,0,0\n3,1,1,0\n4,0,1,0\n5,0,0,1\n6,1,0,1\n7,1,1,1\n8,0,1,1
*Element, type=C3D8
1,1,2,3,4,5,6,7,8
*Elset, elset=All, generate
1,1,1
"""
WAVE = [f"{0.1 * np.sin(i / 3):.4f}" for i in range(30)]


def mutated(text, chance):
    for _ in range(chance.choice((1, 1, 2, 3))):
        if chance.random() < 0.2:
            lines = text.split("\n")
            i = chance.randrange(len(lines))
            text = "\n".join(lines[:i] + [lines[i]] * chance.choice((0, 2)) + lines[i + 1 :])
        elif words := list(re.finditer(chance.choice((r"[\d.]+", r"[\d.]+", r"\w+", r"\S")), text)):
            word = chance.choice(words)
            text = text[: word.start()] + chance.choice(TOKENS) + text[word.end() :]
    return text


def assessed(path):
    return tierod.assess(path).to_json()


def ranked(**options):
    table = tierod.scenario(**{"inventory": INVENTORY, **options}).table
    assert np.isfinite(table.filter(status="ok")["mean_damage"].to_numpy()).all()


def uncommented(path):
    return lambda _: re.sub(r"(?m) *#.*", "", path.read_text(encoding="utf-8"))


FILES = {
    **{
        f"{name}.yaml": (uncommented(PACKAGE / "starters" / f"{name}.yaml"), assessed)
        for name in ("church", "tower", "palace", "mechanisms")
    },
    "inventory.csv": (
        INVENTORY.read_text(),
        lambda path: ranked(inventory=path, pga=0.2, method="capacity"),
    ),
    "rows.json": (
        '[{"type": "church", "lon": 13, "lat": 42, "count": 2},\n{"type": "M3"}]',
        lambda path: ranked(inventory=path, intensity=8),
    ),
    "grid.xml": (
        lambda path: write_grid(path, {"PGA": ("pctg", lambda x, _: x)}).read_text(),
        lambda path: ranked(shakemap=path),
    ),
    "nrml.xml": (
        lambda path: write_fragility(
            path, lognormal_function("church", [0.1, 0.2, 0.3, 0.4, 0.5], 0.5)
        ).read_text(),
        lambda path: ranked(pga=0.2, fragility=path),
    ),
    "fit.yaml": (
        "format: 1\nregional_factor: -0.1\ntypes: [church]\nlaw: [0.02, 2]\ndispersion: 2\n",
        lambda path: ranked(pga=0.2, calibration=path),
    ),
    "tables.yaml": (
        "monuments:\n  church: {v0: 0.95}\n",
        lambda path: ranked(intensity=8, tables=path),
    ),
    "curves.csv": (
        "tr,ag\n30,0.05\n475,0.25\n2475,0.5\n",
        lambda path: tierod.life(0.2, curves=path).to_json(),
    ),
    "spectrum.csv": (
        "period,sa\n0,0.2\n0.2,0.5\n0.5,0.5\n4,0.05\n",
        lambda path: tierod.site(spectrum=path).to_json(),
    ),
    "profile.csv": (
        "thickness,vs\n10,200\n15,400\n20,900\n",
        lambda path: tierod.site(zone="Z2", profile=path).to_json(),
    ),
    "record.txt": (
        "".join(f"{i / 100} {a}\n" for i, a in enumerate(WAVE)),
        lambda path: tierod.record(path, units="g", periods=[0.5]).to_json(),
    ),
    "record.at2": (
        "PEER\nx\nACCELERATION TIME SERIES IN UNITS OF G\nNPTS= 30, DT= .01 SEC\n" + " ".join(WAVE),
        lambda path: tierod.record(path, periods=[0.5]).to_json(),
    ),
    "tremuri.txt": (
        uncommented(CASES / "box_tremuri.txt"),
        lambda path: assessed(building(lv3={"tremuri": str(path)})),
    ),
    "cube.inp": (
        CUBE,
        lambda path: assessed(building(solid={"mesh": str(path), "masonry": "stone"})),
    ),
    "ambient.csv": (
        "t,a\n" + "".join(f"{i / 50},{np.sin(i):.3f}\n" for i in range(800)),
        lambda path: tierod.vibration(path).to_json(),
    ),
    "towers.csv": (
        "name,ag,soil,height,x,y,thickness,masonry\na,0.2,B,20,5,5,1,ashlar\n",
        lambda path: tierod.rank(path).to_json(),
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_a_damaged_file_gives_a_result_or_a_clear_error(name, tmp_path):
    (sample, use), path = FILES[name], tmp_path / name
    text = sample(path) if callable(sample) else sample
    use(write(path, text))
    for seed in range(ROUNDS):
        with suppress(tierod.InputError):
            use(write(path, mutated(text, random.Random(seed))))


def zip_bomb(path):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open("a.csv", "w") as member,
    ):
        for _ in range(100):
            member.write(bytes(2**20))


ENTITIES = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(9))
BOMBS = {
    "aliases.yaml": (
        "assess",
        "a0: &a0 [x]\n" + "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 10}]\n" for i in range(12)),
    ),
    "deep.yaml": ("assess", "a: " + "[" * 200_000),
    "entities.xml": ("scenario", f'<!DOCTYPE nrml [<!ENTITY e0 "x">{ENTITIES}]><nrml>&e9;</nrml>'),
    "deep.json": ("scenario", "[" * 200_000 + "]" * 200_000),
    "bomb.zip": ("scenario", zip_bomb),
    "bomb.xlsx": ("scenario", zip_bomb),
}


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory as Linux does")
@pytest.mark.parametrize("name", BOMBS)
def test_a_bomb_is_refused_under_a_cap_on_memory(name, tmp_path):
    import resource

    (command, content), path = BOMBS[name], tmp_path / name
    content(path) if callable(content) else write(path, content)
    done = subprocess.run(
        [sys.executable, "-m", "tierod", command, path],
        capture_output=True,
        text=True,
        timeout=60,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "POLARS_MAX_THREADS": "2"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30)),
    )
    assert (done.returncode, name in done.stderr, "Traceback" in done.stderr) == (2, True, False)
