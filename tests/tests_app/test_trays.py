"""Trays of water contents, through the API and the routes that their page calls."""

from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from core.models import Event
from core.records import clock
from core.records.refusals import Refused
from core.worksheets import signoff
from core.worksheets.evaluation import evaluate
from equipment.containers.services import register_list
from equipment.services import add_item
from tests.lab import days_ago
from tests_app.intake.services import register_samples
from tests_app.models import LabTest
from tests_app.services import start_test
from tests_app.trays import lines, services
from tests_app.trays.candidates import ordered_samples, other_samples
from tests_app.trays.listing import under_way

# 100 × (80.00 − 70.00) / (70.00 − 20.00) = 20.0 %
WEIGHED = {"tare": "20.00", "tare_and_wet": "80.00", "tare_and_dry": "70.00"}


def add_balance(lab, readability="0.01"):
    balance = add_item(lab.tech, kind="balance")
    lab.certify(balance, readability=readability, capacity="2000")
    return balance.number


class Bench:
    def __init__(self, lab):
        self.lab = lab
        self.api = lab.api(lab.tech)
        self.balance = add_balance(lab)

    def start(self, count=2):
        samples = [self.lab.sample().pk for _ in range(count)]
        tray = self.api.post("/api/v1/trays/", {"setup": {"largest_particle": "no10"}, "samples": samples}).json()
        self.address = f"/api/v1/trays/{tray['id']}/"
        self.page = f"/trays/{tray['id']}/"
        self.tests = [line["test"] for line in tray["lines"]]
        return tray

    def post(self, action, **body):
        return self.api.post(f"{self.address}{action}/", body)

    def enter(self, place, seen=None, **values):
        return self.post("enter", test=self.tests[place], values=values, seen=seen or {})

    def set_up(self, **setup):
        return self.api.patch(self.address, {"setup": setup}, headers={"If-Match": self.api.get(self.address)["ETag"]})

    def test(self, place):
        return LabTest.objects.get(pk=self.tests[place])

    def statuses(self):
        return [line["status"] for line in self.api.get(self.address).json()["lines"]]


@pytest.fixture
def bench(lab):
    return Bench(lab)


def test_lines_are_ordinary_tests_from_wet_mass_to_signature(lab, bench):
    register_list(lab.tech, "A1 20.00")
    assert bench.start()["setup"] == {"procedure": "B", "largest_particle": "no10", "balance": bench.balance}
    assert not bench.enter(0, tin="a1", tare_and_wet="80.00").json()["is_ready"]
    assert bench.test(0).performed_on == clock.today()
    line = bench.enter(0, tare_and_dry="70.00").json()
    assert (line["results"]["water_content"]["value"], line["is_ready"]) == ("20.0", True)

    line = bench.enter(1, tin="X", tare_and_wet="80.00", tare_and_dry="70.00").json()
    assert [finding["field"] for finding in line["findings"]] == ["specimens.0.tare"]
    assert bench.enter(1, tare="30.00").json()["results"]["water_content"]["value"] == "25.0"
    assert under_way().trays[0].drafts == 2

    assert bench.post("submit").status_code == 200
    signed = signoff.sign(lab.supervisor, bench.test(0), bench.test(0).version)
    assert "tray" not in str(signed.signed_content()).lower()
    assert under_way().trays == bench.api.get("/api/v1/trays/?open=true").json()["results"] == []
    assert bench.enter(0, tare="21").status_code == 409


def test_a_new_tray_takes_the_last_choices_or_the_only_suitable_balance(lab, bench):
    add_balance(lab, "1")
    assert services.start_tray(lab.tech).setup == {"procedure": "B", "balance": bench.balance}
    other = add_balance(lab)
    assert services.start_tray(lab.tech).setup == {"procedure": "B"}
    chosen = {"procedure": "A", "largest_particle": "no4", "balance": other}
    services.start_tray(lab.tech, chosen | {"drying_temperature": "60", "tested_on": str(days_ago(1))}, [lab.sample()])
    assert services.empty_tray(lab.colleague) == services.empty_tray(lab.colleague)
    assert services.start_tray(lab.tech).setup == chosen


def test_an_ordered_draft_is_used_and_a_begun_one_is_left_alone(lab, bench):
    (ordered,) = register_samples(lab.tech, {0: {"project": lab.project, "description": "Silt"}}, ["d2216-19"])
    begun, untested = lab.sample(), lab.sample()
    own_sheet = start_test(lab.tech, begun, "d2216-19", {"procedure": "A", "specimens": [{"tare": "20"}]})
    assert (ordered_samples(), other_samples()) == ([ordered], [untested])
    assert (ordered_samples("clay"), other_samples("clay")) == ([], [untested])

    bench.start(0)
    for _ in range(2):
        bench.post("add", samples=[ordered.pk], labels=[f"https://lab.example/scan/{untested.number.lower()}/"])
    assert ordered.tests.get().readings["balance"] == bench.balance
    assert untested.tests.count() == 1
    assert ordered_samples() == other_samples() == []
    assert bench.post("add", labels=[own_sheet.number]).json()["lines"][2]["values"]["tare"] == "20"
    assert begun.tests.get().readings["procedure"] == "A"

    with pytest.raises(Refused, match="Take it off that tray first"):
        services.start_tray(lab.tech, samples=[ordered])
    assert "No sample has the number" in bench.post("add", labels=["S-00-1"]).json()["detail"]
    assert "not a water content" in bench.post("add", labels=[lab.draft().number]).json()["detail"]


def test_a_line_that_is_taken_off_keeps_its_readings(bench):
    bench.start()
    bench.enter(0, **WEIGHED)
    for test in bench.tests:
        bench.post("take-off", test=test)
    assert bench.statuses() == []
    assert (bench.test(0).status, bench.test(0).readings["specimens"]) == ("draft", [WEIGHED])
    assert bench.test(1).status == "cancelled"
    assert other_samples() == [bench.test(1).sample]
    assert bench.enter(0, tin="A").status_code == 409


def test_the_setup_reaches_each_draft_that_has_no_value_of_its_own(bench):
    bench.start(3)
    bench.enter(1, {"largest_particle": "no10"}, largest_particle="19mm")
    bench.enter(2, **WEIGHED)
    bench.post("submit", lines=[{"test": bench.tests[2]}])
    bench.set_up(largest_particle="no4", tested_on=str(days_ago(2)))
    assert [bench.test(place).readings["largest_particle"] for place in range(3)] == ["no4", "19mm", "no10"]
    bench.enter(0, **WEIGHED)
    assert [bench.test(place).performed_on for place in range(3)] == [days_ago(2), days_ago(2), clock.today()]
    assert bench.set_up(mold="M-01").status_code == 400


def test_different_boxes_merge_and_one_box_clashes(lab, bench):
    bench.start()
    lab.edit(bench.test(0), by=lab.colleague, remarks="Roots", specimens=[{"tare_and_wet": "80.10"}, {"tin": "B"}])
    assert bench.enter(0, tare="20.00").status_code == 200
    clash = bench.enter(0, tin="A", tare_and_wet="80.00")
    assert clash.status_code == 412
    assert "80.10" in clash.json()["fields"]["tare_and_wet"][0]
    assert bench.test(0).readings["specimens"] == [{"tare": "20.00", "tare_and_wet": "80.10"}, {"tin": "B"}]
    for _ in range(2):
        assert bench.enter(0, {"tare_and_wet": "80.10"}, tare_and_wet="80.00").status_code == 200
    assert bench.test(0).readings["remarks"] == "Roots"


def test_all_are_submitted_or_none_with_one_reason_for_those_that_deviate(bench):
    bench.start(3)
    bench.enter(0, **WEIGHED)
    bench.enter(1, tare="20.00", tare_and_wet="32.00", tare_and_dry="30.00")
    assert "is not ready" in bench.post("submit", reason="All there was").json()["detail"]
    two = [{"test": test} for test in bench.tests[:2]]
    assert list(bench.post("submit", lines=two).json()["fields"]) == ["reason"]
    assert bench.post("submit", lines=[{"test": bench.tests[0], "version": 1}]).status_code == 412
    assert bench.statuses() == ["draft"] * 3
    assert not Event.objects.filter(subject_type="test", action="submitted").exists()

    bench.post("submit", lines=two, reason="All there was")
    assert bench.statuses() == ["submitted", "submitted", "draft"]
    assert [bench.test(place).deviation_reason for place in (0, 1)] == ["", "All there was"]


def test_the_page_submits_a_suspect_reading_only_once_it_is_confirmed(lab, bench):
    register_list(lab.tech, "A1 25.00")
    bench.start()
    bench.enter(0, **WEIGHED)
    (suspect,) = bench.enter(1, tin="A1", **WEIGHED).json()["suspects"]
    body = {"versions": {test: bench.test(place).version for place, test in enumerate(bench.tests)}}

    def submit(**more):
        return lab.browser(lab.tech).post(f"{bench.page}submit/", body | more, "application/json").json()

    assert "tick it" in submit()["refusal"]
    assert "has changed" in submit(confirmed=["0" * 16])["refusal"]
    assert bench.statuses() == ["draft"] * 2
    assert "refusal" not in submit(confirmed=[suspect["key"]])
    assert bench.test(1).suspects[0]["confirmation"]["by"] == lab.tech.pk


def test_readiness_from_the_stored_answer_agrees_with_the_sheet(lab, bench):
    bench.start(1)
    bench.enter(0, **WEIGHED)
    complete = bench.test(0).readings
    for blank in ("", *complete):
        test = lab.edit(bench.test(0), **{**complete, **({blank: None} if blank else {})})
        assert lines.is_ready(test, test.as_stored().answer) == (not evaluate(test).obstacles), blank


def test_a_long_tray_costs_no_more_queries_than_a_short_one(lab, bench):
    browser = lab.browser(lab.tech)

    def costs(count):
        bench.start(count)
        for place in range(1, count):
            bench.enter(place, tin=f"T{place}", tare="20", tare_and_wet=str(Decimal(80) + place))
        before = dict(LabTest.objects.values_list("pk", "version"))
        typed = {"test": bench.tests[0], "values": WEIGHED}
        calls = [
            lambda: browser.post(f"{bench.page}line/", typed, "application/json"),
            *(lambda at=at: browser.get(at) for at in (bench.page, bench.address, "/oven/", "/api/v1/oven/")),
        ]
        counts = []
        for call in calls:
            with CaptureQueriesContext(connection) as queries:
                assert call().status_code == 200
            counts.append(len(queries))
        assert [test.pk for test in LabTest.objects.all() if test.version != before[test.pk]] == bench.tests[:1]
        return counts

    assert costs(2) == costs(12)


@pytest.mark.parametrize("body", [[], {"test": "x"}, {"test": 10**30, "values": {}}, {"values": {"remarks": "a"}}])
def test_what_the_page_never_sends_is_refused(lab, bench, body):
    bench.start(1)
    body = body and {"test": bench.tests[0]} | body
    assert lab.browser(lab.tech).post(f"{bench.page}line/", body, "application/json").status_code == 400


def test_a_line_takes_its_samples_promise_and_shows_on_the_board_as_in_the_oven(lab, bench):
    sample = lab.sample(promised_on=days_ago(1), assigned_to=lab.colleague)
    tray = bench.api.post("/api/v1/trays/", {"setup": {"largest_particle": "no10"}, "samples": [sample.pk]}).json()
    wet = {"test": tray["lines"][0]["test"], "values": {"tare": "20.00", "tare_and_wet": "80.00"}, "seen": {}}
    bench.api.post(f"/api/v1/trays/{tray['id']}/enter/", wet)
    (group,) = bench.api.get("/api/v1/board/").json()["groups"]
    assert (group["id"], group["late"], group["oven"], group["bench"]) == (lab.colleague.pk, 1, 1, 0)
