"""Tests: their entry, the equipment that they used, and their review."""
