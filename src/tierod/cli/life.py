"""`tierod life`"""

from pathlib import Path
from typing import Annotated

import tierod
from tierod.cli import options as shared
from tierod.cli.options import decimal, option

OTHER = "Or another hazard"


def life(
    ag: Annotated[float, decimal("G", "Acceleration on rock at which the limit state is reached.")],
    limit_state: Annotated[
        str, option("NAME", "DL, SD (default) or NC; SLO, SLD, SLV or SLC.")
    ] = "SD",
    importance: Annotated[float, decimal("FACTOR", "Eurocode 8's factor. Default: 1.")] = 1,
    use_class: Annotated[str, option("CLASS", "The NTC's, I to IV. Default: II.")] = "II",
    lon: shared.Lon = None,
    lat: shared.Lat = None,
    datum: shared.Datum = "wgs84",
    grid: shared.GridFile = None,
    zone: Annotated[str | None, option("Z", "Z1, Z2 or Z3 of Greece.", OTHER)] = None,
    curves: Annotated[Path | None, option("FILE", "Hazard curves of PGA.", OTHER)] = None,
    json: shared.Json = False,
    tables: shared.TablesFile = None,
) -> None:
    """Give the years for which a capacity meets a limit state."""
    parameters = dict(locals())
    from tierod.cli.answering import answer

    answer(tierod.life, parameters)
