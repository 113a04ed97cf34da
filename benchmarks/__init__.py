"""Measurements of speed and accuracy, which the docs quote."""
