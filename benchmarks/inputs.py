"""Invented inventories for the benchmarks."""

import numpy as np
import polars as pl

SITES = 10_000


def sites(count=SITES):
    lon, lat = np.random.default_rng(1).uniform((12.5, 41.5), (14.5, 43.0), (count, 2)).round(5).T
    intensity = 9 - np.log1p(100 * np.hypot(lon - 13.4, lat - 42.3)) * 0.8
    return pl.DataFrame({"lon": lon, "lat": lat, "intensity": intensity.round(6)})


def inventory(rows, places):
    """Dwellings of the six classes, spread over the places."""
    chance = np.random.default_rng(2)
    return places[chance.integers(places.height, size=rows)].select(
        pl.int_range(rows).alias("id"),
        pl.all(),
        typology=pl.Series(list("ABCDEF")).gather(chance.integers(6, size=rows)),
        number=pl.Series(chance.integers(1, 20, size=rows)),
    )


def fields(places, events):
    """PGA scattered about each place's intensity."""
    median = 0.03 * 1.8 ** (places["intensity"].to_numpy() - 5)
    pga = median * np.random.default_rng(3).lognormal(0, 0.6, (events, places.height))
    event, site = np.indices(pga.shape)
    return pl.DataFrame(
        {"event_id": event.ravel(), "site_id": site.ravel(), "gmv_PGA": pga.ravel().round(5)}
    )


def fragility():
    """NRML for the six classes: four continuous functions and two discrete ones."""
    states = [f"d{grade}" for grade in range(1, 6)]
    functions = []
    for strength, name in enumerate("ABCD", 2):
        means = 0.02 * strength * 1.7 ** np.arange(5)
        functions += [
            f'<fragilityFunction id="{name}" format="continuous" shape="logncdf">',
            f'<imls imt="PGA" minIML="0.03" maxIML="0.8" noDamageLimit="{strength / 100}"/>',
            *(
                f'<params ls="{s}" mean="{m:.4f}" stddev="{0.7 * m:.4f}"/>'
                for s, m in zip(states, means, strict=True)
            ),
            "</fragilityFunction>",
        ]
    for name, limit in (("E", ""), ("F", 'noDamageLimit="0.05"')):
        functions += [
            f'<fragilityFunction id="{name}" format="discrete">',
            f'<imls imt="PGA" {limit}>0.1 0.3 0.6</imls>',
            *(
                f'<poes ls="{s}">{0.2 / k} {0.6 / k} {0.9 / k}</poes>'
                for k, s in enumerate(states, 1)
            ),
            "</fragilityFunction>",
        ]
    return _nrml(
        '<fragilityModel id="m" assetCategory="buildings" lossCategory="structural">'
        f"<description>Invented</description><limitStates>{' '.join(states)}</limitStates>"
        f"{''.join(functions)}</fragilityModel>"
    )


def write_job(folder, rows, places, events):
    """One job with fields and NRML fragility, as files that both programs read."""
    folder.mkdir(exist_ok=True)
    assets = inventory(rows, places).drop("intensity").rename({"typology": "taxonomy"})
    assets.with_columns(id=pl.format("a{}", "id"), structural=pl.col("number") * 1000).write_csv(
        folder / "exposure.csv"
    )
    places.select(pl.int_range(pl.len()).alias("site_id"), "lon", "lat").write_csv(
        folder / "sites.csv"
    )
    fields(places, events).write_csv(folder / "fields.csv")
    (folder / "fragility.xml").write_text(fragility())
    (folder / "exposure.xml").write_text(
        _nrml(
            '<exposureModel id="e" category="buildings"><description>Invented</description>'
            '<conversions><costTypes><costType name="structural" type="aggregated" unit="EUR"/>'
            "</costTypes></conversions><assets>exposure.csv</assets></exposureModel>"
        )
    )
    (folder / "job.ini").write_text(
        "[general]\ndescription = Invented\ncalculation_mode = scenario_damage\n"
        "sites_csv = sites.csv\ngmfs_file = fields.csv\nexposure_file = exposure.xml\n"
        "structural_fragility_file = fragility.xml\n"
    )


def _nrml(model):
    return (
        f'<?xml version="1.0"?>\n<nrml xmlns="http://openquake.org/xmlns/nrml/0.5">{model}</nrml>\n'
    )
