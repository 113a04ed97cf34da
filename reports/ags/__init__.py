"""A project's approved results as an AGS4 file."""
