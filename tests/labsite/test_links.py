import pytest

from core.models import Lab
from labsite.commands.links import https_site


@pytest.mark.parametrize(
    ("public_address", "origins", "hosts", "site"),
    [
        ("https://soils.example.org/", ["https://other:8443"], ["lab-pc"], "https://soils.example.org"),
        ("http://lab-pc:8000", [], ["lab-pc"], "https://lab-pc"),
        ("", ["http://plain", "https://*.example.org", "https://lab:8443"], ["lab"], "https://lab:8443"),
        ("", [], ["*", ".example.org"], "https://example.org"),
        ("", [], [], "https://localhost"),
    ],
)
def test_a_link_behind_https_leads_to_the_best_known_name(db, settings, public_address, origins, hosts, site):
    Lab.objects.create(pk=1, public_address=public_address)
    settings.CSRF_TRUSTED_ORIGINS = origins
    settings.ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *hosts]
    assert https_site() == site
