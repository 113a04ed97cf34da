"""Reading tables as people really save them, and writing lists as spreadsheets."""
