"""Seeded random buildings of format 2, and changes of the survey that must not change a result."""

from copy import deepcopy
from itertools import pairwise, product
from math import atan2, cos, degrees, dist, radians, sin
from random import Random

PARTS = ("walls", "columns", "beams", "floors", "stairs", "vaults", "roofs", "loads", "neighbours")
_ROOFS = ("trusses", "purlins", "rafters", "propped_rafters", "hipped", "lean-to", "flat")
_GROUND_ROOMS = ("floor", "floor", "barrel", "cross", "cloister", "dome", "girder", "stair")


def rectangle(x0, y0, x1, y1):
    return [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]


def random_building(seed):
    """One to six rooms on one to three storeys, with any of the parts that a file can hold."""
    return _Survey(Random(seed)).data


class _Survey:
    def __init__(self, random):
        self.random = random
        self.xs, self.ys = (self._steps(random.randint(1, most), 4, 6.5) for most in (3, 2))
        self.levels = self._steps(random.randint(1, 3), 3.6, 4.2)[1:]
        self.data = {
            "format": 2,
            "name": "Random",
            "site": {"ag": 0.2, "f0": 2.4, "tc_star": 0.33, "soil": "B"},
            "masonry": {
                "stone": {"type": "split_stone", "knowledge": "LC2"},
                "brick": {"type": "solid_brick", "knowledge": "LC2"},
            },
            "levels": self.levels,
        } | {name: [] for name in PARTS}
        self._add_walls()
        self._add_roof(random.choice(_ROOFS))
        rooms = product(pairwise(self.xs), pairwise(self.ys), range(1, len(self.levels)))
        for number, ((x0, x1), (y0, y1), level) in enumerate(rooms):
            kind = random.choice(_GROUND_ROOMS) if level == 1 else "floor"
            self._cover(f"room {number}", kind, level, x0, y0, x1, y1)
        random.choice([self._add_apse, self._add_portico, self._add_surroundings, list])()

    def _between(self, low, high):
        return round(self.random.uniform(low, high), 2)

    def _steps(self, count, low, high):
        steps = [self._between(low, high) for _ in range(count)]
        return [round(sum(steps[:i]), 2) for i in range(count + 1)]

    def _add_walls(self):
        xs, ys, random = self.xs, self.ys, self.random
        lines = [(f"x{i}", [0, y], [xs[-1], y], xs) for i, y in enumerate(ys)]
        lines += [(f"y{i}", [x, 0], [x, ys[-1]], ys) for i, x in enumerate(xs)]
        for name, start, end, cuts in lines:
            thickness, storeys = self._between(0.55, 0.9), range(1, len(self.levels) + 1)
            openings = [
                {"storey": storey, "at": round(cut + self._between(1, 1.8), 2), "width": 1.1}
                | random.choice([{"height": 2.2}, {"sill": 0.9, "height": 1.5}])
                | random.choice([{}, {}, {"rise": 0.4}])
                for storey, cut in product(storeys, cuts[:-1])
                if random.random() < 0.6
            ]
            wall = {"name": name, "from": start, "to": end, "openings": openings}
            wall["thickness"] = [round(thickness - 0.05 * i, 2) for i in range(len(storeys))]
            wall["masonry"] = random.choice(["stone", "brick"])
            if random.random() < 0.2:
                wall["patches"] = [{"storey": 1, "at": 0.5, "width": 2, "masonry": "brick"}]
            if random.random() < 0.2:
                tie = {"diameter": 0.024, "plate": 0.4}
                wall["ties"] = [{"level": random.choice(storeys), "tie": tie}]
            self.data["walls"].append(wall)

    def _add_roof(self, kind):
        length, width, eaves = self.xs[-1], self.ys[-1], self.levels[-1]
        z, middle = round(eaves + self._between(1.2, 2.2), 2), width / 2
        roof = {"name": "roof", "outline": rectangle(0, 0, length, width), "eaves": eaves}
        roof |= {"g1": 0.5, "g2": 0.9, "snow": 1, "structure": kind}
        top = [[0, eaves], [middle, z], [width, eaves]]
        roof["ridge"] = {"from": [0, middle], "to": [length, middle], "z": z}
        if kind == "flat":
            roof |= {"structure": "trusses", "span": "y"}
            top = roof.pop("ridge") and None
        elif kind == "hipped":
            roof["structure"], top = self.random.choice(["trusses", "rafters"]), None
            roof["ridge"] |= {"from": [1.8, middle], "to": [length - 1.8, middle]}
        elif kind == "lean-to":
            roof["structure"], top = "propped_rafters", [[0, eaves], [width, z]]
            roof["ridge"] |= {"from": [0, width], "to": [length, width]}
            self.data["walls"][len(self.ys) - 1] |= {"top": [[0, z], [length, z]]}
        elif kind == "propped_rafters" and len(self.ys) == 2:
            roof["structure"] = "purlins"
        elif kind == "propped_rafters":
            under_roof = z - (z - eaves) * abs(self.ys[1] - middle) / middle
            self.data["walls"][1]["top"] = [[0, under_roof], [length, under_roof]]
        for wall in self.data["walls"][len(self.ys) :] if top else ():
            wall["top"] = deepcopy(top)
        for wall in self.data["walls"]:
            wall["storeys"] = len(self.levels)
        self.data["roofs"].append(roof)

    def _cover(self, name, kind, level, x0, y0, x1, y1):
        data, random, x = self.data, self.random, round((x0 + x1) / 2, 3)
        common = {"name": name, "level": level, "outline": rectangle(x0, y0, x1, y1)}
        common |= {"g2": self._between(0.5, 1.5), "q": 2, "category": random.choice("AC")}
        across = {"from": [x, y0], "to": [x, y1]}
        partition = {"name": f"over {name}", **across, "storeys": [2], "thickness": 0.25}
        partition |= {"masonry": "brick", "carries_floors": False}
        if kind == "stair":
            data["stairs"].append(common | {"g1": 3, "span": random.choice("xy")})
        elif kind in ("floor", "girder"):
            deck = random.choice(["timber", "double_planks", "steel_and_tile", "rigid"])
            span = "x" if kind == "girder" else random.choice(["x", "y", "both"])
            data["floors"].append(
                common | {"g1": self._between(0.5, 3), "span": span, "kind": deck}
            )
            if random.random() < 0.3:
                at = [round(x0 + 1.2, 2), round(y0 + 1.5, 2)]
                data["loads"].append({"name": f"on {name}", "level": level, "at": at, "g1": 12})
        else:
            vault = {"kind": kind, "springing": 1.8, "rise": self._between(1, 1.5), "fill": 12}
            vault |= {"thickness": 0.25, "masonry": "brick"}
            data["vaults"].append(common | vault | ({"span": "y"} if kind == "barrel" else {}))
        if kind == "girder":
            section = random.choice(
                [{"steel": "HEB260"}, {"timber": "C24", "width": 0.3, "depth": 0.5}]
            )
            data["beams"].append({"name": f"under {name}", "level": 1, **across, **section})
            post = {"name": f"in {name}", "at": [x, round((y0 + y1) / 2, 3)], "storeys": 1}
            data["columns"].append(post | {"diameter": 0.5, "masonry": "brick"})
            data["walls"].append(partition | {"rests_on": f"under {name}"})
        elif kind == "barrel" and random.random() < 0.5:
            data["walls"].append(partition | {"rests_on": name})

    def _add_apse(self):
        x, y = self.xs[-1], self.ys[1]
        apse = {"name": "apse", "from": [x, 0.8], "to": [x, y - 0.8], "through": [x + 1.2, y / 2]}
        self.data["walls"].append(apse | {"storeys": 1, "thickness": 0.6, "masonry": "stone"})

    def _add_portico(self):
        data, length = self.data, self.xs[-1]
        for i, x in enumerate(self.xs):
            size = {"width": 0.6, "depth": 0.6, "masonry": "brick"}
            data["columns"].append({"name": f"pillar {i}", "at": [x, -3], "storeys": 1, **size})
        section = {"concrete": "C25/30", "width": 0.4, "depth": 0.5}
        data["beams"].append({"name": "lintel", "level": 1, "from": [0, -3], "to": [length, -3]})
        data["beams"][-1] |= section
        terrace = {"level": 1, "outline": rectangle(0, -3, length, 0), "span": "y"}
        data["floors"].append(terrace | {"name": "terrace", "kind": "timber", "g1": 1, "q": 2})

    def _add_surroundings(self):
        self.data["ground"] = [
            [0, 0, 0],
            [self.xs[-1], 0, 0],
            [0, self.ys[-1], self._between(0.5, 2)],
        ]
        neighbour = {"wall": "y0", "height": self.levels[0], "levels": [2.9], "shared": True}
        self.data["neighbours"].append(neighbour | {"load": 6, "weight": 100})


def reordered(data, seed):
    """With every list shuffled."""
    data, random = deepcopy(data), Random(seed)
    for name in PARTS:
        random.shuffle(data.get(name, []))
    return data


def turned(data, angle, mirror=False):
    """Mirrored in x if asked, then turned by `angle` degrees and moved off the origin."""
    data, c, s = deepcopy(data), cos(radians(angle)), sin(radians(angle))

    def direction(x, y):
        x = -x if mirror else x
        return c * x - s * y, s * x + c * y

    def moved(point):
        x, y = direction(*point[:2])
        return [x + 31.7, y - 12.3, *point[2:]]

    parts = [part for name in PARTS for part in data.get(name, [])]
    for part in [*parts, *(roof["ridge"] for roof in data.get("roofs", []) if "ridge" in roof)]:
        for key in ("from", "to", "through", "at"):
            if isinstance(part.get(key), list):
                part[key] = moved(part[key])
        if "outline" in part:
            part["outline"] = [moved(point) for point in part["outline"]]
        if way := {"x": (1, 0), "y": (0, 1)}.get(part.get("span")):
            part["span"] = degrees(atan2(*direction(*way)[::-1]))
    for column in data.get("columns", []):
        column["angle"] = angle
    if "ground" in data:
        data["ground"] = [moved(point) for point in data["ground"]]
    return data


def split(data, name, at):
    """With one wall typed as two, which meet `at` metres along it and clear of any opening."""
    data = deepcopy(data)
    first = next(wall for wall in data["walls"] if wall["name"] == name)
    second, length = deepcopy(first) | {"name": f"{name} b"}, dist(first["from"], first["to"])
    cut = [a + (b - a) * at / length for a, b in zip(first["from"], first["to"], strict=True)]
    first["to"], second["from"] = cut, list(cut)
    for key in ("openings", "patches"):
        parts = first.get(key, [])
        first[key] = [part for part in parts if part["at"] < at]
        second[key] = [part | {"at": part["at"] - at} for part in parts if part["at"] >= at]
    if top := first.get("top"):
        (s0, z0), (s1, z1) = next((a, b) for a, b in pairwise(top) if a[0] <= at < b[0])
        z = z0 + (z1 - z0) * (at - s0) / (s1 - s0)
        first["top"] = [*(point for point in top if point[0] < at), [at, z]]
        second["top"] = [[0, z], *([s - at, z] for s, z in top if s > at)]
    data["walls"].append(second)
    for neighbour in [own for own in data.get("neighbours", []) if own["wall"] == name]:
        shares = (at / length, 1 - at / length)
        weights = [
            {"weight": neighbour["weight"] * share} if "weight" in neighbour else {}
            for share in shares
        ]
        data["neighbours"].append(neighbour | weights[1] | {"wall": second["name"]})
        neighbour |= weights[0]
    return data
