import os

from celery import Celery, signals

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labsite.settings")

app = Celery("subgrade")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()
app.autodiscover_tasks()


@signals.setup_logging.connect
def keep_our_logging(**signal: object) -> None:
    """With a receiver here, Celery leaves the settings' logging as it is."""
