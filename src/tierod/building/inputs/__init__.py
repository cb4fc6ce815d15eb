"""A building with the options of each analysis, and the files that it names."""
