import runpy

import meshio
import numpy as np
import pytest
import solid_cases as cases
from support import CASES, ROOT, write

import tierod
from tierod.building.solid.actions import History, Peaks
from tierod.building.solid.stresses import extremes
from tierod.formats.mesh import read_mesh
from tierod.formats.yaml_file import parse_yaml

EXAMPLES = ROOT / "src" / "tierod" / "examples"
FLAT = {"spectrum": {"ag": 0.1, "f0": 2.5, "tb": 0.01, "tc": 10, "td": 10}}
BASE = {"name": "base", "from": [0, 0.2], "to": [0.3, 0.2], "thickness": 0.4, "z": 0}


@pytest.fixture
def beam(tmp_path):
    """A building of one mesh, by default a cantilever of 0.3 by 0.4 by 12 m."""

    def building(mesh=None, scale=1, ending=".vtu", **solid):
        mesh = mesh or cases.box("hexahedron", (0.3, 0.4, 12), (1, 1, 24))
        path = tmp_path / f"mesh{ending}"
        grid = meshio.Mesh(scale * mesh.points, list(mesh.cells.items()))
        meshio.write(path, grid, "gmsh22" if ending == ".msh" else None)
        return {
            "name": "Beam",
            "site": FLAT,
            "confidence_factor": 1,
            "masonry": {"stone": cases.STONE},
            "solid": {"mesh": str(path), "masonry": "stone", "q": 1, **solid},
        }

    return building


def case_of(result, method):
    return next(case for case in result["solid"]["cases"] if case["method"] == method)


def shipped(name):
    return parse_yaml((CASES / name).read_text(encoding="utf-8"), name).data


@pytest.mark.parametrize("ending", [".msh", ".inp", ".vtk", ".vtu"])
@pytest.mark.parametrize("kind", cases.KINDS)
def test_every_format_gives_the_cantilevers_closed_form_period_and_mass(beam, kind, ending):
    mesh = cases.box(kind, (0.3, 0.4, 12), (1, 1, 16))
    first = tierod.assess(beam(mesh, ending=ending, mass_share=0))["solid"]["modes"][0]
    assert 1 / first["period"] == pytest.approx(cases.beam_frequency(12, 0.3), rel=0.02)
    assert first["mass_x"] == pytest.approx(0.6131, rel=0.01)


@pytest.mark.parametrize("kind", cases.KINDS)
def test_cuts_carry_the_forces_of_statics(beam, kind):
    mesh = cases.box(kind, (0.3, 0.4, 12), (1, 1, 12))
    result = tierod.assess(beam(mesh, cuts=[BASE, BASE | {"z": 6}], loads={"z": 12, "weight": 5}))
    for i, height in enumerate((12, 6)):
        wall, cut = 2.4 * height, case_of(result, "uniform_forces")["cuts"][i]
        assert result["solid"]["cuts"][i]["axial"] == pytest.approx(wall + 5)
        for way in ("in_plane", "out_of_plane"):
            assert cut[f"shear_{way}"] == pytest.approx(0.25 * (wall + 5), rel=1e-5)
            assert cut[f"moment_{way}"] == pytest.approx(0.25 * height * (wall / 2 + 5), rel=1e-5)


def test_a_cut_fails_in_bending_where_the_circolares_formula_says(beam):
    factors = case_of(tierod.assess(beam(cuts=[BASE])), "uniform_forces")["cuts"][0]["factors"]
    arm, moment = (1 - 240 / (0.85 * 3000)) / 2, 0.25 * 28.8 * 6
    assert factors["bending_in_plane"] == pytest.approx(28.8 * 0.3 * arm / moment, rel=1e-4)
    assert factors["bending_out_of_plane"] == pytest.approx(28.8 * 0.4 * arm / moment, rel=1e-4)
    diagonal = 0.12 * 90 / 1.5 * np.sqrt(1 + 240 / 90)
    assert factors["shear_in_plane"] == pytest.approx(diagonal / 7.2, rel=1e-4)


def test_exported_stresses_are_naviers_with_the_100_30_rule(beam, tmp_path):
    tierod.assess(beam()).save(tmp_path / "out.vtu")
    found = meshio.read(tmp_path / "out.vtu")
    half_way, moment = found.points[:, 2] == 6, 0.25 * 2.4 * 6**2 / 2
    bending = (moment / (0.4 * 0.3**2 / 6) + 0.3 * moment / (0.3 * 0.4**2 / 6)) / 1000
    for name, expected in (("tension", bending - 0.12), ("compression", bending + 0.12)):
        stresses = found.point_data[f"case3_uniform_forces_{name}"][half_way]
        assert stresses == pytest.approx(expected, rel=0.02)


def test_srss_base_shear_follows_the_cantilevers_closed_form_modal_masses(beam):
    result = tierod.assess(beam(mass_share=0.85))
    shares = np.array([0.6131, 0.1883, 0.0647])
    expected = 0.25 * 28.8 * np.hypot(np.linalg.norm(shares), 1 - shares.sum())
    assert result["solid"]["mass_reached"]
    assert case_of(result, "srss")["base_shear"] == pytest.approx([expected] * 2, rel=0.01)


def test_too_few_modes_are_said_to_be(beam):
    result = tierod.assess(beam(most_modes=2))
    assert not result["solid"]["mass_reached"]
    assert any("61% of the mass in x" in warning for warning in result["warnings"])


def test_principal_stresses_are_the_tensors_eigenvalues():
    stresses = np.random.default_rng(0).standard_normal((50, 6, 2))
    tensors = stresses[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]
    values = np.linalg.eigvalsh([tensors @ [1, sign] for sign in (1, -1)])
    expected = np.maximum([values.max(axis=(0, 2)), -values.min(axis=(0, 2))], 0)
    assert extremes(stresses, History("", np.array([[1.0], [-1.0]]))) == pytest.approx(expected)
    sampled = extremes(stresses, Peaks("", "", np.array([[[1.0]], [[0.0]]])))
    assert abs(sampled - expected).max() < 0.02 * expected.max()


def test_resonance_in_a_time_history_is_the_oscillators(beam, tmp_path):
    """At resonance the first mode's 61.3 % of the mass is amplified by 1 / (2 x 0.05)."""
    building = beam(cases.box("hexahedron", (0.3, 0.4, 6), (1, 1, 12)), time_history=True)
    times = np.arange(0, 40, 0.01)
    np.savetxt(
        tmp_path / "sine.txt", 0.01 * np.sin(2 * np.pi * cases.beam_frequency(6, 0.3) * times)
    )
    building["records"] = [{"x": str(tmp_path / "sine.txt"), "units": "g", "dt": 0.01}]
    shear = case_of(tierod.assess(building), "time_history")["base_shear"]
    assert shear == pytest.approx([0.01 * 14.4 * 6.131, 0], rel=0.02, abs=1e-6)


def test_a_further_spectrum_twice_as_strong_doubles_the_shear(beam, tmp_path):
    table = write(tmp_path / "site.csv", "period,sa\n0,0.2\n0.01,0.5\n10,0.5\n")
    found = tierod.assess(beam(spectra={"Soil": str(table)}))["solid"]["cases"]
    assert found[-1]["name"] == "Soil"
    assert found[-1]["base_shear"] == pytest.approx(2 * np.array(found[1]["base_shear"]))


def test_tuning_recovers_the_modulus_and_a_design_keeps_it(beam):
    building = beam() | {
        "masonry": {"stone": cases.STONE | {"e": 900}},
        "frequencies": [cases.beam_frequency(12, depth) for depth in (0.3, 0.4)],
        "designs": [
            {
                "name": "G",
                "interventions": [{"kind": "grouting", "factor": 1.44, "added_weight": 0}],
            }
        ],
    }
    result = tierod.assess(building)
    assert 900 * result["tuning"][0]["factor"] == pytest.approx(1500, rel=0.01)
    before, after = (r["solid"]["modes"][0]["period"] for r in (result, result["designs"][0]))
    assert 1 / before == pytest.approx(cases.beam_frequency(12, 0.3), rel=0.002)
    assert before / after == pytest.approx(1.2)


def test_a_tower_and_its_own_solid_are_tuned_to_the_closed_form_of_a_tube():
    sector = {"height": 40, "x": 2, "y": 2, "thickness": 0.5}
    result = tierod.assess(
        {
            "name": "Tube",
            "site": FLAT,
            "masonry": {"stone": cases.STONE | {"e": 1000, "g": 400}},
            "lv1": {"tower": {"masonry": "stone", "sectors": [sector]}},
            "solid": {"size": 2, "mass_share": 0},
            "frequencies": {"frequency": cases.beam_frequency(40, np.hypot(2, 1)), "mode": 1},
        }
    )
    assert [t["factor"] for t in result["tuning"]] == pytest.approx([1.5, 1.5], rel=0.02)
    assert result["solid"]["weight"] == pytest.approx(3 * 40 * 20)
    assert result["acceleration_factor"] == result["lv1"]["acceleration_factor"]


def test_tuning_a_frame_recovers_the_moduli_that_gave_its_frequencies():
    from tierod.building.inputs.attachments import basis_of, gravity_of
    from tierod.building.lv3.idealisation import build_frame
    from tierod.building.lv3.linear import Elastic
    from tierod.building.lv3.spec import FrameSpec
    from tierod.core.tables import PUBLISHED
    from tierod.jobs.building.loading import load

    def loaded(e, **more):
        stone = cases.STONE | {"e": e, "g": e / 3}
        house = shipped("house.yaml")
        house |= {"site": FLAT, "masonry": dict.fromkeys(house["masonry"], stone), **more}
        found = load(house)
        return found.building, found.attachments(lambda: None, PUBLISHED)

    true, attachments = loaded(2000)
    basis = basis_of(true, attachments)
    frame = build_frame(gravity_of(true, basis), FrameSpec(stiffness=1), basis)
    tuning = loaded(1250, frequencies=list(1 / Elastic(frame).modes.periods[:2]))[1].tuning
    assert 1250 * tuning.factor == pytest.approx(2000, rel=1e-3)


def test_a_files_own_walls_are_meshed_with_their_volume_and_their_piers():
    from tierod.building.assessment import assess_building
    from tierod.building.inputs.attachments import Attachments
    from tierod.jobs.building.loading import load

    corners = [(0, 0), (4, 3), (1.6, 6.2), (-2.4, 3.2)]
    walls = [
        {"name": f"w{i}", "from": a, "to": corners[(i + 1) % 4], "thickness": 0.5, "masonry": "s"}
        for i, a in enumerate(corners)
    ]
    walls[0]["openings"] = [{"storey": 1, "at": 2, "width": 1, "height": 2}]
    floor = {"level": 1, "outline": corners, "load": 2, "span": "both", "kind": "timber"}
    frame = {"levels": [3], "walls": walls, "floors": [floor]}
    data = {"masonry": {"s": cases.STONE}, "lv3": frame, "solid": {"mass_share": 0}}
    hut = load({"name": "Hut", "site": FLAT, **data}).building
    found = assess_building(hut, Attachments()).solid
    assert found.weight == pytest.approx(20 * 0.5 * (18 * 3 - 2) + 2 * 20, rel=0.01)
    assert [s.area for s, _ in found.sections] == pytest.approx(
        [1.125, 1.125, 2.25, 2.75, 2.25], rel=0.02
    )


def test_a_mesh_in_millimetres_is_refused_until_its_units_are_stated(beam):
    with pytest.raises(tierod.InputError, match="millimetres"):
        tierod.assess(beam(scale=1000))
    assert tierod.assess(beam(scale=1000, units="mm"))["solid"]["weight"] == pytest.approx(28.8)


@pytest.mark.parametrize("kind", cases.KINDS)
def test_an_inverted_element_is_refused(beam, kind):
    mesh = cases.box(kind, (1, 1, 4), (1, 1, 4))
    cells = mesh.cells[kind]
    cells[1] = cells[1, [1, 0, 2, 3]] if kind == "tetra" else np.roll(cells[1], len(cells[1]) // 2)
    with pytest.raises(tierod.InputError, match="inverted or flat elements: 1 of"):
        tierod.assess(beam(mesh))


@pytest.mark.parametrize(
    ("kept", "message"),
    [([0, 1, 5], "loose parts: 2 pieces"), ([0, 4], "a loose part hangs by a node or an edge")],
)
def test_a_loose_part_is_refused(beam, kept, message):
    mesh = cases.box("hexahedron", (3, 1, 2), (3, 1, 2) if kept[-1] == 5 else (2, 1, 3))
    mesh.cells["hexahedron"] = mesh.cells["hexahedron"][kept]
    with pytest.raises(tierod.InputError, match=message):
        tierod.assess(beam(mesh))


@pytest.mark.parametrize("ending", [".msh", ".inp", ".vtk", ".vtu"])
def test_a_file_that_is_no_mesh_is_refused(tmp_path, ending):
    with pytest.raises(tierod.InputError, match="bad"):
        read_mesh(write(tmp_path / f"bad{ending}", "not a mesh\n"))


@pytest.mark.parametrize("form", ["gmsh22", "vtu"])
def test_groups_name_regions_and_supports(beam, tmp_path, form):
    mesh, path = (
        cases.box("hexahedron", (1, 1, 4), (1, 1, 4)),
        tmp_path / f"g.{form[-3:].replace('h22', 'msh')}",
    )
    cubes, tags = mesh.cells["hexahedron"], [np.array([3]), np.array([1, 2, 2, 2])]
    grid = meshio.Mesh(
        mesh.points,
        [("quad", cubes[:1, :4]), ("hexahedron", cubes)],
        cell_data={"gmsh:physical": tags, "gmsh:geometrical": tags},
        field_data={"Plinth": np.array([1, 3]), "Ground": np.array([3, 2])},
    )
    meshio.write(path, grid, form)
    plinth, ground = ("plinth", "Ground") if form == "gmsh22" else (1, "3")
    building = beam(regions={plinth: "light"}, fixed=ground)
    building["solid"]["mesh"] = str(path)
    building["masonry"]["light"] = cases.STONE | {"weight": 10}
    assert tierod.assess(building)["solid"]["reaction"] == pytest.approx(10 + 3 * 20)


def test_rank_says_why_a_solid_alone_has_no_place():
    row = tierod.rank(EXAMPLES / "basilica.yaml").table.row(0, named=True)
    assert "gives no acceleration factor" in row["status"]


def test_the_example_is_its_scripts_and_reports_in_italian(cli, tmp_path):
    script = runpy.run_path(ROOT / "tools" / "make_basilica.py")
    assert script["TARGET"].read_text(encoding="utf-8") == script["text"]()
    done = cli("assess", EXAMPLES / "basilica.yaml", "-o", "r.html", "--lang", "it", "--json")
    solid = done.json["solid"]
    assert solid["reaction"] == pytest.approx(solid["weight"])
    assert "acceleration_factor" not in done.json
    assert "Le Linee guida (5.2.2, 5.2.3)" in (tmp_path / "r.html").read_text(encoding="utf-8")


ABAQUS = """\
*Heading
** a comment
*Node, nset=Base
11, 0,0,0
12, 1,0,0
13, 1,1,0
14, 0,1,0
*Node
21, 0,0,1
22, 1,0,1
23, 1,1,1
24, 0,1,1
31, 0,0,2
32, 1,0,2
34, 0,1,2
*Element, type=CPS4, elset=Surface
1, 11,12,13,14
*Element, type=C3D6
9, 21,22,24,31,32,34
*Element, type=C3D8I, elset=Plinth
5, 11,12,13,14,
21,22,23,24
*Elset, elset=Top, generate
9, 9, 1
"""


def test_an_abaqus_file_keeps_its_sets_and_names_what_is_left_out(beam, tmp_path):
    building = beam(regions={"PLINTH": "light"}, fixed="base")
    building["solid"]["mesh"] = str(write(tmp_path / "a.inp", ABAQUS, "utf-16"))
    building["masonry"]["light"] = cases.STONE | {"weight": 12}
    result = tierod.assess(building)
    assert result["solid"]["reaction"] == pytest.approx(12 + 0.5 * 20)
    assert any("CPS4" in warning for warning in result["warnings"])
    with pytest.raises(tierod.InputError, match="includes other files"):
        read_mesh(write(tmp_path / "b.inp", ABAQUS + "*Include, input=a.inp\n"))


def test_a_buried_half_shortens_the_cantilever_and_is_no_part_of_its_mass(beam):
    first = tierod.assess(beam(fixed={"z": [0, 6]}))["solid"]["modes"][0]
    assert 1 / first["period"] == pytest.approx(cases.beam_frequency(6, 0.3), rel=0.02)
    assert first["mass_x"] == pytest.approx(0.6131, rel=0.01)


def test_cqc_adds_the_twin_modes_of_a_square_cantilever_in_full(beam):
    """However the solver turns each pair, it moves the closed form's mass of one mode."""
    result = tierod.assess(beam(cases.box("hexahedron", (0.4, 0.4, 12), (1, 1, 24))))
    shares = np.array([0.6131, 0.1883, 0.0647])
    expected = 0.25 * 38.4 * np.hypot(np.linalg.norm(shares), 1 - shares.sum())
    assert case_of(result, "cqc")["base_shear"] == pytest.approx([expected] * 2, rel=0.01)


def test_the_twin_modes_of_a_square_tower_lie_along_x_and_y():
    tower = {"masonry": "m", "sectors": [{"height": 30, "x": 6, "y": 6, "thickness": 1}]}
    data = {
        "name": "t",
        "site": {"ag": 0.2, "soil": "A"},
        "masonry": {"m": {"type": "solid_brick"}},
    }
    first, second = tierod.assess(data | {"lv1": {"tower": tower}, "solid": {"size": 2}})["solid"][
        "modes"
    ][:2]
    # Euler's cantilever moves 61 % of its mass in its first mode.
    assert [first["mass_x"], first["mass_y"], second["mass_y"]] == pytest.approx(
        [0.61, 0, 0.61], abs=0.03
    )
