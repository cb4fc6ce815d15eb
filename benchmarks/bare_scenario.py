"""The baseline: the same damage by polars and scipy alone, with no check of any kind.

python bare_scenario.py INVENTORY OUTPUT
"""

import sys

import numpy as np
import polars as pl
from scipy.special import betainc

INDEX = {"A": 0.90, "B": 0.74, "C": 0.58, "D": 0.42, "E": 0.26, "F": 0.10}

table = pl.read_csv(sys.argv[1])
index = table["typology"].replace_strict(INDEX).to_numpy()
mean = 2.5 * (1 + np.tanh((table["intensity"].to_numpy() + 6.25 * index - 13.1) / 2.3))
r = 8 * (0.007 * mean**3 - 0.0525 * mean**2 + 0.2875 * mean)[:, None]
grades = np.diff(betainc(r, 8 - r, np.arange(1, 6) / 6), prepend=0, append=1)
table.with_columns(
    vulnerability_index=index,
    mean_damage=mean,
    **{f"p{k}": grades[:, k] for k in range(6)},
    rank=pl.Series(mean).rank("min", descending=True),
).write_csv(sys.argv[2])
