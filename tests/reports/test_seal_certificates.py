from datetime import timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.serialization import NoEncryption, pkcs12
from cryptography.x509.oid import ExtendedKeyUsageOID as Purpose
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from core import jobs
from core.documents import seal
from core.lab.services import set_seal
from core.models import Event, Job, User
from core.records.refusals import Refused
from labsite.digest import send_digest
from reports.services import stored_pdf
from reports.verification import report_faults
from tests.certificates import blank_pdf, holder, issuer, seal_on

PAGES = ("/", "/settings/", "/operations/")


@pytest.fixture
def move_to(monkeypatch):
    """Sets the clock to a number of days from now."""
    real = timezone.now
    return lambda days: monkeypatch.setattr(timezone, "now", lambda: real() + timedelta(days))


def store(settings, content):
    """As if it had been uploaded while it was valid, or to a release that checked less."""
    (settings.DATA_FOLDER / "keys").mkdir(exist_ok=True)
    (settings.DATA_FOLDER / "keys" / "seal.p12").write_bytes(content)


def under(**issuers_dates):
    house = issuer(**issuers_dates)
    return holder(issuer=house).file(house)


def with_another_key():
    return pkcs12.serialize_key_and_certificates(b"", holder().key, None, [holder().certificate], NoEncryption())


def with_no_key():
    return pkcs12.serialize_key_and_certificates(b"", None, holder().certificate, None, NoEncryption())


REFUSED = {
    "That certificate expired on": lambda: holder(ends=-1).file(),
    "That certificate is not valid until": lambda: holder(starts=1).file(),
    "“CN=Issuing house”, which expired on": lambda: under(ends=-1),
    "“CN=Issuing house”, which is not valid until": lambda: under(starts=1),
    "neither digital signature nor non-repudiation": lambda: holder(usages=["key_agreement"]).file(),
    "not for signing documents": lambda: issuer().file(),
    "such as a web server": lambda: holder(purposes=[Purpose.SERVER_AUTH, Purpose.CLIENT_AUTH]).file(),
    "does not belong to its certificate": with_another_key,
    "must hold a certificate and its": with_no_key,
    "not a .p12 or .pfx file": lambda: b"-----BEGIN CERTIFICATE-----",
}


@pytest.mark.parametrize("said", REFUSED)
def test_a_certificate_that_cannot_seal_is_refused_and_the_old_one_stays(lab, said):
    seal.generate_if_absent("The lab")
    before = seal.describe()
    page = lab.browser(lab.manager).post("/settings/seal/", {"file": SimpleUploadedFile("a.p12", REFUSED[said]())})
    assert said in page.text
    assert seal.describe() == before


@pytest.mark.parametrize(
    "options",
    [
        {"usages": []},
        {"usages": ["digital_signature", "key_agreement"]},
        {"usages": ["content_commitment"]},
        {"purposes": [Purpose.CLIENT_AUTH, Purpose.EMAIL_PROTECTION]},
        {"purposes": [x509.ObjectIdentifier("1.3.6.1.5.5.7.3.36")]},
    ],
)
def test_a_certificate_for_signing_is_taken_with_no_warning(lab, options):
    own = holder(**options)
    set_seal(lab.manager, own.file(), "")
    assert seal.certificate() == own.certificate
    assert seal.notice() is None


def test_expired_certificates_that_the_chain_does_not_need_are_no_fault(lab):
    root = issuer("Root")
    renewed = issuer(issuer=root)
    lapsed = issuer(issuer=root, key=renewed.key, ends=-1)
    content = holder(issuer=renewed).file(lapsed, issuer("Stranger", ends=-1), renewed, root)
    set_seal(lab.manager, content, "")
    assert seal.notice() is None
    assert seal_on(seal.seal(blank_pdf(), "The lab"), root).bottom_line


def test_a_valid_namesake_does_not_hide_an_expired_issuer(lab):
    lapsed = issuer(ends=-1)
    with pytest.raises(Refused, match="which expired on"):
        set_seal(lab.manager, holder(issuer=lapsed).file(issuer(), lapsed), "")


@pytest.mark.parametrize(("days", "code"), [(30.1, None), (29.9, "30-days"), (6.9, "7-days")])
def test_the_manager_is_warned_from_thirty_days_before(lab, days, code):
    set_seal(lab.manager, holder(ends=days).file(), "")
    browser = lab.browser(lab.manager)
    assert {"certificate expires on" in browser.get(page).text for page in PAGES} == {code is not None}
    assert "certificate expires on" not in lab.browser(lab.tech).get("/").text
    state = lab.api(lab.manager).get("/api/v1/operations/").json()
    assert state["seal"]["subject"] == "CN=Quarry Lane"
    assert (state["seal_notice"] or {}).get("code") == code
    assert seal_on(seal.seal(blank_pdf(), "The lab")).bottom_line


def test_the_warning_goes_by_the_first_of_the_chain_to_expire(lab):
    set_seal(lab.manager, under(ends=20), "")
    assert "“CN=Issuing house”, which expires on" in seal.notice().message
    assert seal.describe()["usable_until"] < seal.describe()["expires_at"]


def test_the_digest_carries_each_stage_once(lab, settings, mailoutbox, move_to):
    settings.MAIL_IS_SET_UP = True
    User.objects.filter(role="manager").update(email="manager@example.org")
    set_seal(lab.manager, holder(ends=40.5).file(), "")
    mailed_on = []
    for day in (0, 10, 11, 12, 33, 34, 35, 41, 42):
        move_to(day)
        if send_digest(with_breaks=True):
            mailed_on.append(day)
    assert mailed_on == [11, 34, 41]
    assert "The seal's certificate expires on" in mailoutbox[0].body
    assert "Signed reports wait" in mailoutbox[2].body
    set_seal(lab.manager, holder(ends=60).file(), "")
    assert send_digest(with_breaks=True)


STOPPED = {
    "certificate expired on": lambda: holder(ends=-1).file(),
    "is not valid until": lambda: holder(starts=1).file(),
    "which expired on": lambda: under(ends=-1),
    "is damaged": lambda: b"cut short",
}


@pytest.mark.parametrize("said", STOPPED)
def test_nothing_is_sealed_until_the_manager_replaces_the_certificate(lab, settings, said):
    store(settings, STOPPED[said]())
    with pytest.raises(Refused, match=said):
        seal.seal(blank_pdf(), "The lab")
    browser = lab.browser(lab.manager)
    assert all(said in browser.get(page).text for page in PAGES)
    assert said in lab.browser(lab.supervisor).get("/").text
    assert lab.api(lab.manager).get("/api/v1/operations/").json()["seal_notice"]["stops_reports"]
    set_seal(lab.manager, holder().file(), "")
    assert seal_on(seal.seal(blank_pdf(), "The lab")).bottom_line


def test_a_stored_certificate_of_the_wrong_usage_is_warned_of_and_still_seals(lab, settings):
    store(settings, holder(purposes=[Purpose.SERVER_AUTH]).file())
    assert "Readers may reject it" in lab.browser(lab.manager).get("/").text
    assert seal_on(seal.seal(blank_pdf(), "The lab")).intact


def test_the_built_in_seal_expires_too_and_is_renewed(lab, move_to):
    seal.generate_if_absent("The lab")
    assert seal.notice() is None
    move_to(365 * seal.GENERATED_YEARS - 20)
    assert seal.notice().code == "30-days"
    move_to(365 * seal.GENERATED_YEARS + 1)
    with pytest.raises(Refused, match="expired on"):
        seal.seal(blank_pdf(), "The lab")
    assert lab.api(lab.manager).delete("/api/v1/lab/seal/").status_code == 204
    assert seal.notice() is None


def test_only_a_manager_who_confirms_it_removes_the_certificate(lab):
    own = holder()
    set_seal(lab.manager, own.file(), "")
    assert lab.api(lab.supervisor).delete("/api/v1/lab/seal/").status_code == 403
    assert lab.browser(lab.manager).post("/settings/seal/built-in/").status_code == 200
    assert seal.certificate() == own.certificate


@pytest.mark.parametrize("way_on", ["replace", "remove"])
def test_a_report_approved_after_expiry_waits_and_is_then_issued_unasked(lab, settings, way_on):
    store(settings, holder(ends=-1).file())
    test = lab.approved()
    report = lab.issued(test)
    Job.objects.filter(key=report.job_key).update(state="failed", attempts=jobs.MOST_ATTEMPTS)
    assert test.status == "approved"
    assert report.issued_at is None

    browser = lab.browser(lab.manager)
    api = lab.api(lab.manager)
    for page in ("/", "/reports/", report.get_absolute_url(), test.get_absolute_url()):
        assert "waiting for its seal" in browser.get(page).text.lower()
    assert api.get(f"/api/v1/reports/{report.pk}/").json()["awaits_seal"]
    assert api.get("/api/v1/operations/").json()["reports_awaiting_seal"] == 1
    refusal = api.get(f"/api/v1/reports/{report.pk}/pdf/")
    assert refusal.status_code == 409
    assert "expired on" in refusal.text
    assert lab.browser(lab.client).get(report.get_absolute_url()).status_code == 404
    assert not Event.objects.filter(subject_type="report", action="issued").exists()

    if way_on == "replace":
        browser.post("/settings/seal/", {"file": SimpleUploadedFile("new.p12", holder().file())})
    else:
        browser.post("/settings/seal/built-in/", {"is_sure": "on"})
    jobs.run_due()
    report.refresh_from_db()
    assert not report.awaits_seal
    assert seal_on(stored_pdf(report)).bottom_line
    assert "expired on" not in browser.get("/").text
    assert "background work has failed" not in browser.get("/").text
    assert list(report_faults()) == []
