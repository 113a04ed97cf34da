"""What every stored record relies on: the clock, numbers, hashes, edits, refusals and the write lock."""
