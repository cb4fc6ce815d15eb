import shutil

import pytest
from support import CASES, Workbench


@pytest.fixture
def server(tmp_path):
    with Workbench(tmp_path / "r.db") as running:
        yield running


@pytest.fixture
def released(tmp_path):
    """A register that the first release made."""
    return shutil.copyfile(CASES / "register_1.db", tmp_path / "old.db")
