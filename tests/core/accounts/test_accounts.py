import re
from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session

from core import jobs
from core.accounts.people import edit_person
from core.accounts.resets import reset_path
from core.accounts.tokens import issue_token
from core.lab.services import new_setup_token
from core.models import ApiToken, Event, IdempotentCall, Lab, User
from core.records import clock
from core.records.refusals import Refused
from tests.lab import PASSWORD

FIRST = {"lab_name": "Lab", "time_zone": "Pacific/Auckland", "name": "M", "username": "Boss"}


def test_the_setup_link_works_once(db, client):
    voided, token = new_setup_token(), new_setup_token()
    form = {**FIRST, "password": PASSWORD, "again": PASSWORD}
    assert client.post(f"/setup/{voided}/", form).status_code == 403
    assert "too short" in client.post(f"/setup/{token}/", form | {"password": "abc", "again": "abc"}).text
    assert client.post(f"/setup/{token}/", form).url == "/"
    assert client.post(f"/setup/{token}/", form | {"username": "second"}).status_code == 403
    assert [(person.username, person.role) for person in User.objects.all()] == [("boss", "manager")]
    assert (Lab.get().time_zone, new_setup_token()) == ("Pacific/Auckland", None)


def test_a_user_name_is_taken_in_any_case(lab, client):
    assert client.post("/login/", {"username": "Tech", "password": PASSWORD}).status_code == 302


def test_the_last_manager_stays(lab):
    with pytest.raises(Refused, match="needs one manager"):
        edit_person(lab.manager, lab.manager, 1, role="viewer")


def test_a_deactivated_person_loses_session_and_token(lab):
    browser, api = lab.browser(lab.tech), lab.api(lab.tech)
    edit_person(lab.manager, lab.tech, 1, is_active=False)
    assert (browser.get("/").status_code, api.get("/api/v1/samples/").status_code) == (302, 401)


@pytest.mark.parametrize("deactivated", ["today", "by release 0.1.0"])
def test_reactivation_brings_back_no_token_session_or_reset_link(lab, client, deactivated):
    def ways_in():
        browser = lab.browser(lab.tech)
        return [(browser, "/"), (lab.api(lab.tech), "/api/v1/samples/"), (client, reset_path(lab.tech))]

    old, colleagues = ways_in(), lab.api(lab.colleague)
    if deactivated == "today":
        edit_person(lab.manager, lab.tech, 1, is_active=False)
        assert not ApiToken.objects.filter(user=lab.tech).exists()
    else:
        User.objects.filter(pk=lab.tech.pk).update(is_active=False, version=2)
    lab.tech = edit_person(lab.manager, lab.tech, 2, is_active=True)
    assert [caller.get(path).status_code for caller, path in old] == [302, 401, 403]
    assert Event.objects.filter(action="token-revoked", subject_id=lab.tech.pk).count() == 1
    assert [caller.get(path).status_code for caller, path in ways_in()] == [200, 200, 200]
    assert colleagues.get("/api/v1/samples/").status_code == 200


def test_another_edit_leaves_a_persons_token_and_session(lab):
    browser, api = lab.browser(lab.tech), lab.api(lab.tech)
    edit_person(lab.manager, lab.tech, 1, name="Renamed", is_active=True)
    assert (browser.get("/").status_code, api.get("/api/v1/samples/").status_code) == (200, 200)


def test_a_manager_can_deactivate_themselves_while_another_remains(lab):
    leaving = lab.person("leaving", "manager")
    headers = {"If-Match": '"1"'}
    reply = lab.api(leaving).patch(f"/api/v1/people/{leaving.pk}/", {"is_active": False}, headers=headers)
    assert (reply.status_code, ApiToken.objects.count()) == (200, 0)


def test_expired_sessions_and_kept_replies_are_cleared_each_day(lab):
    lab.browser(lab.tech)
    Session.objects.update(expire_date=clock.now())
    present = lab.browser(lab.colleague)
    for key in ("old", "new"):
        lab.api(lab.tech).post("/api/v1/clients/", {"name": key}, headers={"Idempotency-Key": key})
    IdempotentCall.objects.filter(key="old").update(at=clock.now() - timedelta(hours=25))
    jobs.schedule_today()
    jobs.run_due()
    assert Session.objects.get().pk == present.session.session_key
    assert IdempotentCall.objects.get().key == "new"


@pytest.mark.parametrize("token", ["\xff", "abc\xe9" * 16, "abc\x00def", "\xc3\xa9"])
def test_a_token_with_strange_bytes_is_an_invalid_token(db, client, token):
    reply = client.get("/api/v1/samples/", headers={"Authorization": f"Token {token}"})
    assert (reply.status_code, reply.json()["detail"]) == (401, "Invalid token.")


def test_a_session_cookie_with_a_nul_is_no_session(db, client):
    reply = client.get("/api/v1/samples/", headers={"Cookie": r'sessionid="abcdefgh\000ijk"'})
    assert reply.status_code == 401


def test_no_secret_is_stored_or_logged(lab):
    token = issue_token(None, lab.tech)
    edit_person(lab.manager, lab.tech, 1, password="another long one")
    stored = str([*ApiToken.objects.values(), *Event.objects.values(), *User.objects.values()])
    assert token not in stored
    assert "another long one" not in stored
    assert User.objects.get(username="tech").check_password("another long one")


def test_wrong_passwords_are_counted_together_at_login_and_signing(lab, client):
    test, api = lab.submitted(), lab.api(lab.supervisor)
    for _ in range(3):
        client.post("/login/", {"username": "Supervisor", "password": "guess"})
    signing = [
        api.post(f"/api/v1/tests/{test.pk}/approve/", {"password": word}).status_code for word in ("a", "b", PASSWORD)
    ]
    right = {"username": "supervisor", "password": PASSWORD}
    assert (signing, client.post("/login/", right).status_code) == ([400, 400, 429], 429)
    with clock.pretend(clock.now() + timedelta(minutes=16)):
        assert client.post("/login/", right).status_code == 302


def test_a_token_can_be_read_only_expire_and_be_revoked(lab, client):
    page = lab.browser(lab.manager).post(
        "/tokens/", {"person": lab.tech.pk, "name": "Sync", "days": 1, "read_only": "on"}
    )
    headers = {"Authorization": f"Token {page.context['issued']}"}

    def statuses():
        calls = (("get", "clients/", None), ("post", "calculate/", []), ("post", "clients/", {"name": "A"}))
        return [
            getattr(client, verb)(f"/api/v1/{path}", body, headers=headers, content_type="application/json").status_code
            for verb, path, body in calls
        ]

    assert statuses() == [200, 200, 403]
    ApiToken.objects.update(expiry=clock.now())
    assert statuses() == [401] * 3
    headers["Authorization"] = f"Token {issue_token(None, lab.tech)}"
    lab.browser(lab.manager).post(f"/tokens/{ApiToken.objects.get().pk}/revoke/")
    assert statuses() == [401] * 3


def test_a_password_is_reset_by_a_mailed_link_that_works_once(lab, client, settings, mailoutbox):
    assert "subgrade reset-password" in client.get("/account/forgotten/").text
    settings.MAIL_IS_SET_UP = True
    Lab.objects.create(pk=1, name="Lab\nBcc: someone@example.org")
    User.objects.filter(username="tech").update(email="tech@example.org")
    for email in ("Tech@example.org", "nobody@example.org"):
        assert client.post("/account/forgotten/", {"email": email}).url == "/login/"
    jobs.run_due()
    (mail,) = mailoutbox
    assert (mail.message()["Bcc"], mail.to) == (None, ["tech@example.org"])
    link, new = (
        re.search(r"/account/reset/\S+", mail.body)[0],
        {"password": "a new long one", "again": "a new long one"},
    )
    assert [client.post(link, new).status_code for _ in range(2)] == [302, 403]
    assert User.objects.get(username="tech").check_password("a new long one")


def test_a_clients_login_never_becomes_one_of_the_labs(lab):
    with pytest.raises(Refused, match="cannot become"):
        edit_person(lab.manager, lab.client, 1, role="viewer")


def test_pages_allow_only_our_own_scripts(db, client):
    assert "script-src 'self';" in client.get("/login/")["Content-Security-Policy"]
