from datetime import UTC, datetime, timedelta

import pytest

from core.models import Lab
from core.records import clock
from core.records.refusals import Refused, WrongState
from labsite.verification import all_faults
from samples.custody import correct_receipt, move_sample, split_sample, strike_out
from samples.models import Sample
from samples.verification import custody_faults
from tests.lab import pdf_pages


def test_a_sample_moves_between_people_and_places(lab):
    sample = move_sample(lab.tech, lab.sample(place="Bay"), "transferred", held_by="The colleague")
    sample = move_sample(lab.tech, sample, "transferred", place="Shelf 3")
    assert sample.whereabouts == "With The colleague, Shelf 3"
    sample = move_sample(lab.colleague, sample, "returned", held_by="Courier")
    (form,) = pdf_pages(lab.browser(lab.viewer).get(f"/samples/{sample.pk}/custody-form/").content)
    assert all(line in form for line in ("Transferred The tech The colleague Bay", "Returned The colleague Courier"))


@pytest.mark.parametrize(("hours", "cause"), [(-1, "before it was received"), (48, "has not come yet")])
def test_an_impossible_time_is_refused(lab, hours, cause):
    sample = lab.sample(received_at=clock.now() - timedelta(hours=1))
    with pytest.raises(Refused, match=cause):
        move_sample(lab.tech, sample, "disposed", sample.received_at + timedelta(hours=hours))


def test_a_disposed_sample_cannot_move_until_that_entry_is_struck_out(lab):
    sample = move_sample(lab.tech, lab.sample(place="Bay", mass="9"), "disposed")
    for attempt in (
        lambda: move_sample(lab.tech, sample, "transferred", place="Shelf"),
        lambda: split_sample(lab.tech, sample, ["1"]),
    ):
        with pytest.raises(WrongState, match="disposed of"):
            attempt()
    assert "sample-gone" in str(lab.draft(sample, tested_on=None).answer["findings"])
    sample = strike_out(lab.tech, sample, sample.custody.last().pk, "Wrong bag")
    assert (sample.whereabouts, sample.custody.count(), all_faults()) == ("With The tech, Bay", 3, [])


def test_a_receipt_is_corrected_by_a_further_entry(lab):
    sample = move_sample(lab.tech, lab.sample(mass="2.45"), "transferred", place="Shelf")
    sample = correct_receipt(lab.tech, sample, "Misread", mass="24,5")
    assert [(entry.kind, entry.mass) for entry in sample.custody.all()] == [
        ("received", "2.45"),
        ("transferred", ""),
        ("received", "24.5"),
    ]
    assert (sample.mass, sample.place) == ("24.5", "Shelf")
    api, url = lab.api(lab.tech), f"/api/v1/samples/{sample.pk}/"
    assert api.patch(url, {"mass": "3"}, headers={"If-Match": api.get(url)["ETag"]}).status_code == 400


def test_subsamples_cannot_outweigh_their_parent(lab):
    sample, api = lab.sample(mass="24.5", client_reference="007"), lab.api(lab.tech)
    parts = api.post(f"/api/v1/samples/{sample.pk}/split/", {"masses": ["2", 0.5]}).json()
    assert [(part["parent"], part["mass"], part["client_reference"]) for part in parts] == [
        (sample.pk, "2", "007"),
        (sample.pk, "0.5", "007"),
    ]
    assert "has 22.0 kg left" in api.post(f"/api/v1/samples/{sample.pk}/split/", {"masses": ["22.1"]}).json()["detail"]


@pytest.mark.parametrize(
    ("mass", "procedure", "warned"), [("23", "A", False), ("22.9", "A", True), ("44", "C", True), ("", "C", False)]
)
def test_a_sample_too_small_for_its_test_is_warned_of(lab, mass, procedure, warned):
    assert (
        "sample-too-small" in str(lab.draft(lab.sample(mass=mass), procedure=procedure).answer["findings"])
    ) == warned


def test_the_list_of_what_is_past_retention(lab):
    _kept, past, gone = (lab.sample(received_at=clock.now() - timedelta(days=days)) for days in (90, 91, 91))
    move_sample(lab.tech, gone, "disposed")
    assert [row["id"] for row in lab.api(lab.viewer).get("/api/v1/samples/?retention=past").json()["results"]] == [
        past.pk
    ]


def test_many_are_registered_at_once_or_none(lab):
    rows, api = (
        [{"project": lab.project.pk, "description": "Clay", "depth": depth} for depth in ("1", "deep")],
        lab.api(lab.tech),
    )
    assert list(api.post("/api/v1/intake/", {"samples": rows}).json()["fields"]) == ["samples.1.depth"]
    assert not Sample.objects.exists()
    made = api.post("/api/v1/intake/", {"samples": rows[:1] * 2, "tests": ["d698-00a", "d854-02"]}).json()
    assert ([sample["number"][-4:] for sample in made], Sample.objects.get(pk=made[1]["id"]).tests.count()) == (
        ["0001", "0002"],
        2,
    )


def test_a_scanned_label_opens_the_sample_ready_for_a_transfer(lab):
    sample, browser = lab.sample(), lab.browser(lab.tech)
    by_phone, by_scanner = (
        browser.get(f"/scan/{sample}/"),
        browser.get("/search/", {"q": f"http://lab-pc/scan/{sample}/"}),
    )
    assert by_phone.url == by_scanner.url == f"/samples/{sample.pk}/move/"


@pytest.mark.parametrize(("typed", "utc"), [("2025-03-09T01:30", (9, 30)), ("2025-03-09T03:30", (10, 30))])
def test_times_are_right_across_a_clock_change(lab, typed, utc):
    Lab.objects.create(pk=1, time_zone="America/Los_Angeles")
    sample = lab.sample(received_at=datetime(2025, 3, 1, tzinfo=UTC))
    form, browser = {"kind": "disposed", "version": sample.version}, lab.browser(lab.tech)
    assert (
        "ambiguous or it may not exist"
        in browser.post(f"/samples/{sample.pk}/move/", form | {"at": "2025-03-09T02:30"}).text
    )
    browser.post(f"/samples/{sample.pk}/move/", form | {"at": typed})
    assert sample.custody.last().at == datetime(2025, 3, 9, *utc, tzinfo=UTC)
    assert f"9 Mar 2025 {typed[-5:]}" in browser.get(sample.get_absolute_url()).text


def test_a_wrong_split_or_receipt_is_put_right_and_stays_possible(lab):
    whole = lab.sample(mass="20")
    (part,) = split_sample(lab.tech, whole, ["15"])
    with pytest.raises(Refused, match="weigh more"):
        correct_receipt(lab.tech, whole, "Misread", mass="2")
    correct_receipt(lab.tech, part, "The point was left out", mass="1.5")
    later = whole.received_at + timedelta(days=10)
    corrected = correct_receipt(lab.tech, whole, "Wrong day", received_at=later)
    part.refresh_from_db()
    assert (str(corrected.mass_left), part.received_at) == ("18.5", later)
    assert corrected.retain_until == whole.retain_until + timedelta(days=10)
    assert list(custody_faults()) == []


def test_a_move_that_others_follow_from_is_not_struck_out(lab):
    sample = move_sample(lab.tech, lab.sample(), "transferred", place="Store")
    first = sample.custody.last()
    move_sample(lab.tech, sample, "transferred", place="Bench")
    with pytest.raises(Refused, match="Strike those out first"):
        strike_out(lab.tech, sample, first.pk, "Wrong")
