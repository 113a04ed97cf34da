import string
from urllib.parse import quote

import environ
import pytest
from django.core.exceptions import ImproperlyConfigured
from django.views.debug import get_default_exception_reporter_filter
from kombu import Connection

from labsite import service_urls

PASSWORDS = [
    *(f"ab{sign}xy" for sign in string.punctuation + " é"),
    *("/start", "12/34", "12#34", "12?a=b", "p@ss/w#rd?", "[ab]", "end@", "100%", "%ab%", "a://b"),
]


def passwords_read_from(written):
    database = service_urls.database(f"postgres://lab:{written}@db:5433/soils?sslmode=require")
    assert [database[key] for key in ("USER", "HOST", "PORT", "NAME")] == ["lab", "db", 5433, "soils"]
    assert database["OPTIONS"] == {"sslmode": "require"}
    mail = service_urls.mail(f"smtp+tls://lab@example.org:{written}@mail:587")
    assert [mail[f"EMAIL_{key}"] for key in ("HOST_USER", "HOST", "PORT")] == ["lab@example.org", "mail", 587]
    address = service_urls.broker(f"redis://:{written}@queue:6380/2")
    # gunicorn reads what `serve` has already escaped.
    assert service_urls.broker(address) == address
    broker = Connection(address)
    assert (broker.hostname, broker.port, broker.virtual_host) == ("queue", 6380, "2")
    return {database["PASSWORD"], mail["EMAIL_HOST_PASSWORD"], broker.password}


def test_a_password_is_read_whether_or_not_it_was_escaped():
    for password in PASSWORDS:
        assert passwords_read_from(password) == {password}
        assert passwords_read_from(quote(password, safe="")) == {password}


@pytest.mark.parametrize(
    "url",
    [
        "postgres://db/soils",
        "postgres:///soils",
        "postgres://lab@%2Fvar%2Frun%2Fpostgresql/soils",
        "postgres://lab:word@//var/run/postgresql/soils",
        "postgres://lab:word@[::1]:5432/soils",
        "postgres://lab:word@one:5432,two:5433/soils",
        "postgres://lab:word@db:5432/soils?application_name=lab@site",
        "postgres://db:5432/soils?user=lab@site&password=a/b",
        "postgres://lab@site:word@db/soils",
        "postgres://db/soils@site",
    ],
)
def test_a_sound_database_address_keeps_its_meaning(url):
    assert service_urls.database(url) == environ.Env.db_url_config(url)


def test_other_sound_addresses_keep_their_meaning():
    for url in ("consolemail://", "filemail:///var/mail/a@b", "smtp://mail", "smtp://mail:25?EMAIL_USE_TLS=1"):
        assert service_urls.mail(url) == environ.Env.email_url_config(url)
    for url in ("redis://", "redis+socket:///run/redis.sock", "redis://:a@one/0;redis://:b@two/0"):
        assert service_urls.broker(url) == url


@pytest.mark.parametrize(
    ("read", "url"),
    [
        (service_urls.mail, "smtp://lab:Zq9"),
        (service_urls.mail, "lab:Zq9@mail"),
        (service_urls.mail, "post://lab:Zq9@mail"),
        (service_urls.mail, "smtp://lab:Zq9@mail:99999"),
        (service_urls.broker, "redis://:Zq9@queue:port/0"),
        (service_urls.broker, "redis://:Zq9@[queue]/0"),
        (service_urls.database, "postgres://lab:a@Zq9/b@db"),
    ],
)
def test_an_unclear_address_is_refused_without_being_quoted(read, url):
    with pytest.raises(ImproperlyConfigured, match="_URL could not be read") as refused:
        read(url)
    assert "Zq9" not in str(refused.value)
    assert refused.value.__context__ is None or refused.value.__suppress_context__


def test_the_debug_page_hides_the_brokers_password(settings):
    settings.CELERY_BROKER_URL = "redis://:Zq9@queue/0"
    assert "Zq9" not in str(get_default_exception_reporter_filter().get_safe_settings())
