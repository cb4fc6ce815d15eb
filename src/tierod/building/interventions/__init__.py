"""Strengthening, and other works, as changes to a building."""
