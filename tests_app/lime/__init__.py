"""Lime studies: their plan, their curing schedule and their mix design."""
