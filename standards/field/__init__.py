"""Density in place, judged against a laboratory curve. We hold neither text: see docs/methods/field.md."""
