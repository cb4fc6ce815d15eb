import numpy as np
import pytest
import skfem
import solid_cases as cases
from scipy.linalg import eigh
from scipy.sparse import eye_array, kron
from scipy.sparse.linalg import eigsh
from skfem.helpers import dot
from skfem.models.elasticity import lame_parameters, linear_elasticity

ALL = (*cases.KINDS, "mixed")


@pytest.mark.parametrize("kind", cases.KINDS)
def test_a_slender_cantilever_meets_euler_and_bernoulli(kind):
    assert abs(cases.cantilever_errors(kind)).max() < 0.02


@pytest.mark.parametrize("kind", cases.KINDS)
def test_a_thin_plate_meets_navier(kind):
    assert abs(cases.plate_errors(kind)).max() < 0.02


def test_a_seam_between_wedges_and_hexahedra_needs_a_finer_plate_to_meet_navier():
    assert abs(cases.plate_errors("mixed", 24)).max() < 0.02


@pytest.mark.parametrize("kind", ALL)
def test_a_distorted_patch_carries_hookes_uniform_stress(kind):
    assert cases.patch_error(kind) < 1e-9


@pytest.mark.parametrize("kind", ALL)
def test_reactions_equal_volume_times_unit_weight(kind):
    assert cases.reaction_error(kind) < 1e-9


def test_tetrahedra_have_the_modes_of_scikit_fems_quadratic_ones():
    mesh = cases.distorted("tetra")[0]
    grid = skfem.MeshTet(mesh.points.T.copy(), mesh.cells["tetra"].T.copy())
    basis = skfem.Basis(grid, skfem.ElementVector(skfem.ElementTetP2()), intorder=5)
    stiffness = linear_elasticity(*lame_parameters(cases.E, cases.POISSON)).assemble(basis)
    mass = skfem.BilinearForm(lambda u, v, _: cases.DENSITY * dot(u, v)).assemble(basis)
    free = skfem.condense(stiffness, mass, D=basis.get_dofs(lambda x: x[2] == 0), expand=False)
    squares = np.sort(eigsh(free[0], 20, free[1], sigma=0)[0])
    found = cases.model_of(mesh).modes(0, 20, 20).periods
    assert found == pytest.approx(2 * np.pi / np.sqrt(squares), rel=1e-7)


@pytest.mark.parametrize("counts", [(1, 1, 1), (1, 1, 7), (2, 2, 9)])
def test_repeated_and_exhausted_modes_are_lapacks(counts):
    model = cases.model_of(cases.box("hexahedron", (1, 1, 8), counts))
    free = np.ix_(*[np.flatnonzero(model.free)] * 2)
    mass = kron(model.mass, eye_array(3)).toarray()
    squares = eigh(model.stiffness.toarray()[free], mass[free], eigvals_only=True)[:100]
    assert model.modes(1, 100).periods == pytest.approx(2 * np.pi / np.sqrt(squares), rel=1e-6)
