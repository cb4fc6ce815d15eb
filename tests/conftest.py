import json
from dataclasses import dataclass

import pytest
from hypothesis import settings
from support import WorkbenchInProcess

from tierod.cli import main

settings.register_profile("quick", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("quick")


@dataclass
class Finished:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture(autouse=True)
def _own_data_folder(tmp_path_factory, monkeypatch):
    """No test sees or touches the grid that the user has installed."""
    monkeypatch.setenv("TIEROD_DATA", str(tmp_path_factory.mktemp("data")))


@pytest.fixture
def bench(tmp_path):
    with WorkbenchInProcess(tmp_path / "r.db") as running:
        yield running


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a tierod command in this process, from an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "200")

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Finished(stop.value.code or 0, *capsys.readouterr())

    return run
