"""One reader for every table, as people really save it. Nothing here needs Django."""
