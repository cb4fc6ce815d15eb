"""What the survey found: walls, floors, vaults, roofs, columns, ties and ground. No analysis."""
