"""The site: settings, addresses, the Celery app, the `subgrade` command, the home page and the demo lab."""
