"""Results as terminal text, pages and figures."""
