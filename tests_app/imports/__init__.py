"""Importing a sample list, an AGS4 file or a load record: reading it, previewing it and storing it."""
