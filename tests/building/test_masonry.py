"""Masonry against C8.5.3.1 and C8.5.4 of the Circolare of 2019, whose figures are written out."""

import pytest
from pytest import approx

import tierod
from tierod.building.inputs.attachments import Attachments, basis_of
from tierod.core.tables import PUBLISHED
from tierod.jobs.building.loading import load
from tierod.masonry.materials import MasonrySpec


def properties(seismic=True, **keys):
    return MasonrySpec.model_validate(keys).properties(PUBLISHED, seismic)


def palace(masonry, thickness=0.5, **more):
    piers = [
        {"direction": way, "length": 8, "thickness": thickness, "x": x, "y": y}
        for way, x, y in (("x", 4, 0), ("x", 4, 8), ("y", 0, 4), ("y", 8, 4))
    ]
    storey = {"height": 4, "weight": 3000, "piers": piers}
    return {
        "name": "Palace",
        "site": {"ag": 0.25, "f0": 2.4, "tc_star": 0.33, "soil": "B"},
        "masonry": masonry,
        "lv1": {"palace": {"masonry": "m", "storeys": [storey]}},
        **more,
    }


def basis(masonry, **more):
    return basis_of(load(palace(masonry, **more)).building, Attachments())


def brick(**keys):
    return {"m": {"type": "solid_brick", "knowledge": "LC3", **keys}}


def test_a_test_of_stiffness_alone_leaves_the_strengths_at_lc1():
    found = basis(brick(tests={"e": [1800], "method": "flat_jack"}))
    design = found.design("m")
    assert found.confidence_factor == 1.35
    assert (design.fm, design.tau0, design.fv0) == approx((2.6 / 1.35, 0.05 / 1.35, 0.13 / 1.35))
    assert design.e == approx((1800 + 1.5 * 1500) / 2.5)


def test_fc_is_one_only_for_the_strength_that_was_tested():
    found = basis(brick(tests={"fm": [4, 5]}, untested="LC2"))
    assert found.confidence_factor == 1.2
    assert (found.design("m").fm, found.design("m").tau0) == approx(((9 + 3.45) / 3, 0.09 / 1.2))


def test_tests_in_compression_and_in_shear_reach_lc3():
    found = basis(brick(tests={"fm": 4, "tau0": 0.11}))
    assert found.confidence_factor == 1
    assert (found.design("m").tau0, found.design("m").fv0) == approx((0.1, 0.13 / 1.35))


@pytest.mark.parametrize(
    ("others", "more"),
    [({}, {"confidence_factor": 1.2}), ({"n": {"type": "rubble", "knowledge": "LC2"}}, {})],
)
def test_a_stated_fc_or_a_less_known_masonry_divides_tested_strengths_too(others, more):
    assert basis(brick(tests={"fm": 4.55}) | others, **more).design("m").fm == approx(4 / 1.2)


@pytest.mark.parametrize(
    ("method", "name", "middle", "k"),
    [
        ("compression", "fm", 3.45, 1),
        ("compression", "e", 1500, 1.5),
        ("flat_jack", "fm", 3.45, 2),
        ("flat_jack", "e", 1500, 1.5),
        ("from_modulus", "fm", 3.45, 3),
        ("shear_compression", "tau0", 0.09, 1),
        ("shear_compression", "fv0", 0.2, 1),
        ("shear_compression", "g", 500, 1.5),
        ("diagonal", "tau0", 0.09, 1),
        ("diagonal", "g", 500, 1.5),
        ("shove", "fv0", 0.2, 2),
        ("constituents", "fm", 3.45, 2),
        ("direct", "tau0", 0.09, 1),
        ("flat_jack", "tau0", 0.09, 2),
    ],
)
def test_each_method_has_the_k_of_table_c8_5_iii(method, name, middle, k):
    tests = {"method": method, name: [1.2 * middle, 1.4 * middle]}
    found = properties(**brick(tests=tests)["m"])
    assert getattr(found, name) == approx((2 * 1.3 * middle + k * middle) / (2 + k))


def test_two_methods_update_the_mean_one_after_the_other():
    # After one test with k = 1 the mean is worth two such tests, or four with k = 2.
    tests = [{"method": "compression", "fm": 4.55}, {"method": "flat_jack", "fm": 5}]
    assert properties(**brick(tests=tests)["m"]).fm == approx((5 + 4 * 4.0) / 5)


@pytest.mark.parametrize(
    ("keys", "strengths", "moduli"),
    [
        ({"type": "rubble", "mortar_strength": 0.5}, 0.7, 0.8),
        ({"type": "rubble", "mortar_strength": 0.7}, 1, 1),
        ({"type": "rubble", "mortar_strength": 0.5, "corrections": "good_mortar"}, 0.7, 0.8),
        ({"type": "rubble", "corrections": ["poor_mortar", "courses"]}, 0.7 * 1.3, 0.8),
        ({"type": "solid_brick", "joint_thickness": 0.014}, 0.7, 0.8),
        ({"type": "solid_brick", "joint_thickness": 0.013}, 1, 1),
        ({"type": "solid_brick", "corrections": ["thick_joints", "poor_mortar"]}, 0.49, 0.64),
        ({"type": "rough_hewn", "corrections": "deep_wedges"}, 1.2, 1),
        (
            {"type": "rough_hewn", "corrections": ["deep_wedges", "good_mortar", "cross_bond"]},
            1.2 * 1.4 * 1.5,
            1.4,
        ),
    ],
)
def test_mortar_joints_and_wedges_change_the_tabled_values(keys, strengths, moduli):
    plain, found = properties(type=keys["type"]), properties(**keys)
    assert (found.fm / plain.fm, found.tau0 / plain.tau0) == approx((strengths, strengths))
    assert (found.e / plain.e, found.g / plain.g) == approx((moduli, moduli))
    assert found.weight == plain.weight


def test_poor_mortar_spares_static_checks_and_measured_values():
    assert properties(seismic=False, type="rubble", corrections="poor_mortar").fm == 1.0
    assert properties(type="rubble", corrections="poor_mortar", fm=1.4).fm == 1.4


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"type": "rubble", "corrections": "deep_wedges"}, "for rough_hewn masonry alone"),
        ({"type": "ashlar", "corrections": "thick_joints"}, "for solid_brick masonry alone"),
        ({"type": "rubble", "corrections": ["good_mortar", "poor_mortar"]}, "not both"),
        (brick(tests={"method": "shove", "fm": 3})["m"], "gives fv0, not fm"),
    ],
)
def test_what_the_tables_do_not_cover_is_refused(keys, message):
    with pytest.raises(tierod.InputError, match=message):
        load(palace({"m": keys}))


@pytest.mark.parametrize(
    ("work", "thickness", "gain"),
    [
        ({"kind": "fibre_mesh"}, 0.7, 2.5),
        ({"kind": "fibre_mesh"}, 1.2, 1 + 1.5 * 0.7 / 1.2),
        ({"kind": "reinforced_render"}, 1.4, 1.75),
        ({"kind": "repointing"}, 1.4, 1.3),
        ({"kind": "grouting"}, 1.4, 2),
        ({"kind": "fibre_mesh", "factor": 2.2}, 1.4, 2.2),
    ],
)
def test_what_is_laid_on_a_walls_faces_gains_less_above_70_cm(work, thickness, gain):
    keys = palace(
        {"m": {"type": "rubble"}}, thickness, designs=[{"name": "D", "interventions": [work]}]
    )
    designed = tierod.assess(keys)._assessed.designs[0].assessment
    treated = designed.lv1.palace.storeys[0].piers[0].masonry
    assert designed.basis.masonry[treated].tau0 == approx(0.018 * gain)


def test_so_does_a_render_that_the_wall_already_has():
    masonry = {"m": {"type": "rubble", "treatments": [{"kind": "reinforced_render"}]}}
    assert basis(masonry, thickness=1.4).masonry["m"].tau0 == approx(0.018 * 1.75)
