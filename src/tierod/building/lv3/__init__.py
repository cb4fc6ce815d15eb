"""LV3: the whole building as an equivalent frame."""
