"""The manager's view of jobs, backups and counters, as a page and over REST."""
