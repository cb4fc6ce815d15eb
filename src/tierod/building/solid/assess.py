"""A solid model under gravity, spectra and records (Spyrakos 4.4; Guidelines 5.2.2, 5.2.3)."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import sqrt

import numpy as np

from tierod.building.basis.basis import Basis
from tierod.building.basis.frequencies import Measured, Tuning, modes_needed, tune
from tierod.building.basis.modal import LEAST_MODES, Modes
from tierod.building.description.shaft import Shaft
from tierod.building.gravity.takedown import TakeDown
from tierod.building.solid import actions
from tierod.building.solid.actions import Action, Peaks
from tierod.building.solid.cuts import Section, section_of
from tierod.building.solid.fields import GRAVITY, base_shears, fields_of, static_loads
from tierod.building.solid.idealisation import Idealisation, assembled
from tierod.building.solid.mesh import TOLERANCE, Mesh, check_mesh
from tierod.building.solid.results import Case, SolidResult
from tierod.building.solid.sources import source_of
from tierod.building.solid.spec import SolidSpec
from tierod.building.solid.strength import TENSILE_OVER_TAU0, check_cut
from tierod.building.solid.stresses import extremes, nodal_stresses
from tierod.core.arrays import Floats
from tierod.core.errors import InputError
from tierod.core.extras import require
from tierod.core.phrases import say
from tierod.hazard.spectrum import Spectrum
from tierod.hazard.units import G
from tierod.masonry.materials import KPA, Masonry

_AREA_SLACK = 0.15
_FOOTING = 1.0
"""In m: the height within which faces that look down are taken to be meant as the base."""


@dataclass(frozen=True)
class SolidInputs:
    """The model is made from the first of `mesh`, `gravity` and `tower` that is given."""

    mesh: Mesh | None
    gravity: TakeDown | None = None
    tower: Shaft | None = None
    frequencies: Sequence[Measured] = ()
    tuning: Tuning | None = None
    """That of the building that was measured, which its designs keep."""
    spectra: Mapping[str, Spectrum] = field(default_factory=dict)


def assess_solid(spec: SolidSpec, inputs: SolidInputs, basis: Basis) -> SolidResult:
    require("solid", "pymetis", "threadpoolctl")
    from threadpoolctl import threadpool_limits

    if spec.time_history and not basis.motions:
        raise InputError("solid.time_history needs the file's `records`.")
    # The blocks are mostly small, and the threads of numpy and of scipy get in each other's way.
    with threadpool_limits(1):
        return _assessed(spec, inputs, basis)


def _assessed(spec: SolidSpec, inputs: SolidInputs, basis: Basis) -> SolidResult:
    basis.progress(say("Solving the solid model"), 0)
    source = source_of(spec, inputs.mesh, inputs.gravity, inputs.tower, basis)
    mesh = source.mesh
    warnings = list(source.remarks)
    if not source.is_described:
        warnings += [*check_mesh(mesh), *_footing_remarks(mesh, spec)]
    masonry = {name: basis.design(name) for name in dict.fromkeys(source.masonry)}
    model = assembled(source, spec, masonry)
    least = max(LEAST_MODES, modes_needed(inputs.frequencies))
    modes = model.modes(spec.mass_share, spec.most_modes, least)
    loads = static_loads(model, source.forces)
    fields, tuning = fields_of(model, modes, loads), _tuning(inputs, modes)
    # One factor on every modulus changes the periods and displacements, and no field's forces.
    stiffer = spec.stiffness * (tuning.factor if tuning else 1)
    modes = replace(modes, periods=modes.periods / sqrt(stiffer))
    settled = fields.displacements[..., GRAVITY]
    reaction = model.reactions(settled, loads[..., GRAVITY])[2] + source.on_columns
    del model.factor

    sections = [section_of(cut, model, fields) for cut in (*spec.cuts, *source.cuts)]
    cut = tuple(
        (s, masonry[Counter(source.masonry[s.elements]).most_common()[0][0]]) for s in sections
    )
    loaded = _Loaded(
        *nodal_stresses(model, fields.displacements),
        _nodal_strengths(source, masonry),
        base_shears(model, modes, loads),
        cut,
    )
    wanted = [None, *_actions(spec, modes, basis, inputs)]
    cases = list[Case]()
    for action in wanted:
        basis.progress(say("Combining the solid model's stresses"), len(cases) / len(wanted))
        cases.append(loaded.case(action))
    warnings += [*_mass_remarks(modes, spec), *_area_remarks(sections)]
    return SolidResult(
        spec,
        mesh,
        masonry,
        int(model.free.sum()),
        G * model.total_mass,
        float(reaction),
        modes,
        settled[: len(mesh.points)] / stiffer,
        cut,
        tuple(cases),
        tuning,
        tuple(warnings),
        source.axes,
        source.is_described,
    )


def _tuning(inputs: SolidInputs, modes: Modes) -> Tuning | None:
    if inputs.tuning or not inputs.frequencies:
        return inputs.tuning
    return tune("solid", inputs.frequencies, 1 / modes.periods, modes.shares)


def _nodal_strengths(source: Idealisation, masonry: dict[str, Masonry]) -> Floats:
    """Tensile and compressive, in MPa. Where masonries meet, the weaker counts."""
    faces, owners = source.mesh.faces
    found = np.full((2, len(source.mesh.points)), np.inf)
    for name, own in masonry.items():
        nodes = np.unique(faces[(source.masonry == name)[owners]])
        found[:, nodes] = np.minimum(found[:, nodes], [[TENSILE_OVER_TAU0 * own.tau0], [own.fm]])
    return found


def _actions(spec: SolidSpec, modes: Modes, basis: Basis, inputs: SolidInputs) -> Iterator[Action]:
    name, spectrum = say("Life-safety spectrum"), basis.demand.spectrum
    for method in ("cqc", "srss"):
        yield actions.spectral(name, method, modes, spectrum, spec.q)
    yield from actions.lateral(name, modes, spectrum, spec.q)
    for label, other in (*basis.demand.others.items(), *inputs.spectra.items()):
        yield actions.spectral(label, "cqc", modes, other, spec.q)
    for motion in basis.motions if spec.time_history else ():
        yield actions.history(motion, modes, spec.q)


@dataclass(frozen=True)
class _Loaded:
    stresses: Floats
    volumes: Floats
    strengths: Floats
    shears: Floats
    sections: tuple[tuple[Section, Masonry], ...]

    def case(self, action: Action | None) -> Case:
        stresses = extremes(self.stresses, action) / KPA
        ratios = stresses / self.strengths
        found = stresses, ratios, (ratios > 1) @ self.volumes / self.volumes.sum()
        if action is None:
            return Case(say("Gravity alone"), "gravity", np.zeros(2), *found, ())
        shear = (
            action.of(self.shears).diagonal()
            if isinstance(action, Peaks)
            else abs(action.weights @ self.shears.T).max(axis=0)
        )
        cuts = tuple(check_cut(section, masonry, action) for section, masonry in self.sections)
        return Case(action.name, action.method, shear, *found, cuts)


def _footing_remarks(mesh: Mesh, spec: SolidSpec) -> Iterator[str]:
    z, down = mesh.points[mesh.skin, 2].max(axis=1), np.maximum(-mesh.areas(mesh.skin)[:, 2], 0)
    lowest = mesh.points[:, 2].min()
    held, near = (down[z <= lowest + height].sum() for height in (TOLERANCE, _FOOTING))
    if not spec.fixed and held < 0.9 * near:
        yield say(
            "Only {share:.0%} of the solid model's base lies at its lowest level and is fixed. If "
            "the ground is not level, state solid.fixed.",
            share=held / near,
        )


def _mass_remarks(modes: Modes, spec: SolidSpec) -> Iterator[str]:
    x, y = modes.shares.sum(axis=0)
    if min(x, y) < spec.mass_share:
        yield say(
            "The solid model's {count} modes move {x:.0%} of the mass in x and {y:.0%} in y, short "
            "of {wanted:.0%}. The rest is taken to move rigidly. Raise solid.most_modes.",
            count=len(modes.periods),
            x=x,
            y=y,
            wanted=spec.mass_share,
        )


def _area_remarks(sections: list[Section]) -> Iterator[str]:
    for section in sections:
        drawn = section.length * section.cut.thickness
        if abs(section.area / drawn - 1) > _AREA_SLACK:
            yield say(
                'The cut "{name}" is checked as {drawn:.2f} m², but its forces cross {found:.2f} '
                "m² of the mesh, so its checks are unreliable.",
                name=section.cut.name,
                drawn=drawn,
                found=section.area,
            )
