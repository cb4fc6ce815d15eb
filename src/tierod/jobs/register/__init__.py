"""Jobs on a register."""
