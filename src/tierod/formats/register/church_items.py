"""The items of the church form, under keys that no language or wording changes."""

import copy
from collections.abc import Iterator
from typing import Any

from tierod.core.spec import key_of
from tierod.formats.register.building_text import church_mechanisms, data_in
from tierod.formats.register.record import Record
from tierod.formats.yaml_edit import rewritten

ITEMS = {
    "thrusts": "spinte",
    "large_openings_near_corners": "grandi aperture presso i cantonali",
    "lengthwise_ties": "catene longitudinali",
    "buttresses": "contrafforti",
    "bond_to_the_side_walls": "ammorsamento alle pareti laterali",
    "large_openings": "grandi aperture",
    "heavy_gable": "timpano pesante",
    "rigid_ring_beam_or_heavy_roof": "cordolo rigido o copertura pesante",
    "anchors_to_the_roof": "collegamenti alla copertura",
    "roof_bracing": "controventi di falda",
    "light_ring_beam": "cordolo leggero",
    "large_or_many_openings": "aperture grandi o numerose",
    "slenderness": "snellezza",
    "tie": "catena",
    "side_restraint": "contrasto laterale",
    "thrusting_arches_or_vaults": "archi o volte spingenti",
    "ties": "catene",
    "stout_columns": "colonne tozze",
    "vaults_and_arches": "volte e archi",
    "slender_walls": "pareti snelle",
    "adjoining_bodies": "corpi addossati",
    "cross_ties": "catene trasversali",
    "good_masonry": "buona muratura",
    "good_lintels": "buoni architravi",
    "heavy_vaults": "volte pesanti",
    "heavy_roof": "copertura pesante",
    "facade_buttresses": "contrafforti in facciata",
    "point_loads": "carichi concentrati",
    "thin_wide_vaults": "volte sottili di grande luce",
    "large_lunettes": "grandi lunette",
    "spandrel_walls_or_fill": "frenelli o rinfianchi",
    "dome_above": "cupola sovrastante",
    "stiff_side_walls": "pareti di contrasto rigide",
    "good_voussoirs": "conci di buona fattura",
    "hooping": "cerchiatura",
    "dome_straight_on_the_arches": "cupola impostata direttamente sugli archi",
    "slim_piers": "pilastrini esili",
    "ties_or_hoop": "catene o cerchiatura",
    "pilasters": "paraste",
    "small_size": "dimensioni contenute",
    "openings": "aperture",
    "thrusting_vaults_or_roof": "volte o copertura spingenti",
    "hoop_or_ties": "cerchiatura o catene",
    "braced_roof_or_good_bond": "copertura controventata o buon ammorsamento",
    "thrust": "spinta",
    "anchors": "ancoraggi",
    "bracing": "controventi",
    "good_joints": "buone connessioni",
    "stiffness_contrast": "differenza di rigidezza",
    "concentrated_forces": "azioni concentrate",
    "bond": "ammorsamento",
    "linking_ties": "catene di collegamento",
    "poor_bearing": "appoggio precario",
    "off_centre": "eccentricità",
    "pins": "perni",
    "monolithic": "monoliticità",
    "uneven_restraint_or_support": "vincolo o appoggio asimmetrico",
    "free_of_the_church_or_well_joined_to_it": "isolata dalla chiesa o ben collegata",
    "heavy_or_thrusting_roof": "copertura pesante o spingente",
    "squat_piers": "piedritti tozzi",
    "ties_or_hoops": "catene o cerchiature",
    "other": "altro",
}
"""Each key, with the Italian label that format 1 stored in its place. The English label was the
key with spaces. Never change an entry."""

_KEYS = {key: key for key in ITEMS} | {key_of(label): key for key, label in ITEMS.items()}
_MORE_CAUTIOUS = {"vulnerability": max, "devices": min}


def with_stable_keys(record: Record) -> Record:
    """An item judged under two labels counts once, and `doubled_items` says where."""
    data = copy.deepcopy(data_in(record.get("file", "")))
    doubled = []
    for mechanism, side, judged in _judgements(data):
        by_item: dict[str, dict[str, str]] = {}
        for label, judgement in judged.items():
            by_item.setdefault(_KEYS.get(key_of(label), label), {})[label] = judgement
        judged.clear()
        for item, entries in by_item.items():
            judged[item] = kept = _MORE_CAUTIOUS[side](entries.values())
            if len(entries) > 1:
                place = {"mechanism": mechanism, "side": side, "item": item}
                doubled.append(place | {"entries": entries, "kept": kept})
    if data == data_in(record.get("file", "")):
        return record
    notes = {"doubled_items": [*record.get("doubled_items", ()), *doubled]} if doubled else {}
    return record | {"file": rewritten(record["file"], data)} | notes


def _judgements(data: dict[str, Any]) -> Iterator[tuple[str, str, dict[str, str]]]:
    for mechanism, survey in church_mechanisms(data).items():
        for side, judged in survey.items() if isinstance(survey, dict) else ():
            is_by_name = isinstance(judged, dict) and all(
                isinstance(judgement, str) for judgement in judged.values()
            )
            if is_by_name and key_of(side) in _MORE_CAUTIOUS:
                yield mechanism, key_of(side), judged
