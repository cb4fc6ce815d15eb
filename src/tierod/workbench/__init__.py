"""The local web application on a register."""
