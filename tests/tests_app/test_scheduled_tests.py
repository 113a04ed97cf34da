"""A client's AGS4 schedule becomes tests."""

from datetime import date

import pytest

from core.records.refusals import Refused
from core.worksheets import signoff
from samples.custody import split_sample
from samples.services import register_project
from tests_app.imports.services import confirm_import, start_import
from tests_app.models import LabTest
from tests_app.services import start_test
from tests_app.work.guesses import guess_method
from tests_app.work.schedule import key_of, read_schedule, start_scheduled

WATER = "d2216-19"
KEYS = "LOCA_ID,SAMP_TOP,SAMP_REF,SAMP_TYPE,SAMP_ID"


def imported(lab, *scheduled, project=None):
    """Each is a hole, a test's name, its due date and its status."""
    lines = ["GROUP,SAMP", f"HEADING,{KEYS}"]
    lines += [f"DATA,{hole},1.00,1,B," for hole in sorted({each[0] for each in scheduled})]
    lines += ["GROUP,LBSG", "HEADING,LBSG_REF,LBSG_DUE", "DATA,S1,2031-03-31"]
    lines += ["GROUP,LBST", f"HEADING,{KEYS},LBSG_REF,LBST_TEST,LBST_DUE,LBST_STAT"]
    lines += [f"DATA,{hole},1.00,1,B,,S1,{name},{due},{status}" for hole, name, due, status in scheduled]
    draft = start_import(lab.tech, "ags", "schedule.ags", "\n".join(lines).encode(), project or lab.project)
    return confirm_import(lab.tech, draft)


@pytest.mark.parametrize(
    ("name", "method"),
    [
        ("BS 1377 - Moisture Content", WATER),
        ("NMC", WATER),
        ("Dry density / moisture content relationship", "d698-12"),
        ("Compaction 4.5kg rammer", "d1557-12"),
        ("Compaction AASHTO T-99", "t99"),
        ("Particle Density", "d854-02"),
        ("Particle Size Distribution", ""),
        ("Moisture Condition Value", ""),
        ("CBR at optimum moisture content", ""),
        ("Sulphate Water Gravimetric", ""),
    ],
)
def test_guesses(name, method):
    assert guess_method(name) == method


def test_a_schedule_is_started_once_with_its_dates_and_its_mapping_is_remembered(lab):
    asked = [("A", "Moisture", "2031-03-04", ""), ("B", "Moisture", "", ""), ("B", "pH", "", "")]
    imported(lab, *asked, ("C", "Moisture", "", "Cancelled"))
    api = lab.api(lab.tech)
    address = f"/api/v1/projects/{lab.project.pk}/schedule/"
    names = api.get(address).json()["names"]
    assert [(each["name"], each["method"], each["scheduled"]) for each in names] == [
        ("Moisture", WATER, 2),
        ("pH", None, 1),
    ]
    assert api.post(address, {"mapping": {"Moisture": WATER}}, format="json").status_code == 400
    body = {"mapping": {"Moisture": WATER, "pH": None}, "assigned_to": lab.colleague.pk}
    assert len(api.post(address, body, format="json").json()["started"]) == 2
    assert api.post(address, body, format="json").json() == {"started": [], "left": 0}
    tests = LabTest.objects.order_by("pk").values_list("promised_on", "assigned_to", "sample__is_tested")
    assert list(tests) == [(date(2031, 3, 4), lab.colleague.pk, True), (date(2031, 3, 31), lab.colleague.pk, True)]
    other = register_project(lab.tech, client=lab.project.client, name="Bridge")
    imported(lab, ("A", " MOISTURE", "", ""), ("A", "ph", "", ""), project=other)
    assert all(line.is_remembered for line in read_schedule(other))
    assert [test.method for test in start_scheduled(lab.tech, other, {}).started] == [WATER]


def test_work_that_was_started_by_hand_or_cancelled_is_not_started_again(lab):
    imported(lab, *[(hole, "Moisture", "", "") for hole in "ABB"])
    first = lab.project.samples.get(location="A")
    start_test(lab.tech, split_sample(lab.tech, first, ["1"])[0], WATER)
    started = start_scheduled(lab.tech, lab.project, {"Moisture": WATER}).started
    assert [test.sample.location for test in started] == ["B", "B"]
    signoff.cancel(lab.tech, started[0], "Not needed")
    assert start_scheduled(lab.tech, lab.project, {}).started == []


def test_a_wrong_mapping_is_put_right_by_cancelling_its_test(lab):
    imported(lab, ("A", "Compaction", "", ""))
    (wrong,) = start_scheduled(lab.tech, lab.project, {"Compaction": "d698-12"}).started
    assert start_scheduled(lab.tech, lab.project, {"Compaction": "d1557-12"}).started == []
    signoff.cancel(lab.tech, wrong, "Wrong effort")
    assert [test.method for test in start_scheduled(lab.tech, lab.project, {}).started] == ["d1557-12"]
    for mapping in ({"Compaction": "d6938"}, {"Compation": "d698-12"}):
        with pytest.raises(Refused):
            start_scheduled(lab.tech, lab.project, mapping)


def test_an_imports_page_starts_what_its_file_names_even_on_samples_that_were_there(lab):
    imported(lab, ("A", "Moisture", "", ""), ("B", "Moisture", "", ""))
    again = imported(lab, ("B", "Moisture", "", ""))
    reply = lab.browser(lab.tech).post(f"/imports/{again.pk}/schedule/", {key_of("Moisture"): WATER})
    assert reply.status_code == 302
    assert LabTest.objects.get().sample.location == "B"
