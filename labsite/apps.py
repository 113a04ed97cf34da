from django.apps import AppConfig, apps
from django.db.models.signals import post_migrate


class LabsiteConfig(AppConfig):
    name = "labsite"

    def ready(self) -> None:
        from core.audit import triggers
        from core.search import index as search_index
        from core.web import converters  # noqa: F401
        from labsite import celery, subscriptions  # noqa: F401
        from tests_app.impact import upgrade

        subscriptions.connect()
        for install in (triggers.install, search_index.install, upgrade.run_after_migrating):
            post_migrate.connect(install, sender=apps.get_app_config("core"))
