"""Masonry: its properties, how well they are known, and the strength of panels."""
