"""`tierod site`"""

from pathlib import Path
from typing import Annotated

import typer

import tierod
from tierod.cli import options as shared
from tierod.cli.options import GROUND, OUTPUT, PLACE, decimal, flag, option

TYPED = "Or another hazard"
WHICH = "Which earthquake"
FAULT = "Near a fault"


def site(
    more: Annotated[list[Path] | None, typer.Argument(hidden=True, metavar="RECORD")] = None,
    lon: shared.Lon = None,
    lat: shared.Lat = None,
    datum: shared.Datum = "wgs84",
    grid: shared.GridFile = None,
    install: Annotated[
        Path | None, option("FILE", "Check the grid and keep it for every command.", PLACE)
    ] = None,
    ag: Annotated[float | None, decimal("G", "Acceleration on rock.", TYPED)] = None,
    f0: Annotated[float | None, decimal("F0", "With --ag, for the NTC.", TYPED)] = None,
    tc_star: Annotated[float | None, decimal("S", "With --ag, for the NTC.", TYPED)] = None,
    zone: Annotated[str | None, option("Z", "Z1, Z2 or Z3 of Greece.", TYPED)] = None,
    spectrum: Annotated[
        Path | None, option("FILE", "Your own table of period and sa.", TYPED)
    ] = None,
    code: Annotated[
        str | None, option("NAME", "ntc2018, ntc2008, opcm3274, ec8-type1 or ec8-type2.", WHICH)
    ] = None,
    return_period: Annotated[
        float | None, decimal("YEARS", "30 to 2475 on the grid.", WHICH)
    ] = None,
    limit_state: Annotated[
        str | None, option("NAME", "SLO SLD SLV (default) SLC SLA; DL SD NC; SLU.", WHICH)
    ] = None,
    nominal_life: Annotated[float, decimal("YEARS", "Default: 50.", WHICH)] = 50,
    use_class: Annotated[str, option("CLASS", "I to IV. Default: II.", WHICH)] = "II",
    inspections: Annotated[int, option("N", "Inspection cycles, for SLA. Default: 1.", WHICH)] = 1,
    importance: Annotated[
        str | None, option("FACTOR", "A factor on ag; or limited, average, elevated.", WHICH)
    ] = None,
    use: Annotated[
        str | None, option("NAME", "infrequent, frequent or very_frequent (2006).", WHICH)
    ] = None,
    soil: Annotated[str | None, option("TYPE", "A (default) to E.", GROUND)] = None,
    profile: Annotated[
        Path | None, option("FILE", "Layers: thickness, and vs, nspt or cu.", GROUND)
    ] = None,
    records: Annotated[
        list[Path] | None, option("FILE...", "Shake the profile with these (extra: site).", GROUND)
    ] = None,
    units: Annotated[str | None, option("UNIT", "Of records in bare columns.", GROUND)] = None,
    water_table: Annotated[float | None, decimal("M", "Its depth. Default: dry.", GROUND)] = None,
    topography: Annotated[str, option("TYPE", "T1 (default) to T4.", GROUND)] = "T1",
    relative_height: Annotated[
        float, decimal("SHARE", "0 at the foot, 1 (default) at the crest.", GROUND)
    ] = 1,
    magnitude: Annotated[
        float | None, decimal("M", "Adds spectra with a velocity pulse.", FAULT)
    ] = None,
    distance: Annotated[
        str | None, option("KM,KM", "Predicts the base spectrum (extra: site).", FAULT)
    ] = None,
    pulse_on_site: Annotated[
        bool, flag("--pulse-on-site", "Keep the site's spectrum as the base.", FAULT)
    ] = False,
    fault: Annotated[
        str, option("KIND", "strike-slip (default), normal or reverse.", FAULT)
    ] = "strike-slip",
    along: Annotated[
        float | None, decimal("KM", "Length that ruptures towards the site.", FAULT)
    ] = None,
    angle: Annotated[
        float, decimal("DEGREES", "From the rupture to the site, if dip-slip.", FAULT)
    ] = 0,
    pulse_period: Annotated[
        float | None, decimal("S", "Default: from the magnitude.", FAULT)
    ] = None,
    damping: shared.Damping = 5,
    q: Annotated[float | None, decimal("FACTOR", "Adds the design spectrum.", OUTPUT)] = None,
    vertical: Annotated[bool, flag("--vertical", "Adds the vertical spectrum.", OUTPUT)] = False,
    floor: Annotated[
        str | None, option("Z,H,T1,STOREYS", "Adds the spectra at height Z.", OUTPUT)
    ] = None,
    periods: shared.Periods = None,
    output: shared.FigureOutputs = None,
    decimal_comma: shared.DecimalComma = False,
    json: shared.Json = False,
    tables: shared.TablesFile = None,
    td: Annotated[
        float | None, decimal("S", "In place of Eurocode 8's; Greece has 2 or 2.5.", TYPED)
    ] = None,
) -> None:
    """Give a site's hazard parameters and response spectra."""
    parameters = dict(locals())
    from tierod.cli.answering import answer
    from tierod.formats.numbers import parse_number

    # An option takes one value, so the records after the first arrive as arguments.
    if parameters.pop("more") and more:
        if not records:
            raise tierod.InputError(f'"{more[0]}" belongs to no option.')
        parameters["records"] = [*records, *more]
    if parameters.pop("install") and install:
        _install(install, json and lon is None)
        if lon is None:
            return
    if importance is not None and (factor := parse_number(importance)) is not None:
        parameters["importance"] = factor
    answer(tierod.site, parameters, lists=("distance", "floor", "periods"))


def _install(path: Path, as_json: bool) -> None:
    import json

    from tierod.cli import console
    from tierod.formats.national_grid import install_grid
    from tierod.report.text import print_lines

    kept = install_grid(path)
    print_lines(console.messages(), [f"The grid is sound, and installed as {kept}"])
    if as_json:
        console.print_utf8(json.dumps({"installed": str(kept)}))
