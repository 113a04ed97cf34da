"""Impact reviews: what a failed, withdrawn or corrected calibration means for the tests before it."""
