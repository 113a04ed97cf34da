"""The `subgrade` command, a module for each thing that it does."""
