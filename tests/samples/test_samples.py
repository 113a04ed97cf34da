from datetime import UTC, datetime

import pytest

from core.models import Event, Lab
from core.records import clock
from core.records.refusals import Refused
from samples.models import Sample
from samples.services import edit_details


def test_a_sample_gets_the_next_number_and_its_custody_begins(lab):
    first = lab.sample(received_from="Courier", condition="Torn bag")
    with pytest.raises(Refused):
        lab.sample(depth="deep")
    year = f"{clock.today():%y}"
    assert [first.number, lab.sample().number] == [f"S-{year}-0001", f"S-{year}-0002"]
    entry = first.custody.get()
    assert (entry.kind, entry.released_by, entry.held_by, entry.note) == ("received", "Courier", "The tech", "Torn bag")


def test_depth_and_reference_keep_their_zeros(lab):
    sample = Sample.objects.get(pk=lab.sample(depth="0,50", client_reference="007").pk)
    assert (sample.depth, sample.client_reference) == ("0.50", "007")


@pytest.mark.parametrize(
    ("zone", "local", "year"),
    [("America/Los_Angeles", "2026-12-31T15:30", "26"), ("Pacific/Auckland", "2027-01-01T12:30", "27")],
)
def test_now_is_the_labs_now(lab, zone, local, year):
    Lab.objects.create(pk=1, time_zone=zone)
    moment, browser = datetime(2026, 12, 31, 23, 30, tzinfo=UTC), lab.browser(lab.tech)
    form = {"project": lab.project.pk, "description": "Clay", "depth_unit": "m", "sampled_on": local[:10]}
    with clock.pretend(moment):
        assert f'value="{local}"' in browser.get("/samples/new/").text
        browser.post("/samples/new/", form | {"received_at": local})
    sample = Sample.objects.get()
    assert (sample.received_at, sample.number) == (moment, f"S-{year}-0001")


def test_a_bad_value_is_shown_beside_its_field_and_the_rest_is_kept(lab):
    form = {"project": lab.project.pk, "description": "Red clay", "depth": "1-2", "depth_unit": "m"}
    page = lab.browser(lab.tech).post("/samples/new/", form | {"received_at": "2020-01-01T10:00"}).text
    assert 'id="id_depth_error">Give the depth' in page
    assert 'value="Red clay"' in page


def test_a_stale_form_shows_both_values(lab):
    sample = lab.sample()
    edit_details(lab.colleague, sample, 1, description="Grey clay")
    form = {"description": "Red clay", "depth_unit": "m", "version": 1}
    page = lab.browser(lab.tech).post(f"/samples/{sample.pk}/edit/", form).text
    assert ("Description: “Grey clay”" in page, 'value="Red clay"' in page) == (True, True)
    change = Event.objects.latest("id").changes[0]
    assert (change["before"], change["after"]) == ("Brown lean clay", "Grey clay")
