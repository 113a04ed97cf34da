"""The register of equipment, and its calibrations."""
