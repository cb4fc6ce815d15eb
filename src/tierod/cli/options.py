"""Options that several commands share."""

from pathlib import Path
from typing import Annotated, Any

import typer

from tierod.core.errors import InputError

READING = "Reading the inventory"
GROUND = "Ground"
MODEL = "Model"
OUTPUT = "Output"


def option(metavar: str | None, text: str, panel: str | None = None, *names: str) -> Any:
    return typer.Option(
        *names, metavar=metavar, help=text, rich_help_panel=panel, show_default=False
    )


def flag(name: str, text: str, panel: str | None = None) -> Any:
    return typer.Option(name, help=text, rich_help_panel=panel)


def decimal(metavar: str, text: str, panel: str | None = None) -> Any:
    """An option that is a number, typed with a decimal point or comma."""
    return typer.Option(
        metavar=metavar, help=text, rich_help_panel=panel, show_default=False, parser=_parsed
    )


def _parsed(text: str | float) -> float:
    try:
        return number("The option", str(text))
    except InputError:
        raise typer.BadParameter(f'"{text}" is not a number.') from None


InventoryFile = Annotated[
    Path,
    typer.Argument(
        metavar="INVENTORY",
        help="CSV, Excel, ODS, Parquet, JSON, GeoJSON, GeoPackage or shapefile (zipped too).",
    ),
]
Column = Annotated[
    list[str] | None,
    option("ROLE=NAME", "The column for a role: typology=DES. May repeat.", READING),
]
Typology = Annotated[str | None, option("TYPE", "The type of rows that have none.", READING)]
Word = Annotated[
    list[str] | None, option("WORD=MEANING", "What a word means: Casa=M3. May repeat.", READING)
]
VocabularyFile = Annotated[
    Path | None, option("FILE", "More words; see `tierod vocabulary`.", READING)
]
Crs = Annotated[str | None, option("CODE", "The coordinate system: EPSG:25830.", READING)]
SwapAxes = Annotated[bool, flag("--swap-axes", "Exchange the two coordinates.", READING)]
Layer = Annotated[str | None, option("NAME", "The sheet or layer to read.", READING)]
Encoding = Annotated[str | None, option("NAME", "The text's encoding: cp1253.", READING)]
DecimalMark = Annotated[str | None, option("SIGN", '"." or ",", where 1.234 is unclear.', READING)]
Strict = Annotated[
    bool, flag("--strict", "Stop unless every row is understood and assessed.", READING)
]

IntensityLaw = Annotated[
    str, option("NAME", "From PGA to intensity: lagomarsino (default) or faenza-michelini.", MODEL)
]
RegionalFactor = Annotated[
    float, decimal("SHIFT", "Added to the vulnerability index of dwellings.", MODEL)
]
TablesFile = Annotated[
    Path | None, option("FILE", "Your own coefficients; see `tierod tables`.", MODEL)
]

Outputs = Annotated[
    list[Path] | None,
    option(
        "FILE",
        ".html, .csv, .xlsx, .parquet, .json, .geojson or .gpkg. May repeat.",
        OUTPUT,
        "--output",
        "-o",
    ),
]
By = Annotated[
    list[str] | None, option("COLUMN", "Give totals by this column. May repeat.", OUTPUT)
]
TotalsFile = Annotated[Path | None, option("FILE", "Write the totals as a table.", OUTPUT)]
DecimalComma = Annotated[
    bool, flag("--decimal-comma", "Write CSV with semicolons and decimal commas.", OUTPUT)
]
Json = Annotated[bool, flag("--json", "Print one JSON object and nothing else.", OUTPUT)]


Lang = Annotated[str, option("CODE", "The language of reports and pages: en or it.", OUTPUT)]
BuildingFile = Annotated[
    Path, typer.Argument(metavar="BUILDING", help="A building file; see `tierod new`.")
]

PLACE = "Site on Italy's national grid"
Lon = Annotated[float | None, decimal("DEGREES", "Longitude.", PLACE)]
Lat = Annotated[float | None, decimal("DEGREES", "Latitude.", PLACE)]
Datum = Annotated[str, option("NAME", "wgs84 (default) or ed50.", PLACE)]
GridFile = Annotated[
    Path | None, option("FILE", "The national grid, unless it is installed.", PLACE)
]
Periods = Annotated[str | None, option("T,T,...", "Periods in s. Default: 0 to 4.", OUTPUT)]
Damping = Annotated[float, decimal("PERCENT", "Viscous damping. Default: 5.", OUTPUT)]
FigureOutputs = Annotated[
    list[Path] | None,
    option(
        "FILE",
        ".png, .svg or .pdf for a figure; .csv or .json. May repeat.",
        OUTPUT,
        "--output",
        "-o",
    ),
]
Soil = Annotated[str | None, option("TYPE", "A to E, for rows that have none.", GROUND)]
Topography = Annotated[str, option("TYPE", "T1 to T4, for rows that have none.", GROUND)]
Method = Annotated[str, option("NAME", "macroseismic (default) or capacity.", MODEL)]
FragilityFile = Annotated[
    Path | None, option("NRML", "OpenQuake fragility functions to use instead.", MODEL)
]
CalibrationFile = Annotated[Path | None, option("FILE", "From `tierod calibrate`.", MODEL)]
ClassesFile = Annotated[Path | None, option("FILE", "Capacity curves: name, dy, ay, du.", MODEL)]
RankBy = Annotated[str, option("WHAT", "damage (default), loss or priority.", OUTPUT)]
Scheduler = Annotated[
    str | None, option("URL", "A Dask scheduler, tcp://HOST:8786, or local.", OUTPUT)
]


def pairs(name: str, texts: list[str] | None) -> dict[str, str]:
    for text in texts or []:
        if "=" not in text:
            raise InputError(f'{name} takes two names with "=" between them, not "{text}".')
    return {key.strip(): value.strip() for key, _, value in (t.partition("=") for t in texts or [])}


def number(name: str, text: str) -> float:
    """A number typed with a decimal point or comma."""
    from tierod.jobs.arguments import as_number

    return as_number(name, text)


def numbers(name: str, text: str) -> list[float]:
    """Numbers with commas between them, or with semicolons if they hold decimal commas."""
    from tierod.jobs.arguments import as_numbers

    return as_numbers(name, text)
