import pytest
from knox.models import AuthToken

from core.models import Event, Lab, User
from core.refusals import Refused
from core.services.lab import new_setup_token
from core.services.people import edit_person, issue_token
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


def test_no_secret_is_stored_or_logged(lab):
    token = issue_token(None, lab.tech)
    edit_person(lab.manager, lab.tech, 1, password="another long one")
    stored = str([*AuthToken.objects.values(), *Event.objects.values(), *User.objects.values()])
    assert token not in stored
    assert "another long one" not in stored
    assert User.objects.get(username="tech").check_password("another long one")
