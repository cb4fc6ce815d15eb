"""Sardinia and the small islands, for which the decree gives constant values and no grid."""

import numpy as np

from tierod.core.arrays import Floats, Ints
from tierod.core.phrases import say
from tierod.core.tables import Mark, Table
from tierod.hazard.geodesy import distance_km

RETURN_PERIODS = (30, 50, 72, 101, 140, 201, 475, 975, 2475)

# fmt: off
ISLAND_HAZARD = Table(
    "islands",
    say("Hazard of the five groups of islands, by return period"),
    "NTC 2008, Allegato B, Tabella 2",
    Mark.COPIED,
    tuple(map(str, RETURN_PERIODS)),
    {
        "1.ag":      (0.0186, 0.0235, 0.0274, 0.0314, 0.0351, 0.0393, 0.0500, 0.0603, 0.0747),
        "1.f0":      (2.61,   2.67,   2.70,   2.73,   2.78,   2.82,   2.88,   2.98,   3.09),
        "1.tc_star": (0.273,  0.296,  0.303,  0.307,  0.313,  0.322,  0.340,  0.372,  0.401),
        "2.ag":      (0.0239, 0.0303, 0.0347, 0.0389, 0.0430, 0.0481, 0.0600, 0.0707, 0.0852),
        "2.f0":      (2.61,   2.61,   2.61,   2.66,   2.69,   2.71,   2.92,   3.07,   3.27),
        "2.tc_star": (0.245,  0.272,  0.298,  0.326,  0.366,  0.401,  0.476,  0.517,  0.564),
        "3.ag":      (0.0429, 0.0554, 0.0661, 0.0776, 0.0901, 0.1056, 0.1500, 0.1967, 0.2725),
        "3.f0":      (2.50,   2.50,   2.50,   2.50,   2.50,   2.50,   2.50,   2.50,   2.50),
        "3.tc_star": (0.400,  0.400,  0.400,  0.400,  0.400,  0.400,  0.400,  0.400,  0.400),
        "4.ag":      (0.0350, 0.0558, 0.0807, 0.1020, 0.1214, 0.1460, 0.2471, 0.3212, 0.4077),
        "4.f0":      (2.70,   2.70,   2.70,   2.70,   2.70,   2.70,   2.70,   2.70,   2.70),
        "4.tc_star": (0.400,  0.400,  0.400,  0.400,  0.400,  0.400,  0.400,  0.400,  0.400),
        "5.ag":      (0.0618, 0.0817, 0.0983, 0.1166, 0.1354, 0.1580, 0.2200, 0.2823, 0.3746),
        "5.f0":      (2.45,   2.48,   2.51,   2.52,   2.56,   2.56,   2.58,   2.65,   2.76),
        "5.tc_star": (0.287,  0.290,  0.294,  0.290,  0.290,  0.292,  0.306,  0.316,  0.324),
    },
    limits=(0.001, 5),
)

# Group, longitude, latitude, and a radius in km that takes in the whole island.
ISLANDS = {
    "Elba":              (1, 10.270, 42.780, 18.0),
    "Giglio":            (1, 10.900, 42.355, 7.0),
    "Giannutri":         (1, 11.100, 42.255, 3.5),
    "Montecristo":       (1, 10.310, 42.333, 4.0),
    "Pianosa":           (1, 10.080, 42.590, 5.0),
    "Capraia":           (1,  9.820, 43.040, 6.0),
    "Gorgona":           (1,  9.900, 43.430, 3.5),
    "Favignana":         (1, 12.320, 37.930, 6.5),
    "Levanzo":           (1, 12.335, 38.000, 3.5),
    "Marettimo":         (1, 12.060, 37.970, 5.5),
    "Pantelleria":       (1, 11.990, 36.785, 9.5),
    "Lampedusa":         (1, 12.580, 35.510, 7.0),
    "Linosa":            (1, 12.865, 35.865, 3.5),
    "Ponza":             (1, 12.965, 40.905, 5.5),
    "Palmarola":         (1, 12.858, 40.937, 3.0),
    "Zannone":           (1, 13.055, 40.968, 2.5),
    "Ventotene":         (2, 13.425, 40.795, 2.5),
    "Santo Stefano":     (2, 13.454, 40.790, 1.5),
    "Ustica":            (3, 13.177, 38.705, 4.5),
    "Tremiti":           (3, 15.500, 42.120, 4.5),
    "Pianosa (Tremiti)": (3, 15.750, 42.225, 2.5),
    "Alicudi":           (4, 14.352, 38.543, 3.5),
    "Filicudi":          (4, 14.565, 38.572, 5.0),
    "Panarea":           (5, 15.067, 38.638, 4.5),
    "Stromboli":         (5, 15.213, 38.790, 4.5),
    "Lipari":            (5, 14.940, 38.483, 6.5),
    "Vulcano":           (5, 14.970, 38.397, 6.0),
    "Salina":            (5, 14.840, 38.560, 6.0),
}
# fmt: on

GROUPS = 5
SARDINIA = len(ISLANDS)
NAMES = (*ISLANDS, "Sardegna")
GROUP_OF = np.array([*(island[0] for island in ISLANDS.values()), 1]) - 1
_SARDINIAN_WATERS = (8.05, 38.8, 9.9, 41.32)


def island_at(lon: Floats, lat: Floats) -> Ints:
    """Each site's position in NAMES, or -1. Sardinia is a box that takes in its sea."""
    west, south, east, north = _SARDINIAN_WATERS
    found = np.where((lon > west) & (lon < east) & (lat > south) & (lat < north), SARDINIA, -1)
    for position, (_, x, y, radius) in enumerate(ISLANDS.values()):
        near = np.flatnonzero(np.abs(lat - y) < radius / 100)
        found[near[distance_km(x, y, lon[near], lat[near]) < radius]] = position
    return found
