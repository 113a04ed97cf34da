"""The tally of a lab in Auckland, where midnight in summer is 11:00 UTC on the day before."""

import csv
import io
from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from openpyxl import load_workbook

from core.lab.services import edit_lab
from core.models import Event, Lab
from core.records import clock
from core.records.refusals import Forbidden, Refused
from core.worksheets import signoff
from equipment.services import add_item
from samples.services import register_client, register_project, register_sample
from tests.lab import markup
from tests_app.field.services import start_field_day
from tests_app.models import LabTest
from tests_app.services import move_test, start_test
from tests_app.tally.periods import Period
from tests_app.tally.prices import set_prices

ZONE = ZoneInfo("Pacific/Auckland")
JANUARY = "from=2026-01-01&to=2026-01-31"
FEBRUARY = "from=2026-02-01&to=2026-02-28"
WATER = "d2216-19"
GAUGE = "d6938"
SHOT = {"location": "Sta. 1+00", "lift": "2", "wet_density": "123.0", "water_content": "16.8", "probe_depth": "6"}


def at(moment):
    return clock.pretend(datetime.fromisoformat(moment).replace(tzinfo=ZONE).astimezone(UTC))


class Work:
    """Signs water contents and days of field shots at given local times."""

    def __init__(self, lab):
        self.lab = lab
        edit_lab(lab.manager, Lab.get().version, time_zone=ZONE.key)
        with at("2026-01-02 09:00"):
            self.balance = add_item(lab.tech, kind="balance")
            lab.certify(self.balance, clock.today(), readability="0.01", capacity="2000")
            self.gauge = add_item(lab.tech, kind="nuclear-gauge")
            lab.certify(self.gauge, clock.today(), unit="kg/m³", largest_error="5")

    def draft(self, project=None, received="2026-01-20 23:30"):
        with at(received):
            sample = register_sample(self.lab.tech, project=project or self.lab.project, description="Clay")
            specimen = {"tare": "20.00", "tare_and_wet": "80.00", "tare_and_dry": "70.00"}
            setup = {"tested_on": received[:10], "largest_particle": "no10", "balance": self.balance.number}
            return start_test(self.lab.tech, sample, WATER, {**setup, "procedure": "B", "specimens": [specimen]})

    def sign(self, test, moment):
        with at(moment):
            return self.lab.sign_off(test, "As found")

    def water(self, moment, **sample):
        return self.sign(self.draft(**sample), moment)

    def shots(self, count, moment):
        setup = {"tested_on": moment[:10], "gauge": self.gauge.number, "density_count": "2600", "moisture_count": "650"}
        with at(moment):
            day = start_field_day(self.lab.tech, self.lab.project, GAUGE, {**setup, "tests": [SHOT] * count + [{}]})
        return self.sign(day, moment)

    def amend(self, test, moment, **changes):
        with at(moment):
            draft = self.lab.edit(signoff.amend(self.lab.tech, test, "A slip"), **changes)
        return self.sign(draft, moment)

    def withdraw(self, test):
        return signoff.withdraw(self.lab.supervisor, test, "The wrong soil")

    def other_project(self, name="Dam"):
        return register_project(self.lab.tech, client=register_client(self.lab.tech, name="Water board"), name=name)

    def tally(self, query="", project=None, person=None):
        scope = f"projects/{project.pk}/" if project else ""
        return self.lab.api(person or self.lab.manager).get(f"/api/v1/{scope}tally/?{query}").json()

    def counts(self, query="", project=None, part="methods"):
        return {line["method"]: line["count"] for line in self.tally(query, project)[part]}


@pytest.fixture
def work(lab):
    return Work(lab)


def rows_of(response):
    return list(csv.DictReader(io.StringIO(response.getvalue().decode("utf-8-sig"))))


def test_a_month_ends_at_the_labs_midnight_and_a_test_counts_once(lab, work):
    amended = work.water("2026-01-31 23:59:59.999999")
    work.water("2026-02-01 00:00:00")
    work.water("2026-02-28 23:59:59")
    amended = work.amend(work.amend(amended, "2026-02-10 10:00"), "2026-03-10 10:00")
    signoff.amend(lab.tech, amended, "Still a draft")
    work.draft()
    signoff.submit(lab.tech, work.draft(), "As found")
    signoff.cancel(lab.tech, work.draft(), "Not wanted")
    assert work.counts(JANUARY) == {WATER: 1}
    assert work.counts(FEBRUARY, lab.project) == {WATER: 2}
    assert work.counts("from=2026-02-01&to=2026-02-01") == {WATER: 1}
    assert work.counts("from=2026-03-01") == {}
    assert work.counts("to=2026-01-30") == {}
    assert work.counts() == work.counts("from=0001-01-01&to=9999-12-31") == {WATER: 3}
    assert work.counts(project=work.other_project()) == {}


def test_shots_count_singly_and_an_amendment_counts_only_its_difference(lab, work):
    day = work.shots(3, "2026-01-30 15:00")
    day = work.amend(day, "2026-02-02 09:00", weather="Dry")
    assert work.counts(FEBRUARY) == {}
    day = work.amend(day, "2026-02-03 09:00", tests=[SHOT] * 5)
    day = work.amend(day, "2026-03-03 09:00", tests=[SHOT] * 4)
    periods = (JANUARY, FEBRUARY, "from=2026-03-01", "")
    assert [work.counts(period)[GAUGE] for period in periods] == [3, 2, -1, 4]
    listed = lab.api(lab.viewer).get("/api/v1/tally/tests/?page_size=2").json()
    listed = listed["results"] + lab.api(lab.viewer).get(listed["next"]).json()["results"]
    assert [(entry["revision"], entry["count"]) for entry in listed] == [(1, 3), (3, 2), (4, -1)]
    work.withdraw(day)
    assert (work.counts(), work.counts(part="withdrawn")) == ({}, {GAUGE: 4})


def test_a_withdrawn_test_stands_apart_until_it_is_reissued(lab, work):
    set_prices(lab.manager, None, 0, {WATER: "10"})
    work.water("2026-01-21 10:00")
    test = work.withdraw(work.amend(work.water("2026-01-22 10:00"), "2026-02-02 10:00"))
    reissue = signoff.amend(lab.tech, test, "The right soil after all")
    january = work.tally(JANUARY)
    assert (january["count"], january["amount"]) == (1, "10.00")
    assert [(line["count"], line["amount"]) for line in january["withdrawn"]] == [(1, None)]
    page = lab.browser(lab.viewer).get(f"/tally/tests/?{JANUARY}&withdrawn=true")
    assert list(page.context["page"]) == [test]
    work.sign(reissue, "2026-02-20 10:00")
    assert (work.counts(JANUARY), work.counts(FEBRUARY), work.counts(part="withdrawn")) == ({WATER: 2}, {}, {})


def test_a_test_that_an_amendment_moved_counts_for_its_new_project(lab, work):
    dam = work.other_project()
    amendment = signoff.amend(lab.tech, work.water("2026-01-21 10:00"), "The wrong sample")
    work.sign(move_test(lab.tech, amendment, work.draft(dam).sample, "The wrong sample"), "2026-02-02 10:00")
    assert (work.counts(JANUARY, dam), work.counts(project=lab.project), work.counts()) == ({WATER: 1}, {}, {WATER: 1})


@pytest.mark.parametrize(
    ("query", "field"),
    [("from=2026-02-30", "from"), ("to=03/04/2026", "to"), ("from=2026-02-02&to=2026-02-01", "to"), ("to=%00", "to")],
)
def test_a_bad_period_is_refused(lab, query, field):
    for route in ("tally/", "tally/tests/"):
        reply = lab.api(lab.viewer).get(f"/api/v1/{route}?{query}")
        assert (reply.status_code, list(reply.json()["fields"])) == (400, [field])
        assert lab.browser(lab.viewer).get(f"/{route}?{query}").status_code == 400


def test_a_period_is_named_as_people_say_it():
    assert str(Period(date(2028, 2, 1), date(2028, 2, 29))) == "February 2028"
    assert str(Period(date(2028, 2, 1), date(2028, 2, 28))) == "1 Feb 2028 to 28 Feb 2028"


def test_amounts_are_exact_and_say_when_they_are_incomplete(lab, work):
    dam = work.other_project("=Dam")
    for project in (lab.project, lab.project, lab.project, dam):
        work.water("2026-01-21 10:00", project=project)
    work.shots(2, "2026-01-22 10:00")
    assert work.tally()["amount"] is None
    set_prices(lab.manager, None, 0, {WATER: "14.10"}, "NZD")
    set_prices(lab.manager, dam, 0, {WATER: "0"})
    tally = work.tally(JANUARY)
    assert [line["amount"] for line in tally["lines"]] == ["42.30", None, "0.00"]
    assert (tally["amount"], tally["currency"], tally["is_complete"]) == ("42.30", "NZD", False)
    assert "The total is incomplete" in lab.browser(lab.manager).get(f"/tally/?{JANUARY}").text

    set_prices(lab.manager, None, 1, {GAUGE: "22.55"})
    assert (work.tally()["amount"], work.tally()["is_complete"]) == ("87.40", True)
    api = lab.api(lab.manager)
    sheet = load_workbook(io.BytesIO(api.get(f"/api/v1/tally/?{JANUARY}&export=xlsx").getvalue())).active
    rows = list(sheet.values)
    assert rows[2][6:] == ("Nuclear gauge", "ASTM D6938", 2, 22.55, 45.1, "NZD")
    assert [day.date() for day in rows[2][4:6]] == [date(2026, 1, 1), date(2026, 1, 31)]
    assert (len(rows), sheet["C4"].value, sheet["C4"].data_type) == (4, "=Dam", "s")
    tests = rows_of(api.get(f"/api/v1/tally/tests/?project={lab.project.pk}&export=csv"))
    assert [row["Amount"] for row in tests] == ["14.10", "14.10", "14.10", "45.10"]
    assert tests[0]["Signed"] == "2026-01-21 10:00:00"


def test_only_a_manager_sees_prices(lab, work):
    work.water("2026-01-21 10:00")
    set_prices(lab.manager, None, 0, {WATER: "731.19"})
    addresses = (
        "tally/?from=",
        f"projects/{lab.project.pk}/tally/?from=",
        "tally/?export=csv",
        "tally/tests/?export=csv",
    )
    for address in (*(f"{base}/{each}" for base in ("", "/api/v1") for each in addresses), "/api/v1/events/"):
        assert b"731.19" in lab.browser(lab.manager).get(address).getvalue(), address
        assert b"731.19" not in lab.browser(lab.supervisor).get(address).getvalue(), address
    with pytest.raises(Forbidden):
        set_prices(lab.supervisor, None, 1, {WATER: "1"})


def test_prices_are_changed_against_their_version_and_kept_in_the_history(lab):
    api = lab.api(lab.manager)

    def patch(version, address="/api/v1/prices/", **body):
        return api.patch(address, body, headers={"If-Match": version})

    assert api.get("/api/v1/prices/")["ETag"] == '"0"'
    assert patch("0", currency="USD", prices={WATER: 14.1, GAUGE: "20"}).json()["prices"][WATER] == "14.10"
    assert patch("0", prices={WATER: "1"}).status_code == 412
    assert patch("1", prices={GAUGE: None}).json()["prices"] == {WATER: "14.10"}
    changes = Event.objects.latest("id").changes
    assert changes == [{"field": GAUGE, "label": "Nuclear gauge, ASTM D6938", "before": "20.00", "after": None}]
    for bad in ({WATER: "-1"}, {WATER: "1.005"}, {WATER: "NaN"}, {WATER: "1e30"}, {"mold-calibration": "1"}):
        assert list(patch("2", prices=bad).json()["fields"]) == [f"prices.{next(iter(bad))}"]
    assert patch("0", f"/api/v1/projects/{lab.project.pk}/prices/", currency="EUR").status_code == 400
    with pytest.raises(Refused, match="with no comma"):
        set_prices(lab.manager, None, 2, {WATER: "14,10"})
    assert api.get("/api/v1/prices/").json()["version"] == 2


def test_the_price_page_keeps_what_was_typed_after_a_clash(lab):
    browser = lab.browser(lab.manager)
    set_prices(lab.manager, None, 0, {WATER: "12"})
    clash = browser.post("/prices/", {"version": 0, WATER: "15"})
    assert "Someone changed the prices" in clash.text
    assert browser.post("/prices/", clash.context["form"].data.dict()).url == "/tally/"
    assert "<del>12.00</del> → <ins>15.00</ins>" in markup(browser.get("/prices/"))


def test_the_tab_opens_on_last_month_and_takes_no_more_queries_for_more_work(lab, work):
    browser = lab.browser(lab.manager)
    tab = f"/projects/{lab.project.pk}/tally/"

    def add_work_and_count():
        work.water("2026-01-21 10:00")
        work.water("2026-02-01 00:10", project=work.other_project())
        work.shots(1, "2026-01-22 10:00")
        with at("2026-02-01 00:30"), CaptureQueriesContext(connection) as queries:
            for address in (tab, "/tally/", "/tally/tests/", "/tally/tests/?export=csv", "/tally/months/"):
                assert browser.get(address).status_code == 200
        return len(queries)

    assert add_work_and_count() == add_work_and_count()
    with at("2026-02-01 00:30"):
        page = browser.get(tab)
    shown = [(str(tally.period), tally.count) for tally in page.context["tallies"]]
    assert shown == [("January 2026", 4), ("February 2026", 0)]
    assert "This is not an invoice" in page.text


def test_turnaround_and_workload_by_month(lab, work):
    # Received on 20 January, these take 1, 2, 7 and 11 calendar days. The median is 4.5.
    signed = ("2026-01-21 00:10", "2026-01-22 23:50", "2026-01-27 00:10", "2026-01-31 23:59")
    tests = [work.water(moment) for moment in signed]
    for test, day in zip(tests[:3], (25, 22, 26), strict=True):
        LabTest.objects.filter(pk=test.pk).update(promised_on=date(2026, 1, day))
    work.amend(tests[0], "2026-02-10 10:00")
    work.water("2026-02-01 00:20", received="2026-02-01 00:05")
    work.shots(3, "2026-02-05 10:00")
    with at("2026-03-01 00:30"):
        months = lab.api(lab.manager).get("/api/v1/tally/months/").json()
        charts = lab.browser(lab.manager).get("/tally/months/").context["charts"]
    assert (len(months), months[0]["month"]) == (12, "2025-04-01")
    names = ("samples_received", "lab_tests", "field_shots", "median_days", "promised", "on_time", "on_time_percent")
    assert [tuple(month[name] for name in names) for month in months[-3:]] == [
        (4, 4, 0, 4.5, 3, 2, 67),
        (1, 1, 3, 0, 0, 0, None),
        (0, 0, 0, None, 0, 0, None),
    ]
    (bars,) = charts["turnaround"]["series"]
    assert (bars["x"], bars["y"]) == ([9, 10], [4.5, 0])
