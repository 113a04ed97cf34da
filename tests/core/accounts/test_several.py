import pytest
from django.db import connection

from core.accounts.several import add_people
from core.accounts.user_names import user_name_for
from core.models import Event, User
from core.records.refusals import Forbidden, Refused
from tests.lab import PASSWORD

PAGE = "/people/new/several/"


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Field Technician", "ftechnician"),
        ("Technician, Field", "ftechnician"),
        ("Dr. Bench A. Supervisor, P.E.", "bsupervisor"),
        ("Bench Supervisor Jr.", "bsupervisor"),
        ("Técnico O'Suelo-Arena", "tosueloarena"),
        ("Viewer (night shift)", "viewer"),
        ("Lab Manager", "lmanager3"),
        ("???", "user"),
    ],
)
def test_a_user_name_is_made_from_the_name(name, expected):
    assert user_name_for(name, {"lmanager", "lmanager2"}) == expected


def test_a_typed_user_name_is_never_given_to_an_earlier_row(lab):
    rows = {0: {"name": "Field Tech"}, 1: {"name": "First Tech", "username": "FTech", "password": PASSWORD}}
    made, typed = add_people(lab.manager, rows)
    assert (made.person.username, typed.person.username, typed.generated_password) == ("ftech2", "ftech", None)
    assert User.objects.get(username="ftech2").check_password(made.generated_password)
    assert User.objects.get(username="ftech").check_password(PASSWORD)
    assert made.generated_password not in str(list(Event.objects.values()))


def test_every_fault_is_named_and_nobody_is_added(lab):
    rows = [
        {"name": "Good One", "username": "gone"},
        {"role": "viewer"},
        {"name": "Taken", "username": "Tech"},
        {"name": "Weak", "password": "short", "email": "no address"},
        {"name": "Outsider", "role": "client"},
        {"name": "good  one"},
        {"name": "Twin", "username": "gone"},
    ]
    before = User.objects.count()
    with pytest.raises(Refused) as refusal:
        add_people(lab.manager, dict(enumerate(rows)))
    faulty = ["1.name", "2.username", "3.email", "3.password", "4.role", "5.name", "6.username"]
    assert sorted(refusal.value.fields) == [f"people.{path}" for path in faulty]
    assert User.objects.count() == before
    with pytest.raises(Forbidden):
        add_people(lab.supervisor, {0: rows[0]})


def test_passwords_are_hashed_outside_the_write_lock(lab, monkeypatch):
    manager = lab.manager
    outside = len(connection.atomic_blocks)
    depths = []
    set_password = User.set_password

    def watched(person, password):
        depths.append(len(connection.atomic_blocks))
        set_password(person, password)

    monkeypatch.setattr(User, "set_password", watched)
    add_people(manager, {0: {"name": "One"}, 1: {"name": "Two"}})
    assert depths == [outside, outside]


def test_the_page_shows_a_password_once_and_a_reload_adds_nobody(lab):
    browser = lab.browser(lab.manager)
    sent = {"people.3.name": "Field Tech"}
    page = browser.post(f"{PAGE}?next=//elsewhere.invalid/", sent)
    ((person, password),) = page.context["added"]
    assert (person.role, password in page.text, "no-store" in page["Cache-Control"]) == ("technician", True, True)
    assert "elsewhere.invalid" not in page.text
    assert "Field Tech is here already, as ftech" in browser.post(PAGE, sent).text
    assert User.objects.filter(name="Field Tech").count() == 1


def test_a_replay_has_no_password(lab):
    api = lab.api(lab.manager)
    body = {"people": [{"name": "Field Tech", "role": "supervisor"}]}
    first, again = (
        api.post("/api/v1/people/several/", body, format="json", headers={"Idempotency-Key": "a"}) for _ in range(2)
    )
    (added,) = first.json()
    assert User.objects.get(pk=added["id"], role="supervisor").check_password(added["generated_password"])
    assert (again.status_code, again.json()) == (201, [{**added, "generated_password": None}])
