"""Unconfined compressive strength of soil-lime: ASTM D5102."""
