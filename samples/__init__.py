"""Clients, projects, samples and their chain of custody."""
