"""The checks under gravity loads, and those of the diaphragms."""
