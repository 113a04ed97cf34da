"""People, lab settings, numbering, the audit trail, jobs, PDF rendering, and the worksheet with its sign-off."""

__version__ = "0.1.0"
