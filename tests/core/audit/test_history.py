from datetime import timedelta

import pytest
from django.utils import timezone

from core.audit.history import Entry, history_of
from core.audit.wording import stored_in_words
from core.models import Event
from core.records import clock
from core.worksheets.services import save_readings
from standards.registry import METHODS
from tests.lab import markup


def test_a_number_saved_half_typed_is_one_entry_and_a_later_digit_is_a_correction(lab):
    test, start = lab.draft(), clock.now()
    for seconds, typed in ((1, "1"), (2, "14"), (3, "14.1"), (60, "14.15"), (61, "15.15")):
        with clock.pretend(start + timedelta(seconds=seconds)):
            test = lab.edit(test, as_received_water_content=typed)
    entry = history_of("test", [test.pk])[0]
    assert [change["after"] for change in entry.first_entries] == ["14.1"]
    assert [(each["before"], each["after"]) for each in entry.corrections] == [("14.1", "14.15"), ("14.15", "15.15")]


def test_history_words_choices_and_units_as_the_sheet_does(lab):
    test = lab.edit(lab.draft(procedure="A"), procedure="B")
    save_readings(lab.tech, test, test.version, units={"report": "si", "volume": "ft3"})
    page = markup(lab.browser(lab.tech).get(f"/tests/{test.pk}/history/"))
    assert "<del>A: passing No. 4</del> → <ins>B: passing ⅜ in.</ins>" in page
    assert "<del>Inch-pound</del> → <ins>SI</ins>" in page
    assert "<del>cm³</del> → <ins>ft³</ins>" in page


def test_a_list_of_editions_is_written_out():
    change = {"field": "editions", "label": "Editions", "before": [], "after": ["d698-12", "d558-03"]}
    (shown,) = Entry([Event(at=clock.now(), changes=[change])]).corrections
    assert (shown["before"], shown["after"]) == ("none", "ASTM D698-12, ASTM D558-03")


@pytest.mark.parametrize(
    ("noun", "field", "stored", "shown"),
    [
        ("person", "is_active", False, "no"),
        ("equipment", "service", "out-of-service", "out of service"),
        ("sample", "retain_until", "2027-02-19", "19 Feb 2027"),
        ("sample", "received_at", "2026-11-21T08:24:00+00:00", "21 Nov 2026 02:24"),
        ("person", "role", "manager", "Manager"),
        ("test", "method", "d698-12", "ASTM D698-12"),
        ("test", "tested_on", "2026-12-16", "16 Dec 2026"),
        ("lab", "logo", "3fa2c1" + "0" * 58, "picture 3fa2c1"),
        ("project", "mapping", {"d698-12": True, "usual_days": 5}, "ASTM D698-12: yes; usual days: 5"),
        # What someone typed stays as it is, whatever it looks like.
        ("sample", "client_reference", "2027-02-19", "2027-02-19"),
        ("sample", "description", "d698-12", "d698-12"),
        ("test", "tested_on", "16/13", "16/13"),
    ],
)
def test_stored_values_are_put_into_words(noun, field, stored, shown):
    method = METHODS["d698-12"] if noun == "test" else None
    with timezone.override("America/Chicago"):
        assert stored_in_words(noun, method, field, stored) == shown
