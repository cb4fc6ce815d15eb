"""What every analysis is given, and the one type of check that each returns."""
