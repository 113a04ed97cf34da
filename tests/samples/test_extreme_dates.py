"""A date at either end of the calendar is refused or kept. It never fails a request, then or later."""

import base64
import json
from urllib.parse import urlencode

import pytest

from core.models import Lab
from tests.lab import days_ago

TIMES = [
    "0001-01-01T00:00",
    "9999-12-31T23:59",
    "0001-01-01T00:00+14:00",
    "9999-12-31T23:59-12:00",
    "9999-12-01T12:00Z",
]
DAYS = ["0001-01-01", "9999-12-31"]


@pytest.fixture(params=["Pacific/Kiritimati", "Pacific/Pago_Pago"], autouse=True)
def zone(request, lab):
    Lab.objects.create(pk=1, time_zone=request.param)


def test_no_receipt_or_move_is_at_such_a_time(lab):
    sample = lab.sample()
    api = lab.api(lab.tech)
    browser = lab.browser(lab.tech)
    new = {"project": lab.project.pk, "description": "Clay", "depth_unit": "m"}
    for time in TIMES:
        receipt = {"received_at": time, "reason": "Mistyped"}
        move = {"at": time, "kind": "disposed"}
        calls = {
            "samples/": {**new, "received_at": time},
            "intake/": {"samples": [{**new, "received_at": time}]},
            f"samples/{sample.pk}/correct-receipt/": receipt,
            f"samples/{sample.pk}/custody/": move,
            f"samples/{sample.pk}/split/": {"at": time, "masses": ["1"]},
        }
        for path, body in calls.items():
            response = api.post(f"/api/v1/{path}", body)
            assert response.status_code == 400, (path, time)
            assert [name[-2:] for name in response.json()["fields"]] == ["at"]
        forms = {
            "new/": {**new, "received_at": time},
            f"{sample.pk}/receipt/": receipt,
            f"{sample.pk}/move/": move,
            f"{sample.pk}/split/": {"at": time, "masses": "1"},
        }
        for path, body in forms.items():
            errors = browser.post(f"/samples/{path}", {**body, "version": sample.version}).context["form"].errors
            assert [name[-2:] for name in errors] == ["at"], (path, time)


@pytest.mark.parametrize("day", DAYS)
def test_a_sample_kept_until_such_a_day_is_still_shown_and_exported(lab, day):
    api = lab.api(lab.tech)
    new = {"project": lab.project.pk, "description": "Clay"}
    assert list(api.post("/api/v1/samples/", {**new, "sampled_on": day}).json()["fields"]) == ["sampled_on"]
    sample = api.post("/api/v1/samples/", {**new, "retain_until": day}).json()
    for path in ("/", f"/samples/{sample['id']}/", "/samples/?retention=past", "/samples/?export=xlsx"):
        assert lab.browser(lab.tech).get(path).status_code == 200


@pytest.mark.parametrize("day", DAYS)
def test_equipment_on_such_a_day(lab, day):
    api = lab.api(lab.tech)
    address = f"/api/v1/equipment/{lab.mold.pk}/"
    assert api.get(f"{address}standing/", {"on": day}).json()["state"] == "bad"
    repaired = api.post(f"{address}upkeep/", {"what": "repair", "on": day, "note": "New collar"})
    assert repaired.status_code == (400 if day > str(days_ago(0)) else 200)
    assert lab.browser(lab.tech).get(lab.mold.get_absolute_url()).status_code == 200


@pytest.mark.parametrize("day", DAYS)
def test_such_a_day_on_a_sheet_is_a_finding(lab, day):
    test = lab.edit(lab.draft(), tested_on=day)
    assert "not-a-date" in [finding["code"] for finding in test.answer["findings"]]


@pytest.mark.parametrize("time", TIMES[:4])
def test_a_cursor_at_such_a_time(lab, time):
    cursor = base64.b64encode(urlencode({"p": json.dumps([f"{time[:16]}:00{time[16:] or 'Z'}", "1"])}).encode())
    response = lab.api(lab.tech).get("/api/v1/samples/", {"ordering": "received_at", "cursor": cursor.decode()})
    assert response.status_code in (200, 404)
