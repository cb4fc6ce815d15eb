"""Rebuild the invented inventory that `tierod demo` runs: python tools/make_example.py"""

import csv
import random
from pathlib import Path

TARGET = Path(__file__).parents[1] / "src/tierod/examples/illustrative_valley.csv"
TITLE = "Illustrative inventory: every town and building in it is invented"

# Name, longitude, latitude, number of monuments.
TOWNS = [
    ("Borgo Esempio", 13.40, 42.35, 26),
    ("Castelfinto", 13.53, 42.28, 14),
    ("Poggio Ipotesi", 13.27, 42.42, 12),
    ("Rocca Modello", 13.62, 42.40, 10),
    ("Villa Prova", 13.78, 42.17, 14),
    ("Colle Campione", 13.05, 42.33, 10),
    ("San Fittizio", 13.44, 42.05, 12),
    ("Porto Immaginario", 14.02, 42.52, 18),
    ("Monte Supposto", 13.66, 42.66, 12),
]
SAINTS = ["San Pietro", "Santa Lucia", "San Rocco", "Sant'Anna", "San Biagio", "Santa Chiara"]
SAINTS += ["San Michele", "San Nicola", "Santa Marta", "San Lorenzo", "San Vito", "Sant'Agata"]
TRADES = ["dei Tintori", "del Podestà", "dei Notai", "della Lana", "del Grano", "dell'Orologio"]
KINDS = [
    *[("Chiesa", "Chiesa di", SAINTS)] * 5,
    *[("Palazzo", "Palazzo", TRADES)] * 3,
    ("Torre", "Torre", TRADES),
    ("Campanile", "Campanile di", SAINTS),
    ("Convento", "Convento di", SAINTS),
    ("Rocca", "Rocca di", SAINTS),
    ("Teatro", "Teatro", TRADES),
    ("Ponte", "Ponte di", SAINTS),
]
SURVEY = {
    "manutenzione": ["buono", "discreto", "cattivo", "pessimo"],
    "materiali": ["buoni", "medi", "scadenti"],
    "pianta": ["regolare", "irregolare", "simmetrica"],
    "posizione": ["isolato", "angolo", "interno"],
    "interventi": ["nessuno", "nessuno", "efficaci"],
    "morfologia": ["pianura", "pendio", "cresta"],
}


def monuments(chance, number):
    names = {}
    while len(names) < number:
        kind, start, endings = chance.choice(KINDS)
        names[f"{start} {chance.choice(endings)}"] = kind
    for name, kind in names.items():
        row = {"denominazione": name, "tipo": kind}
        if chance.random() < 0.6:
            row |= {item: chance.choice(answers) for item, answers in SURVEY.items()}
        if kind == "Chiesa" and chance.random() < 0.3:
            row["iv"] = round(chance.uniform(0.25, 0.8), 2)
        yield row


def houses(chance):
    yield {
        "denominazione": "Case del centro storico",
        "tipo": "M3",
        "edifici": chance.randint(8, 30),
        "manutenzione": f"{chance.choice([20, 40, 60])}% cattivo",
        "piani": chance.randint(2, 3),
    }
    yield {"denominazione": "Condomini", "tipo": "RC1", "edifici": chance.randint(3, 9), "piani": 4}


def main():
    chance, rows = random.Random(1), []
    for town, lon, lat, number in TOWNS:
        others = [{"denominazione": "Piazza del Mercato", "tipo": "Piazza"}] if number > 15 else []
        for row in (*monuments(chance, number), *houses(chance), *others):
            place = {
                "lon": round(chance.gauss(lon, 0.035), 4),
                "lat": round(chance.gauss(lat, 0.025), 4),
            }
            rows.append({"id": len(rows) + 1, "comune": town, **place, **row})
    columns = [
        "id",
        "denominazione",
        "comune",
        "tipo",
        "lon",
        "lat",
        "edifici",
        "piani",
        *SURVEY,
        "iv",
    ]
    with TARGET.open("w", encoding="utf-8", newline="") as file:
        file.write(TITLE + "\n")
        writer = csv.DictWriter(file, columns, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


if __name__ == "__main__":
    main()
