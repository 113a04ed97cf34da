"""The browser warns before an edit changes what a signed record printed."""

from datetime import UTC, datetime

import pytest

from core.worksheets import printed_edits, signoff
from samples.custody import split_sample
from samples.services import edit_details
from tests.lab import markup
from tests_app.models import LabTest


class Editor:
    """An edit page, whose boxes keep what was typed from one press of a button to the next."""

    def __init__(self, lab, record, page="edit"):
        self.browser = lab.browser(lab.tech)
        self.address = f"{record.get_absolute_url()}{page}/"
        form = self.browser.get(self.address).context["form"]
        self.boxes = {box.name: box.value() for box in form if box.value() is not None}

    def send(self, **typed):
        self.boxes |= typed
        response = self.browser.post(self.address, self.boxes)
        self.boxes.pop("amend", None)
        if response.status_code == 200 and (outdated := response.context.get("outdated")):
            self.boxes["warned_of"] = outdated.fingerprint
        return response


@pytest.fixture
def sample(lab):
    return lab.sample(location="TP-1", depth="0.50", received_at=datetime(2024, 5, 6, 9, 30, 15, tzinfo=UTC))


@pytest.fixture
def test(lab, sample):
    return lab.approved(sample=sample)


def fresh(record):
    return type(record).objects.get(pk=record.pk)


def amendments():
    return list(LabTest.objects.filter(revision=2).order_by("pk").values_list("number", "amendment_reason"))


def test_it_warns_with_old_and_new_and_saves_only_what_it_warned_of(lab, sample, test):
    editor = Editor(lab, sample)
    page = markup(editor.send(location="<b>BH-99", sample_type="Bulk"))
    assert "printed as “TP-1, 0.50 m”, and would be <strong>“&lt;b&gt;BH-99, 0.50 m”" in page
    assert all(text in page for text in (test.number, test.reports.get().number, 'value="Bulk"', "Save and amend"))
    assert "BH-98, 0.50 m" in editor.send(location="BH-98").text
    assert fresh(sample).location == "TP-1"
    assert editor.send().status_code == 302
    assert (fresh(sample).location, fresh(sample).sample_type, amendments()) == ("BH-98", "Bulk", [])
    assert test.reports.get().under_review


@pytest.mark.parametrize("typed", [{}, {"sample_type": "Bulk"}, {"depth": "0,50"}, {"location": " TP-1 "}])
def test_it_is_quiet_when_nothing_printed_changes(lab, sample, test, typed):
    assert Editor(lab, sample).send(**typed).status_code == 302
    assert not test.reports.get().under_review


def test_it_is_quiet_without_a_record_that_stands_or_when_the_printed_value_is_put_back(lab, sample, test):
    edit_details(lab.tech, sample, sample.version, location="BH-99")
    assert Editor(lab, sample).send(location="TP-1").status_code == 302
    signoff.withdraw(lab.supervisor, fresh(test), "Wrong")
    lab.draft(sample=sample)
    assert Editor(lab, sample).send(location="BH-99").status_code == 302


def test_a_slip_or_a_clash_is_shown_before_the_warning(lab, sample, test):
    editor = Editor(lab, sample)
    page = editor.send(location="BH-99", depth="deep").text
    assert ("Give the depth" in page, "Not saved yet" in page) == (True, False)
    edit_details(lab.colleague, sample, sample.version, sample_type="Bulk")
    assert "Someone changed this" in editor.send(depth="0.50").text
    assert "Not saved yet" in editor.send(version=fresh(sample).version).text


def test_saving_and_amending_needs_a_reason_and_skips_a_record_that_is_being_amended(lab, sample, test):
    other = lab.approved(sample=sample)
    signoff.amend(lab.tech, other, "A wrong tare")
    editor = Editor(lab, sample)
    assert "Already being amended" in editor.send(location="BH-99").text
    assert "This field is required" in editor.send(amend="yes", amendment_reason=" ").text
    assert fresh(sample).location == "TP-1"
    response = editor.send(amend="yes", amendment_reason="Mislabeled bag")
    assert amendments() == [(other.number, "A wrong tare"), (test.number, "Mislabeled bag")]
    assert (response.url, fresh(sample).location) == (fresh(test).successor.get_absolute_url(), "BH-99")
    revised = lab.sign_off(fresh(test).successor.record)
    assert [each.reports.get().under_review for each in (test, revised, other)] == [False, False, True]


def test_too_many_are_not_amended_at_once(lab, sample, test, monkeypatch):
    lab.approved(sample=sample)
    monkeypatch.setattr(printed_edits, "MOST_AMENDED", 1)
    editor = Editor(lab, sample)
    assert "Save and amend" not in editor.send(location="BH-99").text
    assert "At most 1" in editor.send(amend="yes", amendment_reason="Mislabeled bag").text
    assert (fresh(sample).location, amendments()) == ("TP-1", [])


def test_a_receipt_warns_of_its_subsamples_tests_but_not_of_an_hour_that_is_not_printed(lab, sample):
    (part,) = split_sample(lab.tech, sample, ["2"])
    test = lab.approved(sample=part)
    editor = Editor(lab, sample, "receipt")
    assert editor.send(received_at="2024-05-06T10:00", reason="The log book").status_code == 302
    editor = Editor(lab, sample, "receipt")
    assert "“6 May 2024, Wet”" in editor.send(condition="Wet", reason="The log book").text
    assert editor.send(amend="yes", amendment_reason="It came wet").status_code == 302
    assert (fresh(part).condition, amendments()) == ("Wet", [(test.number, "It came wet")])


def test_a_project_a_client_and_an_item_warn_of_what_is_printed_and_of_nothing_else(lab, test):
    for record, quiet, printed in (
        (lab.project, {"target_age": "7"}, {"site": "North end"}),
        (lab.project.client, {"address": "2 New Street"}, {"name": "State roads"}),
        (lab.mold, {"place": "Bench 2"}, {"serial_number": "4471"}),
    ):
        assert Editor(lab, record).send(**quiet).status_code == 302
        editor = Editor(lab, record)
        assert "1 signed record printed" in markup(editor.send(**printed))
        assert editor.send(amend="yes", amendment_reason="A slip").status_code == 302
    assert lab.mold.calibrations.filter(revision=2, status="draft").exists()
