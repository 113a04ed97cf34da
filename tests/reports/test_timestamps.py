import threading
from datetime import UTC, datetime, timedelta

import pytest
from asn1crypto import core as asn1
from asn1crypto import tsp
from cryptography.x509.oid import ExtendedKeyUsageOID

from core import jobs
from core.documents import seal, timestamps
from core.lab.services import edit_lab, set_seal
from core.models import Job, Lab
from core.records.refusals import Refused
from core.webhooks import addresses
from reports.services import stored_pdf
from tests.certificates import blank_pdf, holder, is_archival, issuer, seal_on
from tests.timestamp_authority import Authority, honestly, stamp_holder


def change(lab, **values):
    edit_lab(lab.manager, Lab.get().version, **values)


@pytest.fixture
def authority(lab):
    with Authority() as authority:
        change(lab, timestamp_address=authority.address, allow_private_webhooks=True)
        yield authority


def test_there_is_no_authority_until_a_manager_names_one(lab):
    assert lab.api(lab.manager).get("/api/v1/lab/").json()["timestamp_address"] == ""
    assert seal_on(seal.seal(blank_pdf(), "The lab")).timestamp_validity is None
    assert "has no timestamp authority" in lab.browser(lab.manager).post("/settings/timestamp-test/").text


def test_a_timestamped_report_validates_and_is_still_archival(lab, authority):
    house = issuer()
    set_seal(lab.manager, holder(issuer=house).file(house), "")
    pdf = stored_pdf(lab.issued(lab.approved()))
    status = seal_on(pdf, house, authority.holder)
    assert status.bottom_line
    assert status.coverage.name == "ENTIRE_FILE"
    assert status.timestamp_validity.trusted
    assert status.timestamp_validity.signing_cert.subject.native["common_name"] == "Time service"
    assert is_archival(pdf)
    assert len(authority.requests) == 1


def test_an_authority_is_reached_by_its_name(lab, authority):
    change(lab, timestamp_address=authority.address.replace("127.0.0.1", "localhost"))
    assert "gave a good timestamp" in lab.browser(lab.manager).post("/settings/timestamp-test/", follow=True).text
    assert lab.api(lab.manager).post("/api/v1/lab/timestamp-test/").status_code == 204


def test_the_address_is_checked_as_a_webhooks_is(lab, authority):
    good = authority.address

    def send(person, **values):
        return lab.api(person).patch("/api/v1/lab/", values, "json", headers={"If-Match": str(Lab.get().version)})

    assert send(lab.supervisor, timestamp_address="").status_code == 403
    faulty = (good.replace("http", "ftp"), good.replace("//", "//lab:secret@"), f"{good}/é", "http://[", "stamps")
    for address in faulty:
        refusal = send(lab.manager, timestamp_address=address)
        assert refusal.status_code == 400
        assert "timestamp_address" in refusal.text
    for address in (good, good.replace("127.0.0.1", "localhost")):
        assert "private address" in send(lab.manager, timestamp_address=address, allow_private_webhooks=False).text
    assert Lab.get().timestamp_address == good
    assert authority.requests == []


def test_a_name_that_leads_to_a_private_address_is_not_asked(lab, authority):
    Lab.objects.update(timestamp_address=authority.address.replace("127.0.0.1", "localhost"))
    Lab.objects.update(allow_private_webhooks=False)
    with pytest.raises(seal.CannotSeal, match="is a private address"):
        seal.seal(blank_pdf(), "The lab")
    assert authority.requests == []


def unavailable(handler, request):
    handler.send(b"", 503)


def stamps(**options):
    return lambda handler, request: handler.send(handler.server.stamp(request, **options))


def signs_as(**options):
    return lambda handler, request: handler.send(handler.server.stamp(request, stamp_holder(**options)))


def alters(part, value):
    def behave(handler, request):
        request[part] = value
        honestly(handler, request)

    return behave


def forges(handler, request):
    """The signature is the last thing in the answer."""
    handler.send(handler.server.stamp(request)[:-8] + bytes(8))


def refuses(handler, request):
    status = tsp.PKIStatusInfo({"status": "rejection", "fail_info": {"bad_alg"}})
    handler.send(asn1.Sequence(contents=status.dump()).dump())


ANOTHER_DIGEST = {"hash_algorithm": {"algorithm": "sha256"}, "hashed_message": bytes(32)}


@pytest.mark.parametrize(
    ("behave", "said"),
    [
        (unavailable, "answered HTTP 503"),
        (lambda handler, _: handler.send(b"", 307, Location=handler.server.address), "answered HTTP 307"),
        (lambda handler, _: handler.wfile.write(b"Good morning\r\n\r\n"), "did not answer in HTTP"),
        (lambda handler, _: None, "broke off"),
        (lambda handler, _: handler.send(b""), "not a timestamp"),
        (lambda handler, _: handler.send(b"<html>Log in to the guest network</html>"), "not a timestamp"),
        (lambda handler, request: handler.send(handler.server.stamp(request)[:500]), "not a timestamp"),
        (lambda handler, _: handler.send(bytes(1_000_000)), "more than 16,384 bytes"),
        (refuses, "refused the request"),
        (alters("nonce", 1), "of something else"),
        (alters("message_imprint", ANOTHER_DIGEST), "of something else"),
        (forges, "signature is wrong"),
        (stamps(at=datetime.now(UTC) - timedelta(days=3)), "over a day from"),
        (signs_as(ends=-1), "out of date"),
        (signs_as(purposes=[ExtendedKeyUsageOID.SERVER_AUTH]), "not for timestamps"),
    ],
)
def test_a_bad_answer_seals_nothing_and_is_explained(authority, behave, said):
    authority.behave = behave
    with pytest.raises(seal.CannotSeal, match=said):
        seal.seal(blank_pdf(), "The lab")
    assert len(authority.requests) == 1


def test_an_authority_that_is_down_is_explained_by_the_test(lab, authority):
    authority.server_close()
    assert "could not be reached" in lab.browser(lab.manager).post("/settings/timestamp-test/").text
    refusal = lab.api(lab.manager).post("/api/v1/lab/timestamp-test/")
    assert refusal.status_code == 409
    assert "could not be reached" in refusal.text


def trickles(handler, request):
    """No read waits long, and the answer is good, so only a deadline for the whole can refuse it."""
    handler.send(b"")
    for byte in handler.server.stamp(request):
        handler.wfile.write(bytes([byte]))
        handler.server.closing.wait(0.01)


@pytest.mark.parametrize("behave", [trickles, lambda handler, _: handler.server.closing.wait(30)])
def test_a_slow_authority_has_one_deadline(authority, monkeypatch, behave):
    monkeypatch.setattr(timestamps, "DEADLINE", 0.3)
    authority.behave = behave
    with pytest.raises(seal.CannotSeal, match="did not answer within"):
        seal.seal(blank_pdf(), "The lab")


def test_the_deadline_covers_looking_the_name_up(authority, monkeypatch):
    released = threading.Event()
    finished = []
    monkeypatch.setattr(timestamps, "DEADLINE", 0.1)
    monkeypatch.setattr(addresses, "resolve", lambda host, port: finished.append(released.wait(30)))
    with pytest.raises(seal.CannotSeal, match="did not answer within"):
        seal.seal(blank_pdf(), "The lab")
    assert finished == []
    released.set()


def test_a_certificate_that_expires_while_the_authority_answers_seals_nothing(lab, authority, monkeypatch):
    set_seal(lab.manager, holder(ends=0.1).file(), "")

    def late(handler, request):
        monkeypatch.setattr("django.utils.timezone.now", lambda: datetime.now(UTC) + timedelta(0.2))
        honestly(handler, request)

    authority.behave = late
    with pytest.raises(Refused, match="expired on"):
        seal.seal(blank_pdf(), "The lab")


WAYS_ON = {
    "the manager tests it": lambda lab: lab.browser(lab.manager).post("/settings/timestamp-test/"),
    "the manager clears it": lambda lab: change(lab, timestamp_address=""),
    "another report is issued": lambda lab: lab.approved(),
    "the next day begins": lambda lab: jobs.schedule_today(),
}


@pytest.mark.parametrize("way_on", WAYS_ON)
def test_a_report_outwaits_an_outage(lab, authority, way_on):
    authority.behave = unavailable
    report = lab.issued(lab.approved())
    assert report.issued_at is None
    assert "timestamp authority answered HTTP 503" in lab.browser(lab.tech).get(report.get_absolute_url()).text
    Job.objects.filter(key=report.job_key).update(state="failed", attempts=jobs.MOST_ATTEMPTS)
    authority.behave = honestly
    WAYS_ON[way_on](lab)
    jobs.run_due()
    report.refresh_from_db()
    is_stamped = seal_on(stored_pdf(report)).timestamp_validity is not None
    assert is_stamped == (way_on != "the manager clears it")
