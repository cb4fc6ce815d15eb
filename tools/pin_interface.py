"""Write tests/interface.txt. A line may be added to it, but none that was released taken away."""

import inspect
from pathlib import Path

import typer.main

import tierod
from tierod.cli import app

ROOT = Path(__file__).parents[1]
PINNED = ROOT / "tests" / "interface.txt"
CASES = ROOT / "tests" / "cases"


def call(name, function):
    """Its parameters in order, with the defaults that are plain values."""
    parts = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind is parameter.KEYWORD_ONLY and "*" not in parts:
            parts.append("*")
        has_default = parameter.default is not parameter.empty
        default = (
            ""
            if not has_default
            else "=..."
            if callable(parameter.default)
            else f"={parameter.default!r}"
        )
        parts.append(parameter.name + default)
    return f"{name}({', '.join(part for part in parts if not part.startswith('_'))})"


def python():
    for name in tierod.__all__:
        value = getattr(tierod, name)
        yield call(name, value) if inspect.isfunction(value) else name
        for member, inner in vars(value).items() if inspect.isclass(value) else ():
            if not member.startswith("_"):
                yield (
                    call(f"{name}.{member}", inner)
                    if inspect.isfunction(inner)
                    else f"{name}.{member}"
                )


def commands():
    for name, command in typer.main.get_command(app).commands.items():
        yield " ".join(["tierod", name, *(flag for p in command.params for flag in p.opts)])


def outputs():
    inventory, hazard = (
        CASES / "inventory.csv",
        ROOT / "src/tierod/examples/illustrative_hazard.csv",
    )
    yield "scenario: " + " ".join(tierod.scenario(inventory, intensity=8).table.columns)
    yield "risk: " + " ".join(tierod.risk(inventory, curves=hazard).table.columns)
    yield "rank: " + " ".join(tierod.rank(CASES / "tower.yaml").table.columns)
    for case, level in (
        ("church", "lv1"),
        ("tower", "lv1"),
        ("palace", "lv1"),
        ("mechanisms", "lv2"),
        ("house", "lv3"),
    ):
        values = tierod.assess(CASES / f"{case}.yaml")[level]
        yield f"assess {case} {level}: " + " ".join(values[0] if level == "lv2" else values)
    yield "assess lv3 cases: " + " ".join(values["cases"][0])


def interface():
    return "\n".join([*python(), *commands(), *outputs()]) + "\n"


if __name__ == "__main__":
    PINNED.write_text(interface(), encoding="utf-8")
