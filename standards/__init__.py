"""The arithmetic and rules of every method and calibration, in plain Python."""
