"""The product's settings, on a throwaway data folder."""

import atexit
import os
import shutil
import tempfile

os.environ["SUBGRADE_DATA"] = tempfile.mkdtemp(prefix="subgrade-tests-")
atexit.register(shutil.rmtree, os.environ["SUBGRADE_DATA"], ignore_errors=True)
for name in ("DATABASE_URL", "CELERY_BROKER_URL", "EMAIL_URL"):
    os.environ.pop(name, None)
# With TEST_DATABASE=postgresql the tests start a server of their own, and fill in its port.
ON_POSTGRESQL = os.environ.get("TEST_DATABASE") == "postgresql"
if ON_POSTGRESQL:
    os.environ["DATABASE_URL"] = "postgres://subgrade@%2Fnot-started/postgres"

from labsite.settings import *  # noqa: E402, F403

os.environ.pop("DATABASE_URL", None)

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Finding every static file at start-up would be repeated for each test's client.
WHITENOISE_AUTOREFRESH = True
