"""An import's plan as counts and lists, for the user to agree to."""

from typing import Any

from tierod.formats.register.import_plan import ImportPlan, Match
from tierod.formats.register.likeness import Identity

MOST_LISTED = 200
_NOTICEABLE = 1
"""In m. Less is the rounding of coordinates."""
_SHOWN_APART = {"name", "lon", "lat", "columns", "survey"}


def summary_of(plan: ImportPlan) -> dict[str, Any]:
    """Lists are cut at `MOST_LISTED`, with the largest changes first; the counts are whole."""
    updated = sorted(map(_change, plan.updated), key=_weight, reverse=True)
    doubtful = sorted(map(_change, plan.doubtful), key=_weight, reverse=True)
    by_doubt = {kind: [c for c in doubtful if c["doubt"] == kind] for kind in ("other", "twin")}
    return {
        "fingerprint": plan.fingerprint,
        "counts": {
            "added": len(plan.added),
            "updated": len(updated),
            "renamed": sum(change["is_renamed"] for change in updated),
            "moved": sum(change["metres"] is not None for change in updated),
            "overwritten": sum(bool(change["overwrites"]) for change in updated),
            "unchanged": plan.unchanged,
            "in_bin": len(plan.binned),
            "absent": plan.absent,
            **{kind: len(changes) for kind, changes in by_doubt.items()},
        },
        "added": [row.identity._asdict() for row in plan.added[:MOST_LISTED]],
        "in_bin": [row.identity._asdict() for row in plan.binned[:MOST_LISTED]],
        "updated": updated[:MOST_LISTED],
        **{kind: changes[:MOST_LISTED] for kind, changes in by_doubt.items()},
    }


def _change(match: Match) -> dict[str, Any]:
    combined, before = match.updated(), match.building.record
    was, becomes = Identity.of(before), Identity.of(combined.record)
    metres = was.metres_to(match.row.identity if match.doubt else becomes)
    old, new = (record | record.get("survey", {}) for record in (before, combined.record))
    changed = {name for name in old | new if old.get(name) != new.get(name)}
    is_placed = was.lon is None and becomes.lon is not None
    return {
        "key": match.row.key,
        "number": match.building.id,
        "collection": match.building.collection,
        "doubt": match.doubt,
        "was": was._asdict(),
        "row": match.row.identity._asdict(),
        "is_renamed": was.name != becomes.name,
        "metres": metres if metres and metres >= _NOTICEABLE else None,
        "fields": sorted(changed - _SHOWN_APART) + ["lon", "lat"] * is_placed,
        "overwrites": combined.clashes,
        "is_edited": before != match.building.imported,
    }


def _weight(change: dict[str, Any]) -> tuple[Any, ...]:
    return (
        bool(change["overwrites"]),
        change["is_edited"],
        change["is_renamed"],
        change["metres"] or 0,
    )
