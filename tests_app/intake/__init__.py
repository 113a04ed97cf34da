"""Registering samples and ordering their tests in one go."""
