"""Rebuild src/tierod/formats/countries.json.gz from the npm package world-atlas 2.0.2.

python tools/make_countries.py FOLDER_OF_THE_UNPACKED_PACKAGE
"""

import gzip
import json
import sys
from pathlib import Path

import numpy as np
import pyogrio
import shapely

from tierod.formats.countries import FILE, STEPS_PER_DEGREE

MEDITERRANEAN = shapely.box(-19, 27, 45, 49)
TOLERANCE = 0.003


def read(path):
    meta, _, shapes, fields = pyogrio.raw.read(path, layer="countries")
    names = fields[list(meta["fields"]).index("name")]
    return dict(zip(names, shapely.from_wkb(shapes, on_invalid="fix"), strict=True))


def unwrapped(polygon):
    """A ring that crosses the 180th meridian, continued past it."""
    return shapely.Polygon(np.unwrap(polygon.exterior.coords, period=360, axis=0))


def steps(ring):
    points = np.round(np.array(ring.coords) * STEPS_PER_DEGREE).astype(int)
    return np.diff(points, axis=0, prepend=0).ravel().tolist()


def main(folder):
    fine, coarse = (read(folder / f"countries-{scale}.json") for scale in ("10m", "110m"))
    stored = {}
    for name, shape in fine.items():
        is_near = name != "Russia" and shape is not None and shape.intersects(MEDITERRANEAN)
        land = shapely.simplify(shape, TOLERANCE) if is_near else coarse.get(name)
        if land is None or name == "Antarctica":
            continue
        parts = [part if is_near else unwrapped(part) for part in shapely.get_parts(land)]
        stored[name] = [[steps(ring) for ring in shapely.get_rings(part)] for part in parts]
    FILE.write_bytes(gzip.compress(json.dumps(stored, separators=(",", ":")).encode(), mtime=0))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
