"""Many buildings at once. Arrays and frozen dataclasses in and out; no files and no printing."""
