"""Linear solid finite-element models."""
