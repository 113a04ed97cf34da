import pytest

from core.models import Worksheet
from core.records.refusals import Refused
from core.worksheets import signoff, source_kinds
from core.worksheets.source_kinds import Prompt, SourceKind, links_filled_in
from core.worksheets.sources import Source
from equipment.services import start_calibration
from labsite import subscriptions
from standards.answer import Finding
from standards.declaration import Text
from standards.shape import beside
from tests.worksheets import readings_of
from tests_app.models import LabTest

TARES = {"A1": "31.5", "DENTED": "30.0", "HOT": "29.0"}


class Tins(SourceKind[LabTest]):
    """A kind that only this file knows of: a point's tin brings its tare."""

    model = LabTest

    def __init__(self):
        self.stored = []

    def applies_to(self, record):
        return record.method == "d698-00a"

    def find(self, record):
        links = links_filled_in(record.declaration, record.readings, Text)
        return [self.source(path, number) for path, link, number in links if link.name == "tin"]

    def source(self, path, number):
        source = Source(field=path, role="Tin", number=number)
        if number not in TARES:
            source.state = "bad"
            source.summary = f"There is no tin {number}"
            return source
        source.supplied = {beside(path, "tare"): TARES[number]}
        if number == "DENTED":
            source.state = "warning"
            source.summary = "The tin is dented"
        return source

    def judge(self, record, evaluation, sheet):
        for source in evaluation.sources:
            if source.number == "HOT":
                finding = Finding(code="tin-in-oven", level="error", field=source.field, message="It is in the oven.")
                evaluation.answer.findings.append(finding)

    def offer(self, record, evaluation):
        return {"tin": [(number, f"{number} · {tare} g") for number, tare in TARES.items()]}

    def prompt_for(self, reading, chosen):
        if reading.name != "tin":
            return None
        return Prompt(["tare"], "choose a tin")

    def after_store(self, stored):
        self.stored += [each.record.pk for each in stored]


@pytest.fixture
def tins(monkeypatch):
    monkeypatch.setattr(source_kinds, "_kinds", list(source_kinds._kinds))
    kind = Tins()
    source_kinds.register(kind)
    return kind


def draft_with_tin(lab, number):
    points = readings_of("d698-lean-clay")["points"]
    points[0] |= {"tin": number, "tare": ""}
    return lab.draft(points=points)


def said_of_tin(test):
    return [(each.code, each.message) for each in test.as_stored().answer.findings if each.field == "points.0.tin"]


def test_a_new_kind_is_found_and_supplies_the_sheet(lab, tins):
    test = draft_with_tin(lab, "A1")
    assert [source["number"] for source in test.sources] == ["M-01", "R-01", "B-01", "B-02", "A1"]
    assert test.evaluation.sheet.numbers_at("points.tare")[0] == 31.5
    assert said_of_tin(test) == []


def test_a_new_kind_is_judged_and_can_stop_submission(lab, tins):
    with pytest.raises(Refused, match="in the oven"):
        signoff.submit(lab.tech, draft_with_tin(lab, "HOT"))


@pytest.mark.parametrize(
    ("number", "code", "message"),
    [
        ("Z9", "unknown-source", "There is no tin Z9. Choose another, or type the value."),
        ("DENTED", "source-in-doubt", "The tin is dented, so its values may change."),
        ("", "missing-reading", "Point 1, tin number: choose a tin."),
    ],
)
def test_a_new_kind_has_the_findings_that_all_kinds_share(lab, tins, number, code, message):
    assert (code, message) in said_of_tin(draft_with_tin(lab, number))


def test_a_new_kind_is_offered(lab, tins):
    test = lab.draft()
    offers = lab.api(lab.tech).get(f"/api/v1/tests/{test.pk}/offers/").json()["offers"]
    assert offers["tin"]["A1"] == "A1 · 31.5 g"
    assert "M-01" in offers["mold"]


def test_a_kind_hears_only_of_the_drafts_that_it_applies_to(lab, tins):
    test = lab.draft()
    start_calibration(lab.tech, lab.mold, "mold-calibration")
    lab.study()
    assert tins.stored == [test.pk]


def test_connecting_twice_does_not_double_the_sources(lab):
    subscriptions.connect()
    assert len(lab.draft().sources) == 4


def test_a_calibration_names_its_own_item_first(lab):
    calibration = start_calibration(lab.tech, lab.mold, "mold-calibration", {"balance": "B-01"})
    assert [source["number"] for source in calibration.sources] == ["M-01", "B-01"]


def test_a_worksheet_that_no_kind_serves_is_not_passed_unjudged():
    with pytest.raises(NotImplementedError, match="No kind of source"):
        Worksheet(method="d698-00a").find_sources()
