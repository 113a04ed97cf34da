"""Moisture-density tests. The standards share one calculation, and each edition is data for it."""
