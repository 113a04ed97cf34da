"""Settings come from the environment. With none set, this is one lab on SQLite, for this computer only."""

import os
from importlib.metadata import distribution
from pathlib import Path

import django_stubs_ext
import environ
from django.contrib.messages.constants import SUCCESS

from core import __version__
from labsite import service_urls
from labsite.data_folder import DATABASE, lab_folder, secret

django_stubs_ext.monkeypatch()
env = environ.Env()

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the templates and static files inside this package; a checkout has them beside it.
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

DATA_FOLDER = lab_folder()
DATA_FOLDER.mkdir(mode=0o700, parents=True, exist_ok=True)
SECRET_KEY = env.str("SUBGRADE_SECRET_KEY", "") or secret(DATA_FOLDER / "keys" / "secret-key", 64)
AUDIT_KEY_FILE = DATA_FOLDER / "keys" / "audit-key"
secret(AUDIT_KEY_FILE, 64)
BACKUPS_FOLDER = Path(env.str("SUBGRADE_BACKUPS", "") or DATA_FOLDER / "backups").expanduser()
DEBUG = env.bool("SUBGRADE_DEBUG", False)
DEFAULT_EXCEPTION_REPORTER_FILTER = "labsite.logs.DebugPageFilter"
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *(host.strip() for host in env.list("SUBGRADE_HOSTS", default=[]))]
CSRF_TRUSTED_ORIGINS = [origin.strip().rstrip("/") for origin in env.list("SUBGRADE_ORIGINS", default=[])]

BEHIND_HTTPS = env.bool("SUBGRADE_HTTPS", False)
if BEHIND_HTTPS:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = ["^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    # HSTS for other hosts under the lab's name, and browsers' preload lists, are not ours to decide.
    SILENCED_SYSTEM_CHECKS = ["security.W005", "security.W021"]

INSTALLED_APPS = [
    "labsite",
    "reports",
    "tests_app",
    "samples",
    "equipment",
    "core",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "knox",
    "rest_framework",
]
MIDDLEWARE = [
    "labsite.logs.name_requests",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "core.web.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "core.web.middleware.LabMiddleware",
    "core.web.api.idempotency.KeepReplies",
]
ROOT_URLCONF = "labsite.urls"
WSGI_APPLICATION = "labsite.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.static", "core.templatetags.subgrade"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "labsite.views.frame",
            ],
        },
    }
]

# The stylesheet's class for each level of message. A plain notice is for information.
MESSAGE_TAGS = {SUCCESS: "good"}

DATABASES = {"default": service_urls.database(env.str("DATABASE_URL"))} if env.str("DATABASE_URL", "") else {}
DATABASES.setdefault(
    "default",
    {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": DATA_FOLDER / DATABASE,
        # Deferred transactions fail at once when two of them want to write; immediate ones wait their turn.
        "OPTIONS": {
            "transaction_mode": "IMMEDIATE",
            "timeout": 30,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        },
    },
)
DATABASES["default"] |= {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
if "postgresql" in DATABASES["default"]["ENGINE"]:
    DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "core.User"
KNOX_TOKEN_MODEL = "core.ApiToken"
# Each session stores this path, so it stays as it was released.
AUTHENTICATION_BACKENDS = ["core.passwords.ThrottledBackend"]
PASSWORD_RESET_TIMEOUT = 2 * 3600
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL, LOGIN_REDIRECT_URL, LOGOUT_REDIRECT_URL = "login", "home", "login"
SESSION_COOKIE_AGE = 12 * 3600
CSRF_FAILURE_VIEW = "labsite.faults.csrf_failure"
DATA_UPLOAD_MAX_MEMORY_SIZE = 5 * 1024 * 1024
# The largest forms ("Register several": 200 rows of 6 boxes) pass Django's default of 1,000 fields.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000

USE_I18N, USE_TZ, TIME_ZONE = False, True, "UTC"

STATIC_URL = "static/"
STATICFILES_DIRS = [_ASSETS / "static", ("plotly", str(distribution("plotly").locate_file("plotly/package_data")))]
# Files are served from where the packages keep them, so there is nothing to collect.
WHITENOISE_USE_FINDERS = True

CELERY_BROKER_URL = env.str("CELERY_BROKER_URL", "")
if CELERY_BROKER_URL:
    CELERY_BROKER_URL = service_urls.broker(CELERY_BROKER_URL)
    # Celery prefers the environment to these settings.
    os.environ["CELERY_BROKER_URL"] = CELERY_BROKER_URL
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 5, "socket_timeout": 30, "socket_keepalive": True}
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BEAT_SCHEDULE_FILENAME = str(DATA_FOLDER / "beat-schedule")
# Its health check looks at when that file was last written.
CELERY_BEAT_SYNC_EVERY = 6
CELERY_BEAT_SCHEDULE = {
    "sweep": {"task": "core.tasks.sweep", "schedule": 5, "options": {"expires": 30}},
    # Asked for often, so that the day's work starts soon after the lab's midnight, or after a restart.
    "daily": {"task": "core.tasks.schedule_today", "schedule": 20, "options": {"expires": 60}},
}

MAIL_IS_SET_UP = bool(env.str("EMAIL_URL", ""))
if MAIL_IS_SET_UP:
    vars().update(service_urls.mail(env.str("EMAIL_URL")))
DEFAULT_FROM_EMAIL = env.str("SUBGRADE_MAIL_FROM", "subgrade@localhost")
EMAIL_TIMEOUT = 20

API_RATE = env.int("SUBGRADE_API_RATE", 6000)
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "core.accounts.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": [
        "core.web.api.access.ByRole",
        "core.web.api.access.WithinRate",
        "core.web.api.idempotency.OncePerKey",
    ],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["core.web.api.parsers.ExactJSONParser"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend", "core.web.api.paging.Ordering"],
    "DEFAULT_PAGINATION_CLASS": "core.web.api.paging.Cursor",
    "DEFAULT_SCHEMA_CLASS": "core.web.api.schema.AutoSchema",
    "EXCEPTION_HANDLER": "core.web.api.errors.handle",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Subgrade",
    "DESCRIPTION": "Send `Authorization: Token …`, with a token from `subgrade token USER`.",
    "VERSION": __version__,
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "PATH_CONVERTER_OVERRIDES": {"id": int},
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": ["core.worksheets.method_schemas.add_methods"],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {
            "class": "labsite.logs.Formatter",
            "format": "{asctime} {levelname} [{request_id}] {name}: {message}",
            "style": "{",
        }
    },
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        "subgrade.requests": {"level": "INFO" if env.bool("SUBGRADE_LOG_REQUESTS", False) else "WARNING"},
        "waitress.queue": {"level": "ERROR"},
    },
}
