"""The floor: a bare Django REST framework list of 50 rows, under the same server and on the same database."""

from typing import Any

import django
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import path
from waitress.server import create_server

from labsite import settings as ours
from labsite import tuning
from labsite.commands.serve import THREADS

urlpatterns: list[Any] = []


def main() -> None:
    settings.configure(
        DATABASES=ours.DATABASES,
        INSTALLED_APPS=["django.contrib.auth", "django.contrib.contenttypes"],
        ROOT_URLCONF=__name__,
        ALLOWED_HOSTS=["127.0.0.1"],
        SECRET_KEY=ours.SECRET_KEY,
        REST_FRAMEWORK={"DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"]},
    )
    django.setup()

    from django.contrib.auth.models import Permission
    from rest_framework import generics, serializers

    class Row(serializers.ModelSerializer[Permission]):
        class Meta:
            model = Permission
            fields = "__all__"

    rows = Permission.objects.order_by("id")[:50]
    urlpatterns.append(path("", generics.ListAPIView.as_view(queryset=rows, serializer_class=Row)))
    tuning.tune()
    server: Any = create_server(get_wsgi_application(), host="127.0.0.1", port=0, threads=THREADS)
    print(f"http://127.0.0.1:{server.effective_port}/ Ctrl-C", flush=True)
    server.run()


if __name__ == "__main__":
    main()
