"""A solid model and its fields as a VTK file, for ParaView."""

import io
from collections.abc import Mapping
from contextlib import redirect_stderr
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from tierod.building.solid.mesh import Mesh
from tierod.core.arrays import Floats
from tierod.core.extras import require


def solid_as_vtk(mesh: Mesh, fields: Mapping[str, Floats], ending: str) -> bytes:
    """As .vtk or .vtu. The fields are by node."""
    require("solid", "meshio")
    import meshio

    data = {name: np.ascontiguousarray(values, np.float32) for name, values in fields.items()}
    grid = meshio.Mesh(mesh.points, list(mesh.cells.items()), data)
    with TemporaryDirectory() as folder, redirect_stderr(io.StringIO()):
        path = Path(folder) / f"solid{ending}"
        meshio.write(path, grid, "vtu" if ending == ".vtu" else "vtk42")
        return path.read_bytes()
