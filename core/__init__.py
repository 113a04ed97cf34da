"""What every other package builds on. Each folder is one subject."""

import moved_modules  # noqa: F401

__version__ = "0.1.0"
