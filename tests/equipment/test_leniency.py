"""A back-dated return to service, or a longer interval, shows on the tests that rely on it."""

from datetime import timedelta
from importlib import import_module

import pytest
from django.apps import apps

from core.accounts.people import edit_person
from core.records import clock
from core.records.refusals import Forbidden, Refused, Stale, WrongState
from core.worksheets import signoff
from core.worksheets.evaluation import evaluate
from equipment.leniency import BACK_DATED, LENGTHENED
from equipment.models import Item, Upkeep
from equipment.services import add_item, edit_item, endorse_changes, record_upkeep
from equipment.standing import standing_of
from tests.lab import PASSWORD, days_ago, markup

OUT = "out-of-service"
BACK = "in-service"
OVEN = {"unit": "°C", "largest_error": "1"}


def found(test):
    return [(each.code, each.level) for each in evaluate(test).answer.findings if each.code in (BACK_DATED, LENGTHENED)]


def used(lab, ago=0, **changes):
    return lab.draft(tested_on=str(days_ago(ago)), **changes)


def record(lab, by, what, dated, recorded=0):
    """Both days are given as days ago."""
    mold = lab.mold
    day = days_ago(dated)
    with clock.pretend(clock.now() - timedelta(days=recorded)):
        record_upkeep(getattr(lab, by), mold, what, day, "As it was")


def set_interval(person, item, months):
    item.refresh_from_db()
    return edit_item(person, item, item.version, interval_months=months)


@pytest.fixture
def oven(lab):
    """It was calibrated 130 days ago, which is over four months, and is due every three."""
    item = add_item(lab.tech, kind="oven", interval_months=3)
    lab.certify(item, days_ago(130), **OVEN)
    return item


def test_a_back_dated_return_is_a_deviation_from_its_date_until_it_was_recorded(lab):
    record(lab, "supervisor", OUT, 10, recorded=10)
    record(lab, "tech", BACK, 6, recorded=3)
    flagged = [ago for ago in (11, 7, 6, 4, 3, 0) if found(used(lab, ago)) == [(BACK_DATED, "deviation")]]
    assert flagged == [6, 4]


def test_the_report_says_who_recorded_what_and_when(lab):
    record(lab, "supervisor", OUT, 10, recorded=10)
    entry = {"what": BACK, "on": str(days_ago(6)), "note": "Found"}
    assert lab.api(lab.tech).post(f"/api/v1/equipment/{lab.mold.pk}/upkeep/", entry).status_code == 200
    test = used(lab, 5)
    assert "▲ Return to service was back-dated" in dict(test.options(evaluate(test))["mold"])["M-01"]
    with pytest.raises(Refused, match="Give a reason"):
        signoff.submit(lab.tech, test)
    text = lab.report_text(lab.sign_off(test, "It was back on the bench"))
    days = [clock.written(days_ago(ago)) for ago in (0, 6)]
    assert f"The tech recorded on {days[0]} a return to service dated {days[1]}" in text
    assert "All in calibration" not in text


@pytest.mark.parametrize(
    ("entries", "level"),
    [
        pytest.param([("supervisor", OUT, 5, 5), ("tech", BACK, 5)], "deviation", id="the loss is undone on its day"),
        pytest.param([("supervisor", "retired", 9), ("tech", BACK, 8)], "deviation", id="from retirement"),
        pytest.param([("tech", OUT, 9), ("tech", BACK, 8), ("tech", BACK, 7)], "deviation", id="two returns"),
        pytest.param([("tech", BACK, 6), ("supervisor", OUT, 8)], "deviation", id="the loss is recorded last"),
        pytest.param([("tech", OUT, 9), ("tech", BACK, 8), ("tech", BACK, 0)], "deviation", id="a return today too"),
        pytest.param(
            [("tech", OUT, 20, 20), ("tech", BACK, 15, 15), ("tech", OUT, 9, 9), ("tech", BACK, 8)],
            "deviation",
            id="a second spell",
        ),
        pytest.param([("tech", OUT, 9), ("manager", BACK, 8)], "note", id="a manager's"),
        pytest.param([("tech", OUT, 9), ("tech", BACK, 8), ("supervisor", BACK, 7)], "note", id="a supervisor's too"),
        pytest.param([("tech", OUT, 4, 4), ("tech", BACK, 4, 4)], None, id="out and back on the day"),
        pytest.param([("tech", BACK, 8)], None, id="it was never out"),
        pytest.param([("tech", OUT, 9, 9), ("tech", BACK, 6, 6), ("tech", BACK, 5)], None, id="it was back anyway"),
        pytest.param([("tech", BACK, 6, 6), ("tech", OUT, 9)], None, id="only the loss is late"),
        pytest.param([("tech", OUT, 3), ("tech", BACK, 2)], None, id="a later spell"),
    ],
)
def test_entries_in_any_order(lab, entries, level):
    for entry in entries:
        record(lab, *entry)
    test = used(lab, 4)
    assert test.as_stored().answer.errors == []
    assert [level for _, level in found(test)] == ([level] if level else [])


def test_a_longer_interval_is_a_deviation_past_the_old_due_date_until_the_next_calibration(lab, oven):
    early = used(lab, 60, oven="O-01")
    test = used(lab, oven="O-01")
    address = f"/api/v1/equipment/{oven.pk}/"
    assert lab.api(lab.tech).patch(address, {"interval_months": 12}, headers={"If-Match": '"1"'}).status_code == 200
    test.refresh_from_db()
    (deviation,) = test.as_stored().answer.deviations
    assert (
        f"The tech lengthened its interval from 3 to 12 months on {clock.written(clock.today())}" in deviation.message
    )
    assert "▲ Interval was lengthened" in dict(test.options(evaluate(test))["oven"])["O-01"]
    assert found(early) == []
    lab.certify(oven, days_ago(2), **OVEN)
    assert found(test) == []
    assert found(used(lab, 3, oven="O-01")) == [(LENGTHENED, "deviation")]
    assert standing_of(Item.objects.get(pk=oven.pk), days_ago(-200)).leniencies == []


@pytest.mark.parametrize(
    ("changes", "level"),
    [
        ([("tech", 12), ("tech", 11)], "deviation"),
        ([("tech", 4), ("tech", 12)], "deviation"),
        ([("supervisor", 12), ("tech", 1), ("tech", 12)], "deviation"),
        ([("supervisor", 4), ("tech", 12)], "deviation"),
        ([("supervisor", 12)], "note"),
        ([("supervisor", 6), ("tech", 12)], "note"),
        ([("tech", 12), ("supervisor", 6)], "note"),
        ([("tech", 12), ("tech", 3)], None),
    ],
)
def test_several_changes_of_interval(lab, oven, changes, level):
    for person, months in changes:
        set_interval(getattr(lab, person), oven, months)
    assert [level for _, level in found(used(lab, oven="O-01"))] == ([level] if level else [])


def test_entering_the_same_certificate_again_is_no_new_calibration(lab, oven):
    set_interval(lab.tech, oven, 12)
    lab.certify(oven, days_ago(130), **OVEN)
    assert found(used(lab, oven="O-01")) == [(LENGTHENED, "deviation")]


def test_a_new_items_interval_can_be_corrected(lab):
    oven = set_interval(lab.tech, add_item(lab.tech, kind="oven", interval_months=1), 12)
    lab.certify(oven, days_ago(130), **OVEN)
    assert found(used(lab, oven="O-01")) == []
    assert standing_of(oven, clock.today()).awaiting_endorsement == []


def test_a_refused_edit_leaves_no_change_behind(lab, oven):
    with pytest.raises(Refused):
        edit_item(lab.tech, oven, 1, interval_months=12, name="x" * 200)
    assert Item.objects.get(pk=oven.pk).interval_changes == []


def test_a_supervisor_endorses_what_they_saw(lab, oven):
    set_interval(lab.tech, oven, 12)
    record_upkeep(lab.tech, oven, OUT, days_ago(5), "Lent")
    oven = record_upkeep(lab.tech, oven, BACK, days_ago(4), "Back")
    test = used(lab, 2, oven="O-01")
    assert len(test.as_stored().answer.deviations) == 2
    with pytest.raises(Forbidden):
        endorse_changes(lab.tech, oven, "Fine")
    with pytest.raises(Stale):
        endorse_changes(lab.supervisor, oven, "Fine", oven.version - 1)
    browser = lab.browser(lab.supervisor)
    assert "from 3 to 12 months" in markup(browser.get(oven.get_absolute_url()))
    browser.post(f"/equipment/{oven.pk}/endorse/", {"reason": "As the maker advises", "version": oven.version})
    test.refresh_from_db()
    assert test.as_stored().answer.deviations == []
    assert found(test) == [(BACK_DATED, "note"), (LENGTHENED, "note")]
    assert "The supervisor endorsed that." in lab.report_text(lab.sign_off(test))
    again = lab.api(lab.supervisor).post(f"/api/v1/equipment/{oven.pk}/endorse/", {"reason": "Again"})
    assert again.status_code == 409


def test_a_test_that_waits_for_review_cannot_slip_through(lab):
    test = lab.submitted(tested_on=str(days_ago(4)))
    record(lab, "supervisor", OUT, 5)
    record(lab, "tech", BACK, 5)
    with pytest.raises(WrongState, match="a return to service dated"):
        signoff.approve(lab.supervisor, test, PASSWORD)


def test_an_upgrade_reads_earlier_changes_with_the_roles_of_the_time(lab, oven):
    set_interval(lab.tech, oven, 12)
    record(lab, "supervisor", OUT, 9)
    record(lab, "supervisor", BACK, 8)
    record(lab, "supervisor", OUT, 5)
    record(lab, "tech", BACK, 4)
    edit_person(lab.manager, lab.tech, lab.tech.version, role="supervisor")
    edit_person(lab.manager, lab.supervisor, lab.supervisor.version, role="technician")
    # Version 0.1.0 stored the same entries and events, without these columns.
    Item.objects.update(interval_changes=[])
    Upkeep.objects.update(by_technician=False)
    migration = import_module("equipment.migrations.0004_eased_before_the_upgrade")
    for operation in migration.Migration.operations:
        operation.code(apps, None)
    assert found(used(lab, 7)) == [(BACK_DATED, "note")]
    assert sorted(found(used(lab, 3, oven="O-01"))) == [(LENGTHENED, "deviation"), (BACK_DATED, "deviation")]
