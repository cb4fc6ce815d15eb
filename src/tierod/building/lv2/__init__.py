"""LV2: local collapse mechanisms, as chains of rigid blocks."""
