import sys

from support import ROOT

# The invented buildings and the comparisons are shared with the scripts that report on them.
sys.path.append(str(ROOT / "benchmarks"))
