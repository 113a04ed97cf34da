from django.apps import AppConfig


class LabsiteConfig(AppConfig):
    name = "labsite"

    def ready(self) -> None:
        from labsite import celery, subscriptions  # noqa: F401

        subscriptions.connect()
