"""What was checked and what was not, and what follows from that."""
