"""The lineage of a record as people see it: a graph from calibrations to reports, its drawing, pages and API."""
