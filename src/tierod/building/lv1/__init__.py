"""LV1: the simplified models of the Guidelines, section 5.4."""
