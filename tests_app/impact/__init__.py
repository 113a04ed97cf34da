"""Impact reviews: what a doubt about a calibration, a test or some printed details means for the work on it."""
