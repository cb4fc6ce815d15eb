"""How each result column is named and rounded for people."""

from dataclasses import dataclass, replace
from typing import Literal

from tierod.core.phrases import formula, say
from tierod.core.tables import Mark
from tierod.territory.totals import PERCENTILES


@dataclass(frozen=True)
class Quantity:
    label: str
    style: Literal["fixed", "percent", "count", "significant"] = "fixed"
    digits: int = 2

    def show(self, value: float | None) -> str:
        if value is None:
            return "–"
        is_whole = self.style == "count" and (value >= 100 or value == round(value))
        kind = {"percent": "%", "significant": "g"}.get(self.style, "f")
        return formula(f"{{value:,.{0 if is_whole else self.digits}{kind}}}", value=value)

    def excel_format(self) -> str:
        decimals = "." + "0" * self.digits if self.digits else ""
        patterns = {
            "percent": f"0{decimals}%",
            "count": f"#,##0{decimals}",
            "significant": "0.00E+00",
        }
        return patterns.get(self.style, f"0{decimals}")


GRADES = (
    say("No damage"),
    say("Slight"),
    say("Moderate"),
    say("Heavy"),
    say("Very heavy"),
    say("Destruction"),
)

# ColorBrewer's YlOrRd, which darkens steadily and so holds for the colour-blind and in grey.
COLOURS = ("#ffffb2", "#fed976", "#feb24c", "#f46d28", "#cf1f1f", "#67001f")

MARKS = {
    Mark.PRINTED: say("printed"),
    Mark.COPIED: say("copied"),
    Mark.UNCHECKED: say("unchecked"),
    Mark.ASSUMED: say("assumed"),
    Mark.OVERRIDDEN: say("overridden"),
}

QUANTITIES = {
    "rank": Quantity(say("Rank"), "count", 0),
    "level": Quantity(say("Level"), digits=0),
    "intensity": Quantity(say("Intensity"), digits=1),
    "pga": Quantity(say("PGA (g)"), digits=3),
    "vulnerability_index": Quantity(say("Vulnerability index")),
    "mean_damage": Quantity(say("Mean damage")),
    "mean_damage_low": Quantity(say("Mean damage, low")),
    "mean_damage_high": Quantity(say("Mean damage, high")),
    **{f"p{grade}": Quantity(label, "percent", 1) for grade, label in enumerate(GRADES)},
    "unusable": Quantity(say("Chance unusable"), "percent", 0),
    "rows": Quantity(say("Rows"), "count", 0),
    "buildings": Quantity(say("Buildings"), "count", 1),
    "unassessed_buildings": Quantity(say("Not assessed"), "count", 1),
    **{f"buildings_d{grade}": Quantity(f"D{grade}", "count", 1) for grade in range(6)},
    "unusable_buildings": Quantity(say("Unusable"), "count", 1),
    "collapsed_buildings": Quantity(say("Collapsed"), "count", 1),
    "loss": Quantity(say("Loss"), "count", 1),
    "homeless": Quantity(say("Homeless"), "count", 1),
    "injured": Quantity(say("Injured"), "count", 1),
    "dead": Quantity(say("Dead"), "count", 1),
    "acceleration_factor": Quantity(say("Acceleration factor")),
    "capacity": Quantity(say("Capacity (g)"), digits=3),
    "safety_index": Quantity(say("Safety index")),
    "return_period": Quantity(say("Return period (years)"), digits=0),
    "nominal_life": Quantity(say("Nominal life (years)"), digits=0),
    "unsafe_buildings": Quantity(say("Under their demand"), "count", 0),
    "priority": Quantity(say("Priority"), "significant", 3),
    **{
        f"rate_d{k}": Quantity(say("Yearly rate of D{grade}", grade=k), "significant")
        for k in range(1, 6)
    },
    "yearly_loss_ratio": Quantity(say("Yearly loss ratio"), "percent", 2),
    "yearly_loss": Quantity(say("Yearly loss"), "count", 1),
    "yearly_homeless": Quantity(say("Homeless a year"), "count", 2),
    "yearly_injured": Quantity(say("Injured a year"), "count", 2),
    "yearly_dead": Quantity(say("Dead a year"), "count", 3),
}


def quantity(name: str) -> Quantity | None:
    """That of a result column, or of a percentile of one."""
    base, _, suffix = name.rpartition("_")
    if suffix in PERCENTILES and base in QUANTITIES:
        return replace(QUANTITIES[base], label=f"{PERCENTILES[suffix]} %")
    return QUANTITIES.get(name)


TYPE_NAMES = {
    "palace": say("palace"),
    "church": say("church"),
    "monastery": say("monastery"),
    "mosque": say("mosque"),
    "tower": say("tower"),
    "obelisk": say("obelisk"),
    "theatre": say("theatre"),
    "castle": say("castle"),
    "triumphal_arch": say("triumphal arch"),
    "arch_bridge": say("arch bridge"),
    "other": say("other"),
}
