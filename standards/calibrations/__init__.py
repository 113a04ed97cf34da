"""Calibrations are methods too: they share the worksheet, the sign-off and the audit trail with tests."""
