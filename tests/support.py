"""Paths and small builders that several test modules use."""

import io
import os
import socket
import subprocess
import sys
import threading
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


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.005)
    return found


class Workbench:
    """`tierod serve` as a process of its own, with a client that holds its token."""

    def __init__(self, register, *options, launcher=(), **environment):
        self.path = Path(register)
        self.process = self.start(register, *options, launcher=launcher, **environment)
        self.connect(self.process.stdout.readline().split()[1])

    def connect(self, address):
        self.address = address
        self.origin, _, token = self.address.partition("/?token=")
        self.client = httpx.Client(
            base_url=f"{self.origin}/api", headers={"X-Token": token}, timeout=120, trust_env=False
        )

    @staticmethod
    def start(register, *options, launcher=(), **environment):
        command = [sys.executable, "-m", "tierod", "serve", register, "--no-browser", *options]
        return subprocess.Popen(
            [*launcher, *command], stdout=subprocess.PIPE, text=True, env=os.environ | environment
        )

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.process.kill()
        self.process.communicate()
        self.client.close()

    def call(self, method, path, body=None, **parameters):
        response = self.client.request(method, path, json=body, params=parameters or None)
        assert response.is_success, response.text
        return response.json()

    def refusal(self, method, path, body=None, **parameters):
        response = self.client.request(method, path, json=body, params=parameters or None)
        assert response.status_code == 422, response.text
        return response.json()["error"]

    def upload(self, name, content):
        return self.client.post("/uploads", params={"name": name}, content=content).json()

    def finish(self, started):
        while (task := self.call("GET", f"/tasks/{started['task']}"))["state"] == "running":
            time.sleep(0.05)
        return task

    def bring_in(self, text, **options):
        task = self.finish(self.call("POST", "/imports", self.upload("list.csv", text) | options))
        assert task["state"] == "done", task["error"]
        return task["result"]

    def add(self, **record):
        return self.call("POST", "/buildings", {"record": record})["number"]

    def record(self, number):
        return self.call("GET", f"/buildings/{number}")["record"]

    def edit(self, number, **changes):
        page = self.call("GET", f"/buildings/{number}")
        save = {"version": page["version"], "record": page["record"] | changes}
        return self.call("PUT", f"/buildings/{number}", save)

    def listed(self, **filters):
        return {row["number"]: row for row in self.call("GET", "/buildings", **filters)["rows"]}

    def photograph(self, name="a.jpg", **picture):
        return self.call("POST", "/photographs", self.upload(name, jpeg(**picture)))


class WorkbenchInProcess(Workbench):
    """The same server in a thread, which starts seconds sooner."""

    def __init__(self, register):
        import uvicorn

        from tierod.formats.register.store import Register
        from tierod.workbench.app import application
        from tierod.workbench.scratch import Scratch
        from tierod.workbench.served import ServedRegister

        scratch = Scratch(register.with_name(f"{register.stem}-scratch"))
        self.path, self.served = register, ServedRegister(Register(register, True), scratch, None)
        listener = socket.create_server(("127.0.0.1", 0))
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        port = listener.getsockname()[1]
        config = uvicorn.Config(application(self.served, port, "token"), log_config=None)
        self.server = uvicorn.Server(config)
        self.thread = threading.Thread(target=self.server.run, args=([listener],), daemon=True)
        self.thread.start()
        self.connect(f"http://127.0.0.1:{port}/?token=token")

    def __exit__(self, *error):
        self.client.close()
        self.server.should_exit = True
        self.thread.join()
        self.served.tasks.close()


def jpeg(size=(40, 30), colour="tan", taken=None):
    from PIL import ExifTags, Image

    exif, content = Image.Exif(), io.BytesIO()
    if taken:
        exif.get_ifd(ExifTags.IFD.Exif)[ExifTags.Base.DateTimeOriginal] = taken
    Image.new("RGB", size, colour).save(content, "JPEG", exif=exif)
    return content.getvalue()
