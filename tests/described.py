"""Small buildings of format 2, and their take-down."""

from support import STONE

from tierod.building.inputs import attachments
from tierod.jobs.building.loading import load

SITE = {"ag": 0.15, "f0": 2.4, "tc_star": 0.33, "soil": "B"}


def room(length, width, levels=(4,), thickness=0.6, **parts):
    """Four blind walls, named S, N, W and E."""
    ends = {
        "S": ([0, 0], [length, 0]),
        "N": ([0, width], [length, width]),
        "W": ([0, 0], [0, width]),
        "E": ([length, 0], [length, width]),
    }
    walls = [
        {"name": name, "from": start, "to": end, "thickness": thickness, "masonry": "stone"}
        for name, (start, end) in ends.items()
    ]
    known = {"site": SITE, "masonry": {"stone": STONE}, "levels": list(levels), "walls": walls}
    return {"format": 2, "name": "Room", **known, **parts}


def prepared(data):
    """The building, its take-down and its basis."""
    loaded = load(data)
    files = loaded.attachments(lambda: None, attachments.Attachments().tables)
    basis = attachments.basis_of(loaded.building, files)
    return loaded.building, attachments.gravity_of(loaded.building, basis), basis


def gravity_of(data):
    return prepared(data)[1]
