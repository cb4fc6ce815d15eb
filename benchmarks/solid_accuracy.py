"""The figures of docs/validation-solid.md: python benchmarks/solid_accuracy.py"""

import sys
import tempfile
from pathlib import Path

import meshio

import tierod

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import solid_cases as cases
from support import DATA

for kind in (*cases.KINDS, "mixed"):
    if kind != "mixed":
        print(kind, "cantilever, %:", (100 * cases.cantilever_errors(kind)).round(2))
    print(
        kind,
        "plate, %:",
        [round(100 * float(cases.plate_errors(kind, n)[0]), 2) for n in (6, 12, 24)],
    )
    print(kind, f"patch {cases.patch_error(kind):.0e}, reactions {cases.reaction_error(kind):.0e}")
print(f"soil layer: {cases.layer_error():.0e}")

with tempfile.TemporaryDirectory() as folder:
    mesh, path = cases.box("hexahedron", (0.3, 0.4, 12), (1, 1, 16)), Path(folder) / "beam.vtu"
    meshio.write(path, meshio.Mesh(mesh.points, list(mesh.cells.items())))
    building = {
        "name": "Beam",
        "site": {"ag": 0.1, "soil": "A"},
        "masonry": {"stone": cases.STONE | {"e": 900}},
        "solid": {"mesh": str(path), "masonry": "stone"},
        "frequencies": [cases.beam_frequency(12, depth) for depth in (0.3, 0.4)],
    }
    print(
        f"tuned from 900 to 1,500 MPa: {900 * tierod.assess(building)['tuning'][0]['factor']:.0f}"
    )

if DATA.is_dir():
    modes = tierod.vibration(sorted((DATA / "ambient").iterdir()))["modes"]
    print("ambient, Hz:", [round(mode["frequency"], 3) for mode in modes[:2]])
