"""The register of tins and pans, which gives a worksheet its tares."""
