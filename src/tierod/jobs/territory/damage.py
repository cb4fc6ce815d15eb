"""The result columns of a scenario and of a risk run, for one piece."""

from collections.abc import Iterator

import numpy as np

from tierod.core.arrays import Bools, Floats, floats
from tierod.core.phrases import say
from tierod.hazard.ensembles import Ensemble
from tierod.hazard.intensity import HIGHEST, LOWEST
from tierod.hazard.shaking import Shaking
from tierod.jobs.territory.piece import Work
from tierod.masonry.damage_states import grades_from
from tierod.territory.consequences import CONSEQUENCES, EXPOSED, USABILITY, share
from tierod.territory.curves import Damage
from tierod.territory.events import Expected, expected_damage, yearly_rates
from tierod.territory.totals import GRADE_COLUMNS, check_size


def scenario_columns(work: Work) -> None:
    shaking, curves = work.shaking, work.buildings.curves.take(work.rows)
    if isinstance(shaking, Ensemble):
        damage = _under_ensemble(work, shaking)
    else:
        local = shaking.take(work.rows)
        damage = curves.damage(local)
        if _refuse_gaps(work, damage.mean):
            return scenario_columns(work)
        _one_event(work, shaking, local)
    work.add("vulnerability_index", work.buildings.index[work.rows])
    work.add("mean_damage", damage.mean, total="mean_damage")
    for name, bound in zip(
        ("mean_damage_low", "mean_damage_high"), work.buildings.bounds or (None, None), strict=True
    ):
        known = bound is not None and isinstance(shaking, Shaking)
        mean = (
            bound.take(work.rows).mean(local)
            if bound and known
            else np.full(len(work.rows), np.nan)
        )
        work.add(name, np.where(np.isnan(work.buildings.index[work.rows]), np.nan, mean))
    _add_grades(work, damage.exceedance)
    for name, values in _consequences(work, damage.exceedance):
        work.add(name, values, total=name, per_building=False)
    return _assume(work)


def _refuse_gaps(work: Work, mean: Floats) -> bool:
    """Refuse the rows at which a map lacks the very measure that their curves need."""
    gaps = np.isnan(mean)
    if gaps.any():
        work.reading.take({say("the shaking has no value here"): gaps}, {}, among=work.rows)
        work.rows = work.rows[~gaps]
    return bool(gaps.any())


def _one_event(work: Work, shaking: Shaking, local: Shaking) -> None:
    work.columns |= {"intensity": np.maximum(shaking.intensity, LOWEST), "pga": shaking.pga}
    notes: dict[str, Bools] = {
        say("intensity held at XII"): (local.intensity >= HIGHEST)
        & (local.pga > local.law.pga(HIGHEST))
    }
    if work.buildings.extrapolated is not None:
        notes[say("shaken outside the range of the calibration's survey")] = (
            work.buildings.extrapolated(local, work.rows)
        )
    work.reading.take({}, notes, among=work.rows)


def _under_ensemble(work: Work, ensemble: Ensemble) -> Damage:
    rows, groups = work.rows, work.keys.height
    check_size(groups, ensemble.events)
    weights = work.amounts()
    found = expected_damage(
        work.buildings.curves.take(rows),
        ensemble.site[rows],
        ensemble,
        work.group[rows],
        groups,
        weights,
    )
    if _refuse_gaps(work, found.damage.mean):
        return _under_ensemble(work, ensemble)
    work.add("intensity", found.intensity)
    work.add("pga", found.pga)
    _add_event_totals(work, found, floats(np.bincount(work.group[rows], weights["count"], groups)))
    work.assumptions.append(
        say(
            "Percentiles are those of the expected totals from one event to the next; they hold "
            "the doubt about the shaking alone."
        )
    )
    return found.damage


def _add_event_totals(work: Work, found: Expected, buildings: Floats) -> None:
    counted = found.by_event["count"]
    reached = np.concatenate([np.broadcast_to(buildings[:, None], counted[:1].shape), counted[1:]])
    work.by_event["mean_damage"] = counted[0]
    work.by_event |= {
        f"buildings_d{k}": v for k, v in enumerate(-np.diff(reached, axis=0, append=0))
    }
    for name, exposed in EXPOSED.items():
        if exposed in found.by_event:
            total = f"{name}_buildings" if exposed == "count" else name
            work.by_event[total] = share(name, found.by_event[exposed][1:], work.plan.model.tables)


def _add_grades(work: Work, exceedance: Floats) -> None:
    tables = work.plan.model.tables
    for grade, chances in enumerate(grades_from(exceedance)):
        work.add(GRADE_COLUMNS[grade], chances, total=f"buildings_d{grade}")
    work.add("unusable", share("unusable", exceedance, tables), total="unusable_buildings")
    collapsed = work.spread(share("collapsed", exceedance, tables))
    work.summed["collapsed_buildings"] = collapsed * work.exposed["count"]
    work.tables.append(tables[USABILITY])


def _consequences(work: Work, exceedance: Floats) -> Iterator[tuple[str, Floats]]:
    tables = work.plan.model.tables
    for name, exposed in EXPOSED.items():
        if exposed != "count" and exposed in work.exposed:
            work.tables.append(tables[CONSEQUENCES])
            work.assumptions.append(
                say(
                    "Loss is the cost of repair, in the inventory's own currency. Everyone counted "
                    "as an occupant is taken to be inside; the homeless are the survivors of "
                    "unusable buildings."
                )
            )
            yield name, share(name, exceedance, tables) * work.exposed[exposed][work.rows]


def _assume(work: Work) -> None:
    model = work.plan.model
    work.tables.append(model.law.table)
    work.assumptions.append(
        say(
            "Where only one of intensity I and PGA is known, PGA = {c1:.3g} × {c2:.3g}^(I − 5) g "
            "gives the other. The MCS, MMI and EMS-98 scales are taken as equal.",
            c1=model.law.c1,
            c2=model.law.c2,
        )
    )
    if model.method == "capacity" and len(work.rows) and (sample := work.sample()).spectrum is None:
        work.assumptions.append(
            say("The demand has its plateau at the map's Sa(0.3 s), and falls through its Sa(1 s).")
            if sample.has_ordinates()
            else say("With only a PGA, the demand takes the shape in the table pga_spectrum.")
        )


def risk_columns(work: Work, years: float) -> None:
    assert isinstance(work.shaking, Ensemble)
    rates = yearly_rates(
        work.buildings.curves.take(work.rows), work.shaking.site[work.rows], work.shaking
    )
    work.add("intensity", rates.intensity)
    work.add("pga", rates.pga)
    work.add("vulnerability_index", work.buildings.index[work.rows])
    for grade, values in enumerate(rates.exceedance, 1):
        work.add(f"rate_d{grade}", values, total=f"rate_d{grade}")
    in_period = -np.expm1(-years * rates.exceedance)
    work.add("mean_damage", in_period.sum(axis=0), total="mean_damage")
    _add_grades(work, in_period)
    tables = work.plan.model.tables
    work.add(
        "yearly_loss_ratio", share("loss", rates.exceedance, tables), total="yearly_loss_ratio"
    )
    work.tables.append(tables[CONSEQUENCES])
    for name, values in _consequences(work, rates.exceedance):
        work.add(f"yearly_{name}", values, total=f"yearly_{name}", per_building=False)
    stretched = rates.beyond[2] > rates.exceedance[2] / 2
    work.reading.take(
        {}, {say("most of rate_d3 comes from past the end of the hazard"): stretched}, work.rows
    )
    work.assumptions += [
        say(
            "Shaking more frequent than the hazard's first point is left out, so the rates of "
            "light damage and the yearly loss are lower bounds. Past its last point the hazard "
            "goes on at its last slope, up to four times that shaking."
        ),
        say(
            "The chances p0 to p5 are those of the worst grade reached in {years:g} years, with "
            "repair after each earthquake. Intensity and PGA are shown at 475 years.",
            years=years,
        ),
    ]
    _assume(work)
