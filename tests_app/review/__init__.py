"""The review queue, and signing several of its records at once."""
