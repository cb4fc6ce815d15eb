"""Thirty modes of the example church at rising sizes: python benchmarks/solid.py [CUTS ...]

CUTS is how each cell of the example is cut along x, y and z, as in 2,2,2. Each run meshes, checks,
assembles and solves. The baseline is scipy's eigsh with its default solver, SuperLU.
"""

import runpy
import sys
import time
from pathlib import Path

import numpy as np
from harness import measure, print_machine

SIZES = ("1,1,1", "2,2,2", "3,3,3", "4,4,4", "5,5,8")
MOST_FOR_SCIPY = 27
MODES = 30


def run(solver, cuts):
    from scipy.sparse import eye_array, kron
    from scipy.sparse.linalg import eigsh
    from threadpoolctl import threadpool_limits

    from tierod.building.solid.mesh import Mesh, check_mesh
    from tierod.building.solid.model import Model, elastic_constants
    from tierod.masonry.materials import Masonry

    tool = runpy.run_path(Path(__file__).parents[1] / "tools" / "make_basilica.py")
    points, (cells,) = tool["merged"]([np.vstack([*tool["hexahedra"](*cuts).values()])])
    mesh = Mesh(points, {"hexahedron": cells})
    check_mesh(mesh)
    material = np.tile(elastic_constants(Masonry(3, 0.06, 1700, 570, 21)), (mesh.count, 1))
    with threadpool_limits(1):
        model = Model(mesh, material, [(points[:, 2] < 1e-3, "xyz")])
        if solver == "tierod":
            periods = model.modes(0, MODES, MODES).periods
        else:
            free = np.flatnonzero(model.free)
            matrices = (model.stiffness, kron(model.mass, eye_array(3)))
            stiffness, mass = (m.tocsr()[free][:, free].tocsc() for m in matrices)
            periods = 2 * np.pi / np.sqrt(np.sort(eigsh(stiffness, MODES, mass, sigma=0)[0]))
    return (
        f"{time.process_time():7.1f} s of processor, "
        f"{mesh.count:8,} elements {model.free.sum():10,} unknowns, "
        f"T1 {periods[0]:.6f} s, T30 {periods[-1]:.6f} s"
    )


def main(sizes):
    from tempfile import TemporaryDirectory

    print_machine()
    with TemporaryDirectory() as folder:
        log = Path(folder) / "log"
        # The first run compiles the solver.
        measure([sys.executable, __file__, "--run", "tierod", "1,1,1", log])
        for size in sizes:
            is_small = np.prod([int(n) for n in size.split(",")]) <= MOST_FOR_SCIPY
            for solver in ("tierod", "scipy")[: 1 + is_small]:
                taken = measure([sys.executable, __file__, "--run", solver, size, log])
                print(f"{solver:7}{taken}  {log.read_text()}", flush=True)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--run"]:
        Path(sys.argv[4]).write_text(run(sys.argv[2], [int(n) for n in sys.argv[3].split(",")]))
    else:
        main(sys.argv[1:] or SIZES)
