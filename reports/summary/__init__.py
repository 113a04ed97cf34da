"""A project's signed results with a row for each sample: on screen, as a spreadsheet and as a sealed report."""
