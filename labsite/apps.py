from django.apps import AppConfig


class LabsiteConfig(AppConfig):
    name = "labsite"

    def ready(self) -> None:
        from core import converters  # noqa: F401
        from labsite import celery, subscriptions  # noqa: F401

        subscriptions.connect()
