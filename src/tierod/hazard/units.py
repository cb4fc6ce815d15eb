"""Accelerations are in g everywhere in tierod."""

G = 9.80665
"""Standard gravity, m/s2."""

IN_G = {"g": 1.0, "%g": 0.01, "m/s2": 1 / G, "cm/s2": 0.01 / G, "gal": 0.01 / G}
"""What to multiply by to get g."""

MAX_PGA = 4.0
"""In g. A larger figure is taken for one in another unit."""
