import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labsite.settings")

_django = get_wsgi_application()

# This module imports models, so Django must be set up first.
from labsite.chunked import with_chunks_gathered  # noqa: E402

application = with_chunks_gathered(_django)
