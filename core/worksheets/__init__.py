"""The worksheet of a test or a calibration: working it out, its sources, its sign-off, its pages and API."""
