"""The solid model of a described building, against statics and closed forms."""

from math import cos, pi, radians, sin, sqrt

import meshio
import numpy as np
import pytest
import solid_cases as cases

import tierod
from tierod.building.inputs.attachments import Attachments, basis_of, gravity_of
from tierod.building.solid.assess import SolidInputs, assess_solid
from tierod.building.solid.balance import solid_balance
from tierod.building.solid.fields import GRAVITY
from tierod.building.solid.from_description import solid_of
from tierod.building.solid.masonry_mesh import masonry_mesh
from tierod.building.solid.spec import SolidSpec
from tierod.hazard.units import G
from tierod.jobs.building.loading import load

FLAT = {"spectrum": {"ag": 0.1, "f0": 2.5, "tb": 0.01, "tc": 10, "td": 10}}
STONE = cases.STONE | {"poisson": 0}
MASONRY = {"stone": STONE, "light": STONE | {"weight": 12, "e": 900}}
ROOM = [[0, 0], [6, 0], [6, 4], [0, 4]]


def wall(name, start, end, thickness=0.5, **more):
    return {
        "name": name,
        "from": start,
        "to": end,
        "thickness": thickness,
        "masonry": "stone",
    } | more


def box(**more):
    names = ("south", "east", "north", "west")
    return [wall(n, ROOM[i], ROOM[(i + 1) % 4], **more.get(n, {})) for i, n in enumerate(names)]


def pair(thickness=0.5):
    """Two free walls, which bend as cantilevers."""
    return [wall("a", [0, 0], [6, 0], 0.5), wall("b", [0, 4], [6, 4], thickness)]


def floor(**more):
    return {"level": 1, "outline": ROOM, "span": "y", "kind": "timber", "g1": 1} | more


def file_of(levels, walls, **parts):
    common = {"format": 2, "name": "Case", "site": FLAT, "confidence_factor": 1}
    return common | {"masonry": MASONRY, "levels": levels, "walls": walls, **parts}


def prepared(data):
    building = load(data).building
    basis = basis_of(building, Attachments())
    return gravity_of(building, basis), basis


def solved(data, **spec):
    gravity, basis = prepared(data)
    spec = SolidSpec.model_validate({"mass_share": 0, "q": 1} | spec)
    return assess_solid(spec, SolidInputs(None, gravity), basis)


def standing(result, name):
    """N, V and M in the plane, and V and M out of it."""
    return next(s.forces[:, GRAVITY] for s, _ in result.sections if s.cut.name == name)


def test_a_gable_with_an_arch_and_a_patch_has_the_volume_and_the_weight_of_its_geometry():
    arch = {"storey": 1, "at": 3, "width": 2, "height": 3, "rise": 1}
    patch = {"storey": 1, "at": 0, "width": 2, "height": 1, "masonry": "light"}
    top = [[0, 4], [4, 6], [8, 4]]
    data = file_of([4], [wall("w", [0, 0], [8, 0], top=top, openings=[arch], patches=[patch])])
    gravity, basis = prepared(data)
    meshed, area = masonry_mesh(gravity, basis.masonry, 0.5), 32 + 8 - 4 - pi / 2
    assert meshed.volumes.sum() == pytest.approx(0.5 * area, rel=0.01)
    assert meshed.volumes[meshed.masonry == "light"].sum() == pytest.approx(1)
    x, _, z = meshed.mesh.points.T
    assert (z - (6 - abs(x - 4) / 2)).max() < 0.04
    assert solid_balance(gravity, basis).weight == pytest.approx(10 * area - 8, rel=1e-3)


def test_an_apse_is_a_half_ring():
    gravity, basis = prepared(file_of([5], [wall("apse", [3, 0], [-3, 0], through=[0, 3])]))
    meshed = masonry_mesh(gravity, basis.masonry, 1)
    assert list(meshed.mesh.cells) == ["hexahedron"]
    assert meshed.volumes.sum() == pytest.approx(pi * 3 * 0.5 * 5, rel=0.015)
    assert solid_balance(gravity, basis).reactions[2] == pytest.approx(20 * pi * 3 * 0.5 * 5)


def test_a_wall_is_fixed_at_its_own_footing():
    walls = [wall("w", [0, 0], [3, 0], 0.3, footing=2), wall("stub", [0, 5], [3, 5], 2)]
    result = solved(file_of([8], walls, ground=[[0, 0, 2], [3, 0, 2], [0, 5, 0]]))
    assert 1 / result.modes.periods[0] == pytest.approx(cases.beam_frequency(6, 0.3), rel=0.01)
    assert standing(result, "w 1.1")[0] == pytest.approx(20 * 3 * 0.3 * 6)


def test_the_thrust_of_rafters_bends_their_walls_by_its_height():
    """H = V a / (2 f), with V = 2 x 12 kN on each wall, a = 2 m and f = 1.5 m."""
    ridge = {"from": [0, 2], "to": [6, 2], "z": 4.5}
    roof = {"name": "r", "outline": ROOM, "eaves": 3, "ridge": ridge, "structure": "rafters"}
    limp = {"g1": 2, "e1": 0.01, "e2": 0.01, "g": 0.01}
    forces = standing(solved(file_of([3], pair(), roofs=[roof | limp])), "a 1.1")
    assert abs(forces[[0, 3, 4]]) == pytest.approx([180 + 24, 16, 16 * 3], rel=1e-3)


def test_the_earth_pushes_at_rest_and_by_woods_pressure():
    """K0 w h2 / 2 and w h2 for each g, on the one wall of 6 m that is buried 2 m deep."""
    ground = [[0, 0, 0], [6, 0, 0], [0, 4, 2], [6, 4, 2]]
    data = file_of([3], box(), floors=[floor()], ground=ground)
    k0 = 0.5 * (1 + 0.5 / sqrt(1.25))
    assert solid_balance(*prepared(data)).reactions[:2] == pytest.approx(
        [0, k0 * 19 * 2 * 6], abs=1e-3
    )
    uniform = next(case for case in solved(data).cases if case.method == "uniform_forces")
    assert uniform.base_shear[1] == pytest.approx(0.25 * (600 + 24 + 19 * 4 * 6), rel=1e-3)


def bending_rigidity(thickness, height=4):
    """3 E I / h3 of a wall 6 m long."""
    return 3 * cases.E * 6 * thickness**3 / 12 / height**3


@pytest.mark.parametrize(("deck", "link"), [({"kind": "rigid"}, np.inf), ({"e1": 20}, 750)])
def test_a_floor_ties_two_cantilevers_into_springs_and_masses(deck, link):
    """The walls weigh next to nothing; the joists' stiffness is E t b / l."""
    data = file_of([4], pair(0.3), floors=[floor(g1=20, **deck)])
    data["masonry"] = {"stone": STONE | {"weight": 5}}
    masses = [(240 + 33 / 140 * 5 * 24 * t) / G for t in (0.5, 0.3)]
    a, b, k = bending_rigidity(0.5), bending_rigidity(0.3), min(link, 1e9)
    squares = np.linalg.eigvals(np.array([[a + k, -k], [-k, b + k]]) / np.c_[masses])
    found = solved(data, size=0.5).modes.periods[0]
    assert found == pytest.approx(2 * pi / sqrt(squares.min()), rel=0.02)


def test_a_floors_shear_stiffness_holds_a_wall_along_its_length():
    """A thin pier beside a massive wall gains a spring of G t b / l."""
    walls = [wall("a", [0, 0], [0.3, 0], 1.2), wall("b", [-3, 2], [3, 2], 2)]
    outline = [[0, 0], [0.3, 0], [0.3, 2], [0, 2]]
    deck = floor(outline=outline, e1=2e5, e2=2e5, g=40, g1=0.01)
    top = {"name": "top", "level": 1, "at": [0.15, 0], "g1": 200}
    result = solved(file_of([4], walls, floors=[deck], loads=[top]), size=0.5)
    stiffness = 3 * cases.E * 1.2 * 0.3**3 / 12 / 4**3 + 40e3 * 0.025 * 0.3 / 2
    mass = (200 + 33 / 140 * 28.8) / G
    assert result.modes.periods[0] == pytest.approx(2 * pi * sqrt(mass / stiffness), rel=0.03)


def stretch_energy(data, strain):
    """Twice the energy of the springs, when every point moves by `strain` times its x and y."""
    source = solid_of(*prepared(data), 1)
    moved = (np.vstack([source.mesh.points, source.coupling.points]) * [*strain, 0]).ravel()
    return moved @ source.coupling.matrix @ moved


def test_ties_and_ring_beams_have_the_stiffness_of_their_bars():
    """E A l, for a unit strain."""
    bar, tie = 210e6 * pi * 0.01**2, {"diameter": 0.02}
    tied = file_of([3], box(south={"ties": {"level": 1, "tie": tie}}))
    assert stretch_energy(tied, (1, 0)) == pytest.approx(bar * 6, rel=1e-3)
    ringed = file_of([3], box(east={"ring_beams": {"level": 1}}))
    assert stretch_energy(ringed, (0, 1)) == pytest.approx(30e6 * 0.06 * 4, rel=1e-3)
    vault = {"name": "v", "level": 1, "outline": ROOM, "springing": 1.5, "rise": 1, "tie": tie}
    vault |= {"thickness": 0.12, "masonry": "stone", "span": "y"}
    for kind, lengths in (("barrel", 4), ("cross", 10), ("cloister", 10)):
        vaulted = file_of([3], box(), vaults=[vault | {"kind": kind}])
        assert stretch_energy(vaulted, (1, 1)) == pytest.approx(bar * lengths, rel=0.05)


def test_a_vaults_tie_shortens_the_period_of_its_abutment_as_a_spring():
    """A thin wall with a heavy top, tied to a massive one."""
    walls = [wall("a", [0, 0], [1, 0], 0.3), wall("b", [0, 4], [1, 4], 3)]
    vault = {"name": "v", "level": 1, "kind": "barrel", "span": "y", "springing": 4, "rise": 0.3}
    vault |= {"outline": [[0, 0], [1, 0], [1, 4], [0, 4]], "thickness": 0.1, "masonry": "stone"}
    top = {"name": "top", "level": 1, "from": [0, 0], "to": [1, 0], "g1": 200}
    data = file_of([4], walls, vaults=[vault | {"tie": {"diameter": 0.006}}], loads=[top])
    result = solved(data, size=0.5)
    mass = (standing(result, "a 1.1")[0] - 24 * 107 / 140) / G
    stiffness = bending_rigidity(0.3) / 6 + 210e6 * pi * 0.003**2 / 4
    across = result.modes.periods[result.modes.shares[:2, 1].argmax()]
    assert across == pytest.approx(2 * pi * sqrt(mass / stiffness), rel=0.03)


@pytest.mark.parametrize("post", [{"masonry": "stone", "diameter": 0.5}, {"steel": "HEA200"}])
def test_a_wall_on_a_beam_weighs_once_and_bears_on_the_column(post):
    """The post takes half of a wall of 4 x 3 x 0.2 m and of its beam, whose area is 0.06 m2."""
    upper = wall("upper", [3, 0], [3, 4], 0.2, storeys=[2], rests_on="girder")
    beam = {"name": "girder", "level": 1, "from": [3, 0], "to": [3, 4], "timber": "C24"}
    data = file_of(
        [3, 6],
        [*box(), upper],
        beams=[beam | {"width": 0.2, "depth": 0.3}],
        columns=[{"name": "post", "at": [3, 2], "storeys": 1, **post}],
    )
    own = 3 * (20 * pi / 16 if "masonry" in post else 78.5 * 53.8e-4)
    weight, reactions = solid_balance(*prepared(data))
    assert weight == pytest.approx(1200 + 48 + 1.44 + own, rel=1e-4)
    assert reactions == pytest.approx([0, 0, weight], abs=1e-6)


def test_a_wall_that_nothing_holds_up_in_the_mesh_is_a_weight_and_is_said_to_be():
    screen = wall("screen", [2, 2], [4, 2], 0.2, storeys=[2], rests_on="deck")
    result = solved(file_of([3, 6], [*box(), screen], floors=[floor(name="deck")]), size=2)
    assert result.weight == pytest.approx(1200 + 24 + 24) == result.reaction
    assert any('"screen" is only a weight' in warning for warning in result.warnings)


def chapel(angle=0, mirror=1, is_split=False, **more):
    c, s = cos(radians(angle)), sin(radians(angle))

    def at(x, y):
        return [20 + c * mirror * x - s * y, 7 + s * mirror * x + c * y]

    door = {"storey": 1, "at": 1, "width": 1.2, "height": 2.4, "rise": 0.6}
    front = [wall("front", at(0, 0), at(7, 0), openings=[door])]
    if is_split:
        front = [front[0] | {"to": at(3.3, 0)}, wall("rest", at(7, 0), at(3.3, 0))]
    walls = [
        *front,
        wall("slant", at(7, 0), at(6, 4), 0.4),
        wall("back", at(6, 4), at(0, 4), 0.6),
        wall("gable", at(0, 0), at(0, 4), top=[[0, 3], [2, 4], [4, 3]]),
    ]
    deck = floor(outline=[at(0, 0), at(7, 0), at(6, 4), at(0, 4)], span=90 + angle)
    return file_of([3], walls[:: -1 if is_split else 1], floors=[deck], **more)


def figures(result):
    main = result.main
    return [
        result.weight,
        *result.modes.periods[:4],
        *np.sort(main.base_shear),
        *main.stresses.max(axis=1),
        main.weakest[2],
        *sorted(section.forces[0, GRAVITY] for section, _ in result.sections),
    ]


@pytest.mark.parametrize("change", [(31, 1, False), (118, -1, False), (0, 1, True)])
def test_turning_mirroring_and_splitting_change_nothing(change):
    assert figures(solved(chapel(*change))) == pytest.approx(figures(solved(chapel())), rel=0.01)


def test_zones_cuts_and_the_export_are_in_the_coordinates_of_the_file(tmp_path):
    walls = [wall("w", [10, 10], [14, 13])]
    cut = {"name": "own", "from": [10, 10], "to": [14, 13], "thickness": 0.5, "z": 1}
    solid = {"cuts": [cut], "loads": {"x": [13, 15], "z": 3, "weight": 7}, "mass_share": 0}
    result = tierod.assess(file_of([3], walls, solid=solid))
    assert result["solid"]["cuts"][0]["axial"] == pytest.approx(20 * 2.5 * 2 + 7, rel=1e-3)
    assert result["solid"]["modes"][0]["mass_x"] == pytest.approx(0, abs=1e-4)
    result.save(tmp_path / "out.vtu")
    found = meshio.read(tmp_path / "out.vtu")
    assert found.points.mean(axis=0) == pytest.approx([12, 11.5, 1.5], abs=1e-3)
    assert found.point_data["mode1"][:, :2].sum(axis=0) @ [0.8, 0.6] == pytest.approx(0, abs=1e-3)
