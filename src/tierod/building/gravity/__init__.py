"""Who carries what: one take-down of weights and thrusts, for every analysis."""
