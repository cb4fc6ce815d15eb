"""The results of one building, as values and as a report."""
