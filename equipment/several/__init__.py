"""Taking in several items at once, each with its outside certificate."""
