import pytest
from django.urls import reverse

from core.lab.services import edit_lab
from core.models import Lab
from core.records.refusals import Refused, WrongState
from core.worksheets import signoff
from core.worksheets.evaluation import evaluate
from equipment.services import add_item, start_calibration
from samples.services import edit_details
from tests.lab import PASSWORD, days_ago
from tests.reports.test_ags import exported
from tests.worksheets import stored_proctor
from tests_app.field.failures import open_failures
from tests_app.field.services import add_specification, edit_specification, start_field_day
from tests_app.impact.services import close_as_unaffected
from tests_app.services import start_test

# Against 109.6 lbf/ft³ at 16.8 %: 123.0 / 1.168 is 96.1 % of it, and 119.0 / 1.168 is 93.0 %.
DENSE, LOOSE = {"wet_density": "123.0"}, {"wet_density": "119.0"}


@pytest.fixture
def curve(lab):
    lab.certify(add_item(lab.tech, kind="nuclear-gauge"), unit="kg/m³", largest_error="5")
    add_specification(lab.supervisor, project=lab.project, name="Fill", least_compaction="95", driest="-2", wettest="2")
    return lab.approved()


def day(lab, curve, *tests, ago=0, **changes):
    common = {
        "location": "Sta. 1+00",
        "lift": "2",
        "curve": curve.label,
        "specification": "Fill",
        "water_content": "16.8",
        "probe_depth": "6",
    }
    readings = {"tested_on": str(days_ago(ago)), "gauge": "NG-01", "density_count": "2600", "moisture_count": "650"}
    return start_field_day(
        lab.tech, lab.project, "d6938", {**readings, "tests": [common | row for row in tests], **changes}
    )


def shown(test, name):
    return [row[name]["value"] for row in test.answer["tables"]["tests"]]


def errors(test):
    return [finding.code for finding in test.as_stored().answer.errors]


def still_open(lab):
    return [point.label for point, _ in open_failures(lab.project.pk)]


def test_a_day_is_judged_plotted_reported_and_exported(lab, curve, tmp_path):
    test = lab.sign_off(day(lab, curve, DENSE | {"curve_maximum": "90", "least_compaction": "99"}, LOOSE))
    assert (shown(test, "compaction"), shown(test, "verdict")) == (["96", "93"], ["Pass", "Fail: loose"])
    drawn = [(each["style"], each["y"]) for each in test.answer["chart"]["series"][-2:]]
    assert drawn == [("field", [105.3]), ("failed", [101.9])]
    text = lab.report_text(test)
    wanted = ("Daily field density report", "At least 95 % compaction, to the nearest 1 %", "as it is reported", "2600")
    assert [item for item in wanted if item not in text] == []
    rows = exported(lab, lab.project, tmp_path)["IDEN"]
    # 123.0 lb/ft³ is 1.970 Mg/m³.
    assert [(row["IDEN_TYPE"], row["IDEN_IDEN"], row["IDEN_MC"]) for row in rows][:1] == [("NUCLEAR", "1.97", "16.8")]


def test_a_failure_stays_open_until_a_retest_that_passes_is_signed(lab, curve):
    first = lab.sign_off(day(lab, curve, DENSE, LOOSE, ago=2))
    second = day(lab, curve, LOOSE | {"retest_of": f"{first.number}/2"}, ago=1)
    assert still_open(lab) == [f"{first.number}/2", f"{second.number}/1"]
    lab.sign_off(second)
    signoff.amend(lab.tech, second, "Being looked at")
    assert still_open(lab) == [f"{second.number}/1"]
    third = lab.sign_off(day(lab, curve, DENSE | {"retest_of": f"{second.number}/1"}))
    assert lab.api(lab.viewer).get(f"/api/v1/projects/{lab.project.pk}/failures/").json() == []
    signoff.withdraw(lab.supervisor, third, "The wrong place")
    assert f"{second.number}/1" in lab.browser(lab.viewer).get(lab.project.get_absolute_url()).text


def test_a_retest_names_an_earlier_failure(lab, curve):
    first = day(lab, curve, DENSE, LOOSE, ago=1)
    assert errors(day(lab, curve, DENSE | {"retest_of": f"{first.number}/1"})) == ["unknown-failure"]
    assert errors(day(lab, curve, DENSE | {"retest_of": f"{first.number}/2"}, ago=2)) == ["unknown-failure"]
    dense, loose = first.readings["tests"]
    assert errors(lab.edit(first, tests=[dense, loose | {"retest_of": f"{first.number}/2"}])) == ["unknown-failure"]


def test_amending_a_proctor_flags_the_field_tests_that_used_it(lab, curve):
    test = lab.sign_off(day(lab, curve, DENSE))
    lab.sign_off(lab.edit(signoff.amend(lab.tech, curve, "Misread"), mold_mass="4200"))
    reply = lab.api(lab.viewer).get(f"/api/v1/tests/{test.pk}/").json()
    assert (reply["outdated_sources"], reply["tables"]["tests"][0]["maximum"]["value"]) == ([curve.pk], "109.6")
    assert test.number in lab.browser(lab.viewer).get(curve.get_absolute_url()).text


def test_a_changed_specification_moves_drafts_and_stops_what_was_submitted(lab, curve):
    draft, waiting = day(lab, curve, DENSE), signoff.submit(lab.tech, day(lab, curve, DENSE))
    edit_specification(lab.supervisor, lab.project.specifications.get(), 1, least_compaction="97")
    draft.refresh_from_db()
    assert shown(draft, "verdict") == ["Fail: loose"]
    with pytest.raises(WrongState, match="no longer as it was submitted"):
        signoff.approve(lab.supervisor, waiting, PASSWORD)


def test_gauge_and_cone_go_through_the_gate(lab, curve):
    assert errors(day(lab, curve, DENSE, gauge=add_item(lab.tech, kind="nuclear-gauge").number)) == ["equipment-unfit"]
    cone, trial = add_item(lab.tech, kind="sand-cone"), {"before": "7590", "after": "7045", "container_sand": "3140"}
    readings = {"calibrated_on": str(days_ago(15)), "sand": "Lot 1", "container_volume": "2000", "trials": [trial] * 3}
    lab.sign_off(start_calibration(lab.tech, cone, "sand-cone-calibration", readings))
    hole = {
        "curve": curve.label,
        "sand_before": "7590",
        "sand_after": "4780",
        "wet_soil": "3007",
        "water_content": "10.2",
    }
    body = {
        "project": lab.project.pk,
        "method": "d1556",
        "readings": {"tested_on": str(days_ago(0)), "cone": "SC-01", "tests": [hole]},
    }
    reply = lab.api(lab.tech).post("/api/v1/tests/", body).json()
    assert (reply["sample"], reply["tables"]["tests"][0]["dry_density"]["value"]) == (None, "1.891")
    assert "sand-calibration-old" in [finding["code"] for finding in reply["findings"]]


def test_a_rammer_serves_one_effort(lab):
    assert lab.mold
    lab.certify(add_item(lab.tech, kind="rammer", rammer_type="manual"), mass="4536", drop="457.2")
    for method, rammer, found in [
        ("t180", "R-02", []),
        ("d1557-12", "R-01", ["equipment-unfit"]),
        ("d698-12", "R-02", ["equipment-unfit"]),
    ]:
        assert errors(start_test(lab.tech, lab.sample(), method, stored_proctor(days_ago(0), rammer=rammer))) == found


def test_the_lab_chooses_its_methods_and_a_project_its_edition_and_units(lab):
    sample, manager = lab.sample(), lab.browser(lab.manager)

    def usual():
        return [method.id for method, _ in manager.get(sample.get_absolute_url()).context["methods"]][:2]

    assert usual() == ["d698-00a", "d1557-12"]
    form = manager.get("/settings/").context["form"]
    posted = {field.name: field.value() for field in form if field.value() not in (None, False)}
    posted["withheld_methods"].remove("d698-00a")
    assert manager.post("/settings/", posted | {"nightly_backups": 0}).status_code == 302
    assert (Lab.get().withheld_methods, usual()) == (["d698-00a"], ["d698-12", "d1557-12"])
    with pytest.raises(Refused, match="does not offer"):
        start_test(lab.tech, sample, "d698-00a")
    sample.project = edit_details(lab.tech, lab.project, 1, editions=["t180"], report_units="si")
    assert '"t180" selected' in manager.get(f"/projects/{lab.project.pk}/edit/").text
    assert (usual(), start_test(lab.tech, sample, "t180").units["report"]) == (["d698-12", "t180"], "si")
    edit_lab(lab.manager, Lab.get().version, withheld_methods=["t180"])
    assert usual() == ["d698-00a", "d1557-12"]


def test_a_retest_does_not_clear_a_row_that_took_its_failures_number(lab, curve):
    first = lab.sign_off(day(lab, curve, DENSE, LOOSE | {"location": "A"}, LOOSE | {"location": "B"}, ago=1))
    lab.sign_off(day(lab, curve, DENSE | {"location": "A", "retest_of": f"{first.number}/2"}))
    lab.sign_off(lab.edit(signoff.amend(lab.tech, first, "Not ours"), tests=first.readings["tests"][1:]))
    listed = lab.api(lab.viewer).get(f"/api/v1/exports/failures/?project={lab.project.pk}&export=csv").getvalue()
    assert b",B,2,Fill,93,0.0,Fail: loose" in listed


def test_a_retest_on_a_sheet_begun_earlier_under_laxer_terms_is_a_deviation(lab, curve):
    add_specification(lab.supervisor, project=lab.project, name="Verge", least_compaction="85")
    begun = day(lab, curve, {"wet_density": "119.5", "specification": "Verge"})
    failed = lab.sign_off(day(lab, curve, LOOSE))
    retest = lab.edit(begun, tests=[begun.readings["tests"][0] | {"retest_of": f"{failed.number}/1"}])
    assert [(each["code"], each["level"]) for each in retest.answer["findings"]] == [("retest-differs", "deviation")]


def test_a_curve_under_impact_review_is_marked_and_needs_a_reason(lab, curve):
    waiting = signoff.submit(lab.tech, day(lab, curve, DENSE))
    review = lab.calibrate_mold(lab.mold, days_ago(0), "mold-deformed").item.impact_reviews.get()
    with pytest.raises(WrongState, match="has come under an impact review"):
        signoff.sign(lab.supervisor, waiting, waiting.version)
    test = day(lab, curve, DENSE, DENSE)
    assert [(each.code, review.number in each.message) for each in test.evaluation.unexplained] == [
        ("source-in-doubt", True)
    ]
    assert "Under impact review" in dict(test.options(test.evaluation)["curve"])[curve.label]
    assert "under <a" in lab.browser(lab.viewer).get(curve.reports.get().get_absolute_url()).text
    close_as_unaffected(lab.supervisor, review, [curve.pk], "Dented after the test")
    assert evaluate(test).unexplained == []


def found(test):
    return [(each["code"], each["level"]) for each in test.answer["findings"]]


def test_a_curve_of_another_effort_than_is_specified_is_a_deviation(lab, curve, tmp_path):
    specification = lab.project.specifications.get()
    test = lab.sign_off(day(lab, curve, DENSE))
    assert "95 % of ASTM D698-00a, standard effort" in " ".join(lab.report_text(test).split())
    assert "96 % of ASTM D698-00a" in exported(lab, lab.project, tmp_path)["IDEN"][0]["IDEN_REM"]
    edit_specification(lab.supervisor, specification, 1, effort="standard")
    assert found(day(lab, curve, DENSE)) == []
    edit_specification(lab.supervisor, specification, 2, effort="modified")
    assert found(day(lab, curve, DENSE, LOOSE)) == [("wrong-effort", "deviation")]


def test_an_effort_is_given_by_form_or_api(lab):
    posted = {"name": "Base", "least_compaction": "98", "step": "1", "effort": "modified"}
    lab.browser(lab.supervisor).post(reverse("specification-new", args=[lab.project.pk]), posted)
    assert lab.project.specifications.get().rule == "At least 98 % compaction at modified effort, to the nearest 1 %"
    api = lab.api(lab.supervisor)
    body = posted | {"project": lab.project.pk, "name": "Verge"}
    assert api.post("/api/v1/specifications/", body | {"effort": "heavy"}).status_code == 400
    assert api.post("/api/v1/specifications/", body).json()["effort"] == "modified"


def test_a_retest_on_another_curve_is_a_deviation_but_one_on_its_amendment_is_not(lab, curve):
    failure = {"retest_of": f"{lab.sign_off(day(lab, curve, LOOSE, ago=1)).number}/1"}
    assert found(day(lab, lab.approved(), DENSE | failure)) == [("retest-on-another-curve", "deviation")]
    amended = lab.sign_off(lab.edit(signoff.amend(lab.tech, curve, "A remark"), remarks="Grey"))
    assert found(day(lab, amended, DENSE | failure)) == []
    assert found(day(lab, amended, {"wet_density": "119"} | failure)) == [("suspect-reading", "note")]


def test_a_stored_sheet_asks_for_the_probes_depth_except_in_backscatter(lab, curve):
    shot = DENSE | {"probe_depth": ""}
    assert found(day(lab, curve, shot, shot)) == [("no-probe-depth", "note")]
    assert found(day(lab, curve, shot, mode="backscatter")) == []


def test_oversize_is_on_the_curves_sieve(lab, curve):
    stone = {"wet_density": "127.5", "water_content": "14.5", "oversize": "12"}
    stone |= {"oversize_specific_gravity": "2.62", "oversize_water_content": "2.0"}
    test = lab.sign_off(day(lab, curve, stone))
    assert shown(test, "curve_sieve") == ["No. 4"]
    assert "Test 1: the test's own oversize is taken out" in lab.report_text(test)
    assert found(day(lab, curve, stone | {"oversize_sieve": "19mm"})) == [("oversize-sieve-differs", "deviation")]


def test_density_in_place_is_signed_and_exported_with_no_curve(lab, curve, tmp_path):
    alone = DENSE | {"curve": "", "specification": ""}
    test = lab.sign_off(day(lab, curve, alone))
    text = lab.report_text(test)
    assert ("105.3" in text, "density in place only" in text, "Passed" in text) == (True, True, False)
    (row,) = exported(lab, lab.project, tmp_path)["IDEN"]
    assert (row["IDEN_IDEN"], row["IDEN_REM"]) == ("1.97", "Lift 2. Density in place only, with no verdict.")
    assert b"not judged 1" in lab.api(lab.viewer).get("/api/v1/exports/tests/?export=csv").getvalue()
    assert test.number in lab.browser(lab.viewer).get(lab.project.get_absolute_url()).text
    assert errors(day(lab, curve, DENSE | {"curve": ""})) == ["missing-reading"]
    with pytest.raises(Refused, match="specification"):
        signoff.submit(lab.tech, day(lab, curve, DENSE | {"specification": ""}))


def test_a_project_with_no_specification_can_start_a_day(lab):
    assert "+ Sand cone" in lab.browser(lab.tech).get(lab.project.get_absolute_url()).text


def test_ags4_gives_a_deviation_without_its_advice(lab, curve, tmp_path):
    lab.sign_off(day(lab, curve, DENSE, expected_density_count="2560"), "Checked on a reference block")
    (row,) = exported(lab, lab.project, tmp_path)["IDEN"]
    assert row["IDEN_REM"].endswith("which is over 1 %. Checked on a reference block")


def test_a_day_before_its_curve_is_noted_once(lab, curve):
    def levels(test):
        return [each.level for each in test.as_stored().answer.findings if each.code == "tested-before-curve"]

    assert levels(day(lab, curve, DENSE)) == []
    early = day(lab, curve, DENSE, LOOSE, ago=1)
    assert levels(early) == ["note"]
    assert f"judged by curve {curve}, which was tested later" in lab.report_text(lab.sign_off(early))
