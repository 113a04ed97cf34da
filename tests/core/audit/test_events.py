"""Following the audit trail across a restore, which a rollback stands in for."""

import pytest
from django.db import transaction

from samples.services import register_client


@pytest.fixture
def api(lab):
    return lab.api(lab.viewer)


def register(lab, api):
    register_client(lab.tech, name="County roads")
    return api.get("/api/v1/events/?ordering=-id").json()["results"][0]


def after(api, event):
    return api.get("/api/v1/events/", {"after": event["cursor"], "after_uuid": event["uuid"]})


def test_a_reader_goes_on_from_the_last_event_that_it_has(lab, api):
    first, second = register(lab, api), register(lab, api)
    assert after(api, first).json()["results"] == [second]
    assert after(api, second).json()["results"] == []
    assert api.get("/api/v1/events/", {"after_uuid": first["uuid"]}).status_code == 400


def test_a_reader_is_told_when_its_last_event_was_undone(lab, api):
    with transaction.atomic():
        undone = register(lab, api)
        transaction.set_rollback(True)
    assert after(api, undone).json()["code"] == "restored"
    assert register(lab, api)["uuid"] != undone["uuid"]
    assert after(api, undone).status_code == 409
