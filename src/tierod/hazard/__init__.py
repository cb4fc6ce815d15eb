"""What shakes. Arrays and frozen dataclasses in and out; no files and no printing."""
