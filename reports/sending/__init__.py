"""Mailing reports to a project's recipients, and telling them when one changes."""
