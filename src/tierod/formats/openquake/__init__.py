"""OpenQuake's fragility models and ground-motion fields, and whole jobs written for it."""
