"""How each result column is named and rounded for people."""

from dataclasses import dataclass
from typing import Literal

from tierod.core.phrases import say


@dataclass(frozen=True)
class Quantity:
    label: str
    style: Literal["fixed", "percent", "count", "significant"] = "fixed"
    digits: int = 2

    def show(self, value: float | None) -> str:
        if value is None:
            return "–"
        match self.style:
            case "percent":
                return f"{value:.{self.digits}%}"
            case "count":
                return f"{value:,.{0 if value >= 100 or value == round(value) else self.digits}f}"
            case "significant":
                return f"{value:.{self.digits}g}"
        return f"{value:.{self.digits}f}"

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
}
