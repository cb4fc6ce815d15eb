"""The user's own blocks, from an OBJ file."""

import re

import pytest
from block_cases import box, extruded, obj_text, with_own
from pytest import approx
from support import write

import tierod
from tierod.formats import obj
from tierod.formats.obj import read_blocks

PIER = [box(0, 0, 0.6, 1), box(0, 1, 0.6, 2)]
TEXT = obj_text(PIER)
CUBE = """mtllib a.mtl
g cube
v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 0 0 1\nv 1 0 1\nv 1 1 1\nv 0 1 1
vn 0 0 1
""" + "".join(
    f"f {a - 9}//1 {b - 9}//1 {c - 9}//1\nf {a} {c} \\\n {d}  # a triangle\n"
    for a, b, c, d in [
        *((1, 4, 3, 2), (8, 7, 6, 5), (1, 2, 6, 5)),
        *((2, 3, 7, 6), (3, 4, 8, 7), (4, 1, 5, 8)),
    ]
)


def test_own_blocks_give_a_check_and_say_that_they_are_not_the_building(tmp_path):
    report = tierod.assess(with_own(tmp_path, TEXT, crushing=False))
    cases = {case["direction"]: case["alpha0"] for case in report["blocks"]["cases"]}
    assert len(cases) == 8
    assert (cases["-x"], cases["+y"]) == approx((0.3, 0.5), rel=1e-3)
    # Without crushing the confidence factor is 1.35, and two blocks that tip as one have e* = 0.8.
    assert report["blocks"]["mechanisms"][0]["a0"] == approx(0.3 / 0.8 / 1.35, rel=1e-3)
    assert report["verdict"] == "incomplete"
    assert "global_response" in {own["check"] for own in report["unchecked"]}


def test_triangles_groups_and_faces_that_go_either_way_make_the_same_cube(tmp_path):
    blocks = read_blocks(write(tmp_path / "a.obj", CUBE))
    assert (blocks.names, len(blocks.solids.areas)) == (("cube",), 6)
    assert blocks.solids.volumes == approx([1])


@pytest.mark.parametrize(
    ("text", "encoding"),
    [(TEXT.replace(".", ","), "utf-8"), (TEXT.replace("\n", "\r\n").upper(), "utf-16")],
    ids=["comma", "windows"],
)
def test_a_file_as_it_is_saved_elsewhere_gives_the_same_blocks(tmp_path, text, encoding):
    assert read_blocks(write(tmp_path / "a.obj", text, encoding)).solids.volumes == approx(
        [0.6] * 2
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (obj_text([*PIER, box(0.5, 0, 1, 0.5)]), "overlap: stone1 and stone3"),
        (obj_text([*PIER, box(0, 2.01, 1, 3)]), "float: stone3"),
        (obj_text([extruded([[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]])]), "convex: stone1"),
        (TEXT.replace("o stone2\n", ""), "convex: stone1"),
        (obj_text([box(0, -1, 1, 1)]), "below z = 0: stone1"),
        (obj_text([PIER[0][:1]]), "no volume: stone1"),
        (obj_text([box(0, 0, 600, 1000)]), "Export it in metres"),
        (TEXT + "f 1 2 99\n", "no vertex 99"),
        (TEXT + "v 1 nan 2\n", "line 63: a vertex needs three numbers"),
        (TEXT + "surf 0 1 0 1\n", "no part of a mesh"),
        ("# nothing\n", "no faces"),
    ],
    ids=lambda value: value if len(value) < 50 else "",
)
def test_blocks_that_cannot_be_used_are_named(tmp_path, text, message):
    with pytest.raises(tierod.InputError, match=re.escape(message)):
        read_blocks(write(tmp_path / "a.obj", text))


def test_too_many_blocks_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(obj, "MOST_BLOCKS", 1)
    with pytest.raises(tierod.InputError, match="the limit is 1 blocks"):
        read_blocks(write(tmp_path / "a.obj", TEXT))


def test_blocks_that_cannot_stand_fail_and_are_named(tmp_path):
    report = tierod.assess(with_own(tmp_path, obj_text([*PIER, box(0.4, 2, 1.4, 2.3)])))
    assert (report["verdict"], report["blocks"]["stands"]) == ("fail", False)
    assert "stone3" in report["governing"]
    assert "stone1" not in report["governing"]


def test_dask_gives_what_the_cores_do(tmp_path):
    data = with_own(tmp_path, TEXT, directions=["x", 90], settlements=["stone1"])
    assert tierod.assess(data, scheduler="local")["blocks"] == tierod.assess(data)["blocks"]


def weakest(tmp_path, blocks, **options):
    data = with_own(tmp_path, obj_text(blocks), crushing=False, directions=["+x"], **options)
    return tierod.assess(data)["blocks"]["mechanisms"][0]


def test_a_pinnacle_is_found_on_a_shaft_that_tips_sooner(tmp_path):
    """The shaft has the lesser multiplier, but the pinnacle, with b / h, is shaken harder."""
    base, shaft, pinnacle = box(-2, 0, 2, 6.5), box(-0.5, 6.5, 0.5, 10.5), box(-0.2, 10.5, 0.2, 12)
    found = weakest(tmp_path, [base, shaft, pinnacle])
    assert (found["alpha0"], found["z"]) == approx((0.4 / 1.5, 10.5), rel=1e-3)


def test_of_courses_that_all_slide_alike_the_highest_governs(tmp_path):
    found = weakest(tmp_path, [box(0, z / 2, 4, (z + 1) / 2) for z in range(6)], friction=0.3)
    assert (found["alpha0"], found["z"], found["e_star"]) == approx((0.3, 2.5, 1), rel=1e-3)


def test_a_taller_block_that_stands_apart_does_not_calm_a_pinnacle(tmp_path):
    own = [box(-2, 0, 2, 6), box(-0.2, 6, 0.2, 7.5)]
    alone, beside = (weakest(tmp_path, blocks) for blocks in (own, [*own, box(20, 0, 40, 22)]))
    assert beside["acceleration_factor"] == approx(alone["acceleration_factor"], rel=1e-3)
