"""What every other folder shares: errors, array types, phrases and coefficient tables."""
