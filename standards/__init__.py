"""The arithmetic and rules of every method, in plain Python. The root is the engine, and each folder a family."""

import moved_modules  # noqa: F401
