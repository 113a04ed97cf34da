"""The lab's own settings, and what a manager does to keep it running."""
