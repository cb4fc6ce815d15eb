"""Jobs over a whole inventory: scenarios, risk and calibration."""
