"""From a register as it was published to the arrays that the methods take."""
