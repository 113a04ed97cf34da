"""Stored Proctors whose points have second tins, or were made in another mold."""

import pytest

from core.worksheets.services import save_readings
from equipment.models import Use
from equipment.services import add_item
from reports.services import stored_pdf
from standards.registry import METHODS
from tests.conformance.round_trip import round_trip
from tests.lab import days_ago, pdf_pages
from tests.worksheets import EXAMPLES, readings_of
from tests_app.impact.forecast import cases_with_forecasts
from tests_app.impact.models import ImpactReview


@pytest.fixture
def other(lab):
    """M-02, of 943.6 cm³ like the first."""
    assert lab.mold
    mold = add_item(lab.tech, kind="mold")
    lab.calibrate_mold(mold, days_ago(30))
    return mold


def points(*indexes, **readings):
    rows = readings_of("d698-lean-clay")["points"]
    for index in indexes:
        total = int(rows[index]["mold_and_specimen"]) - 100
        rows[index] |= {"mold": "M-02", "mold_mass": "4118", "mold_and_specimen": str(total), **readings}
    return rows


def errors(test):
    return [(each.code, each.field) for each in test.as_stored().answer.errors]


@pytest.mark.parametrize("name", ["d698-two-tins-two-molds", "d698-oversize-weighed"])
def test_the_example_goes_from_its_page_to_every_export(lab, name):
    assert round_trip(lab, METHODS["d698-00a"], EXAMPLES[name]).method == "d698-00a"


def test_each_mold_counts_its_own_points_and_is_on_the_report(lab, other):
    test = lab.approved(points=points(2, 3))
    counts = dict(Use.objects.filter(worksheet=test).values_list("item__number", "specimens"))
    assert (counts["M-01"], counts["M-02"], counts["R-01"]) == (3, 2, 5)
    (page,) = pdf_pages(stored_pdf(lab.issued(test)))
    assert f"M-02 ({other.calibrations.get().label})" in page
    assert "109.6" in page


def test_two_tins_for_every_point_fit_on_one_page(lab):
    rows = readings_of("d698-two-tins-two-molds")["points"]
    rows[3] |= {"mold_and_specimen": "6151", "mold_mass": "", "mold_volume": ""}
    (page,) = pdf_pages(stored_pdf(lab.issued(lab.approved(points=rows))))
    assert "Water content, second tin % 12.3 14.6 16.4 18.8 20.4" in page


def test_another_mold_never_takes_the_first_ones_mass(lab, other):
    assert errors(lab.draft(points=points(2, mold_mass=""))) == [("missing-reading", "points.2.mold_mass")]


def test_a_mass_with_no_mold_asks_for_the_mold(lab):
    assert errors(lab.draft(points=points(2, mold=""))) == [("missing-reading", "points.2.mold")]


def test_an_unfit_mold_stops_the_test_until_its_point_is_left_out(lab):
    assert lab.mold
    add_item(lab.tech, kind="mold")
    assert ("equipment-unfit", "points.4.mold") in errors(lab.draft(points=points(4)))
    assert errors(lab.draft(points=points(4, excluded=True, exclusion_reason="Its mold was not calibrated"))) == []


def test_the_tin_balance_must_carry_the_second_tin(lab):
    heavy = {"second_tare": "5800.0", "second_tare_and_wet": "6362.0", "second_tare_and_dry": "6300.0"}
    rows = points()
    rows[0] |= heavy
    assert errors(lab.draft(points=rows)) == [("equipment-unfit", "tin_balance")]


def test_a_review_of_the_other_mold_forecasts_the_test(lab, other):
    test = lab.approved(points=points(1, 2, 3), tested_on=str(days_ago(5)))
    deformed = lab.calibrate_mold(other, days_ago(1), "mold-deformed")
    (case,) = cases_with_forecasts(ImpactReview.objects.get())
    assert case.test == test
    assert len(case.forecast["unfit_because"]) == 1
    volume = float(deformed.reported["volume"]["value"])
    # The three points around the peak were made in it, so the peak follows its volume.
    assert float(case.forecast["shifts"][0]["would_be"]["value"]) == pytest.approx(109.56 * 943.6 / volume, abs=0.1)


def test_another_molds_last_mass_and_its_volume_are_shown_in_the_sheets_units(lab, other):
    lab.approved(points=points(2))
    rows = points(2, mold_mass="")
    for row in rows:
        row["mold_and_specimen"] += " g"
    draft = lab.draft(points=rows, mold_mass="4218 g")
    draft = save_readings(lab.tech, draft, draft.version, None, {"mass": "lb", "volume": "ft3"})
    text = " ".join(lab.report_text(lab.sign_off(draft)).split())
    # 4118 g / 453.59237, and 943.6 cm³ / 28,316.85
    assert "mass lb 9.07864" in text
    assert "volume ft³ 0.03332" in text
    assert "109.6" in text


def test_each_point_in_another_mold_has_its_mass_compared_or_its_source_named(lab, other):
    weighed = lab.approved(points=points(2))
    rows = points(1, 2, 3)
    rows[1]["mold_mass"] = "4181"
    rows[2]["mold_mass"] = ""
    answer = lab.draft(points=rows).as_stored().answer
    doubts = [each.field for each in answer.suspects if f"M-02 weighed 4118 g in {weighed}" in each.statement]
    assert doubts == ["points.1.mold_mass"]
    assert [each.text for each in answer.remarks if each.label == "Mass of M-02"] == [f"As weighed for {weighed}"]
