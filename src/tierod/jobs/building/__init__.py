"""Jobs on single buildings."""
