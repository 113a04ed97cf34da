from datetime import timedelta
from unittest.mock import Mock

from django.core.cache import cache
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError

from core.models import IdempotentCall
from core.records import clock
from samples import services
from samples.models import Sample

SAMPLES, KEY = "/api/v1/samples/", {"Idempotency-Key": "one"}


def test_a_retried_post_gets_the_first_reply(lab):
    api, body = lab.api(lab.tech), {"project": lab.project.pk, "description": "Clay"}
    assert api.post(SAMPLES, {**body, "depth": "deep"}, headers=KEY).status_code == 400
    first, again = (api.post(SAMPLES, body, headers=KEY) for _ in range(2))
    assert (again.status_code, again.json(), again["ETag"]) == (201, first.json(), first["ETag"])
    assert api.post(SAMPLES, {**body, "description": "Sand"}, headers=KEY).json()["code"] == "key-reused"
    assert Sample.objects.count() == 1
    assert lab.api(lab.colleague).post(SAMPLES, body, headers=KEY).json()["id"] != first.json()["id"]
    IdempotentCall.objects.update(reply="")
    assert api.post(SAMPLES, body, headers=KEY).json()["code"] == "in-progress"
    with clock.pretend(clock.now() + timedelta(hours=25)):
        assert api.post(SAMPLES, body, headers=KEY).status_code == 201


def test_an_upload_is_known_by_its_content(lab):
    def send(content):
        body = {"kind": "samples", "project": lab.project.pk, "file": SimpleUploadedFile("a.csv", content)}
        return lab.api(lab.tech).post("/api/v1/imports/", body, "multipart", headers=KEY)

    assert send(b"Description\nClay").json()["id"] == send(b"Description\nClay").json()["id"]
    assert send(b"Description\nSand").status_code == 422


def test_a_kept_reply_does_not_show_a_token(lab):
    reply = lab.api(lab.manager).post("/api/v1/tokens/", {"person": lab.tech.pk, "name": "ERP"}, headers=KEY)
    assert reply.json()["token"] not in IdempotentCall.objects.get().reply


def test_following_next_while_others_write_misses_nothing(lab):
    wanted, api, seen = [lab.sample().pk for _ in range(5)], lab.api(lab.viewer), []
    address = f"{SAMPLES}?page_size=2"
    while address:
        page = api.get(address).json()
        seen, address = seen + [row["id"] for row in page["results"]], page["next"]
        lab.sample()
    assert seen == wanted[::-1]


def test_calls_beyond_the_rate_are_told_when_to_come_back(lab, settings):
    settings.API_RATE, api = 2, lab.api(lab.viewer)
    cache.clear()
    # The minute may turn once among them.
    refused = [reply for reply in (api.get(SAMPLES) for _ in range(6)) if reply.status_code == 429]
    assert (refused[0].json()["code"], 0 < int(refused[0]["Retry-After"]) <= 60) == ("throttled", True)


def test_a_call_that_the_database_cut_off_can_be_sent_again(lab, monkeypatch):
    api, body = lab.api(lab.tech), {"project": lab.project.pk, "description": "Clay"}
    api.raise_request_exception = False
    with monkeypatch.context() as patch:
        patch.setattr(services, "begin_custody", Mock(side_effect=OperationalError))
        assert api.post(SAMPLES, body, headers=KEY).status_code == 503
    assert (api.post(SAMPLES, body, headers=KEY).status_code, Sample.objects.count()) == (201, 1)
