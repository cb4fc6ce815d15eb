"""The register of monuments: one SQLite file."""
