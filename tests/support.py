"""Paths and small builders that several test modules use."""

import subprocess
import sys
import time
from pathlib import Path

import httpx
import numpy as np
import pytest
from ruamel.yaml import YAML

ROOT = Path(__file__).parents[1]
CASES = ROOT / "tests" / "cases"
SHARED = ROOT.parent / "shared"
DATA = SHARED / "data"
GRID = DATA / "hazard" / "ntc_grid.csv"

needs_data = pytest.mark.skipif(
    not DATA.is_dir(), reason="the real files in ../shared/data are not part of the project"
)


def write(path, text, encoding="utf-8"):
    path.write_bytes(text.encode(encoding))
    return path


def write_grid(path, fields, bounds=(13.0, 42.0, 14.0, 43.0), nodes=(5, 3)):
    """A ShakeMap whose fields are given as {name: (unit, function of lon and lat)}."""
    west, south, east, north = bounds
    lon, lat = np.meshgrid(np.linspace(west, east, nodes[0]), np.linspace(north, south, nodes[1]))
    fields = {"LON": ("dd", lambda x, _: x), "LAT": ("dd", lambda _, y: y), **fields}
    columns = [np.broadcast_to(value(lon, lat), lon.shape).ravel() for _, value in fields.values()]
    declared = "".join(
        f'<grid_field index="{i}" name="{name}" units="{unit}"/>'
        for i, (name, (unit, _)) in enumerate(fields.items(), 1)
    )
    rows = "\n".join(
        " ".join(f"{value:.10g}" for value in row) for row in zip(*columns, strict=True)
    )
    return write(
        path,
        '<?xml version="1.0"?><shakemap_grid xmlns="http://earthquake.usgs.gov/eqcenter/shakemap">'
        '<event magnitude="6.0" lon="13.5" lat="42.5" event_description="Invented"/>'
        f'<grid_specification lon_min="{west}" lat_min="{south}" lon_max="{east}" '
        f'lat_max="{north}" nlon="{nodes[0]}" nlat="{nodes[1]}"/>'
        f"{declared}<grid_data>\n{rows}\n</grid_data></shakemap_grid>",
    )


def write_fragility(path, functions, states="d1 d2 d3 d4 d5"):
    return write(
        path,
        '<nrml xmlns="http://openquake.org/xmlns/nrml/0.5"><fragilityModel>'
        f"<limitStates>{states}</limitStates>{functions}</fragilityModel></nrml>",
    )


def lognormal_function(name, medians, beta, limits='imt="PGA"'):
    """NRML states the arithmetic mean and standard deviation."""
    means = np.array(medians) * np.exp(beta**2 / 2)
    params = "".join(
        f'<params ls="d{k}" mean="{mean}" stddev="{mean * np.sqrt(np.expm1(beta**2))}"/>'
        for k, mean in enumerate(means, 1)
    )
    body = f"<imls {limits}/>{params}"
    return f'<fragilityFunction id="{name}" format="continuous">{body}</fragilityFunction>'


def grades(row):
    return [row[f"p{grade}"] for grade in range(6)]


STONE = {"fm": 2.6, "tau0": 0.056, "e": 1740, "g": 580, "weight": 20}
SPECTRUM = {"ag": 0.288, "soil_factor": 1.2, "tb": 0.15, "tc": 0.5, "td": 2.0}


def case(name, /, **changes):
    """One of the building files in tests/cases, as a dictionary."""
    return YAML(typ="safe").load(CASES / f"{name}.yaml") | changes


def building(**sections):
    return {
        "name": "Test",
        "site": {"spectrum": SPECTRUM},
        "confidence_factor": 1,
        "masonry": {"stone": STONE},
        **sections,
    }


class Workbench:
    """`tierod serve` as a process of its own, with a client that holds its token."""

    def __init__(self, register):
        command = [sys.executable, "-m", "tierod", "serve", register, "--no-browser"]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        self.address = self.process.stdout.readline().split()[1]
        self.origin, _, token = self.address.partition("/?token=")
        self.client = httpx.Client(
            base_url=f"{self.origin}/api", headers={"X-Token": token}, timeout=60, trust_env=False
        )

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.process.kill()
        self.process.communicate()
        self.client.close()

    def call(self, method, path, body=None, **parameters):
        response = self.client.request(method, path, json=body, params=parameters)
        assert response.is_success, response.text
        return response.json()

    def upload(self, name, content):
        return self.client.post("/uploads", params={"name": name}, content=content).json()

    def finish(self, started):
        while (task := self.call("GET", f"/tasks/{started['task']}"))["state"] == "running":
            time.sleep(0.05)
        return task

    def bring_in(self, text, **options):
        return self.finish(self.call("POST", "/imports", self.upload("list.csv", text) | options))[
            "result"
        ]
