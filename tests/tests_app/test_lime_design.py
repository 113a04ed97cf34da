"""A study's design says what it rests on, and an issued one is flagged when its answer changes."""

import pytest
from django.urls import reverse
from django.utils.html import escape

from core import jobs
from core.models import Event
from core.records import clock
from core.worksheets import signoff
from core.worksheets.photos import add_photo
from equipment.models import Item
from equipment.services import add_item
from reports.mix_design import render_design
from reports.models import Report
from reports.outdated_designs import compare_all
from reports.services import authorise_design, stored_pdf, withdraw_design
from samples.services import edit_details
from tests.lab import days_ago, markup, pdf_pages, picture
from tests.tests_app.test_lime import broken
from tests_app.lime.design import design_of
from tests_app.lime.models import LimeStudy
from tests_app.lime.services import standing_tests

# What a design had in version 0.1.0.
RELEASED_DESIGN = ("unit", "target", "mixtures", "lime_content", "conclusion", "chart")
RELEASED_MIXTURE = ("age", "lime_content", "mean", "lowest", "highest", "specimens", "tests", "remark", "meets_target")


@pytest.fixture(autouse=True)
def bench(lab):
    assert lab.mold
    for kind, unit in (("caliper", "mm"), ("load-frame", "kN"), ("gauge", "mm")):
        lab.certify(add_item(lab.tech, kind=kind), unit=unit, largest_error="0.01")
    set_target(lab, target_strength="900")


def set_target(lab, **values):
    lab.project.refresh_from_db()
    edit_details(lab.tech, lab.project, lab.project.version, **values)


def planned(lab, proctor=None, **changes):
    """A study, and its tests of 3, 5 and 7 % lime at 28 days."""
    study = lab.study(proctor, **{"lime_contents": ["3", "5", "7"], "ages": ["28"], "replicates": "1", **changes})
    return study, *standing_tests(study)


def signed(lab, test, scale, **changes):
    """Its strength is `scale` times 917 kPa."""
    return lab.sign_off(broken(lab, test, scale, **changes), "As found")


def design(study):
    return design_of(LimeStudy.objects.get(pk=study.pk)).design


def issued_text(report):
    jobs.due().exclude(key=report.job_key).update(state="done")
    jobs.run_due()
    report.refresh_from_db()
    return " ".join(pdf_pages(stored_pdf(report)))


def flag(report):
    report.refresh_from_db()
    assert report.under_review == bool(report.outdated_because)
    return report.outdated_because


def test_a_design_is_provisional_until_the_lower_content_has_a_result(lab):
    study, low, middle, _ = planned(lab)
    signed(lab, middle, 1.1)
    assert design(study).provisional_because == [
        f"There is no result for 3 % lime at 28 days: {low} is not signed yet."
    ]
    low = signoff.cancel(lab.tech, low, "Dropped")
    assert f"{low} was cancelled" in design(study).provisional_because[0]
    low = signed(lab, signoff.reopen(lab.supervisor, low, "Found"), 0.8)
    assert not design(study).provisional
    amendment = signoff.amend(lab.tech, low, "Misread")
    assert f"{low} is being amended" in design(study).provisional_because[0]
    signoff.cancel(lab.tech, amendment, "It was right")
    assert not design(study).provisional
    low.refresh_from_db()
    signoff.withdraw(lab.supervisor, low, "Wrong bag")
    assert f"{low} was withdrawn" in design(study).provisional_because[0]


def test_a_slip_in_a_drafts_content_does_not_make_the_design_final(lab):
    study, low, middle, _ = planned(lab)
    signed(lab, middle, 1.1)
    lab.edit(low, lime_content="3x")
    assert "cannot be read" in design(study).provisional_because[0]


def test_the_report_states_a_specimen_left_out_the_curing_and_the_unit_weights(lab):
    study, low, *_ = planned(lab, replicates="2")
    low = broken(lab, low, curing_temperature="40")
    kept, weak = low.readings["specimens"]
    halved = [row | {"load": f"{int(row['load']) / 2}"} for row in weak["loading"]]
    weak |= {"loading": halved, "excluded": "true", "exclusion_reason": "Chipped <b>end"}
    low = add_photo(lab.tech, lab.edit(low, specimens=[kept, weak]), "specimens.1.photo", picture())
    lab.sign_off(low, "Cured warm")
    text = issued_text(authorise_design(lab.supervisor, study))
    page = markup(lab.browser(lab.viewer).get(f"/studies/{study.pk}/design/"))
    # The mean of 917.3 and its half is 688. 1160 g in 605.1 cm³ at 20 % water is 15.67 kN/m³, or 99.8 % of 15.69.
    for said in ("would be 688 kPa, not 917", "meets the target only because", "cured at 40 °C", "15.66 kN/m³", "99.8"):
        assert said in text
        assert said in page
    assert "Chipped <b>end" in text
    assert "Chipped &lt;b&gt;end" in page
    assert "provisional" not in text


def test_a_procedure_b_study_has_its_caution(lab):
    study, low, *_ = planned(lab, procedure="B", diameter="", height="")
    signed(lab, low, 1, mold="M-01", rammer="R-01")
    (caution,) = lab.api(lab.viewer).get(f"/api/v1/studies/{study.pk}/design/").json()["design"]["cautions"]
    assert caution.startswith("Procedure B")


def test_an_approval_that_changes_the_answer_flags_the_report_until_it_is_reissued(lab):
    study, low, middle, high = planned(lab)
    signed(lab, middle, 1.1)
    report = authorise_design(lab.supervisor, study)
    assert "5 %, provisional" in issued_text(report)
    signed(lab, high, 1.2)
    assert flag(report) == ""
    signed(lab, low, 1)
    said = "signed tests now give 3 % lime."
    assert flag(report) == f"It names 5 % lime, and the study's {said}"
    for address in (study.get_absolute_url(), f"/studies/{study.pk}/design/", report.get_absolute_url()):
        assert said in markup(lab.browser(lab.viewer).get(address))
    assert said not in markup(lab.browser(lab.client).get(report.get_absolute_url()))
    assert said in markup(lab.browser(lab.supervisor).get("/"))
    second = authorise_design(lab.supervisor, study, "3 % is enough")
    assert (flag(report), flag(second)) == ("", "")


def test_the_flag_follows_the_target_and_a_withdrawal(lab):
    study, low, middle, _ = planned(lab)
    signed(lab, middle, 1.1)
    report = authorise_design(lab.supervisor, study)
    set_target(lab, target_strength="950")
    assert not Event.objects.filter(subject_type="report", action="under-review").exists()
    set_target(lab, target_strength="1200")
    assert "now give no lime content. 5 % lime was “Met”, and is now “Not met”." in flag(report)
    assert "was 900 kPa at 28 days, and is now 1200 kPa at 28 days" in flag(report)
    set_target(lab, target_strength="900")
    assert flag(report) == ""
    low = signed(lab, low, 1)
    assert flag(report)
    signoff.withdraw(lab.supervisor, low, "Wrong bag")
    assert flag(report) == ""
    set_target(lab, target_age=7)
    assert flag(report)
    withdraw_design(lab.supervisor, report, "The brief changed")
    assert flag(report) == ""


def test_a_design_frozen_by_the_first_release_renders_and_is_compared(lab):
    study, low, middle, _ = planned(lab)
    signed(lab, middle, 1.1)
    report = authorise_design(lab.supervisor, study)
    old = {name: report.content["design"][name] for name in RELEASED_DESIGN}
    old["mixtures"] = [{name: each[name] for name in RELEASED_MIXTURE} for each in old["mixtures"]]
    (text,) = pdf_pages(render_design(report.content | {"design": old}, report, clock.now()).content)
    assert "5 % is the lowest" in text
    assert "As molded" not in text
    signed(lab, low, 1)
    # That release would have left the report unmarked.
    Report.objects.filter(pk=report.pk).update(outdated_because="", under_review=False)
    compare_all()
    assert "now give 3 % lime" in flag(report)


def test_a_failed_load_frame_makes_a_new_design_provisional(lab):
    study, low, middle, _ = planned(lab)
    signed(lab, low, 0.8)
    signed(lab, middle, 1.1)
    assert not design(study).provisional
    lab.certify(Item.objects.get(number="LF-01"), days_ago(0), unit="kN", largest_error="5", verdict="failed")
    report = authorise_design(lab.supervisor, study)
    assert report.under_review
    preview = lab.api(lab.viewer).get(f"/api/v1/studies/{study.pk}/report/").content
    page = markup(lab.browser(lab.viewer).get(f"/studies/{study.pk}/design/"))
    for text in (issued_text(report), " ".join(pdf_pages(preview)), page):
        assert "This is provisional" in text
        assert f"{low}, {middle} are under review" in text
        assert "LF-01" in text


def test_a_withdrawn_proctor_marks_the_study_and_all_that_it_prints(lab):
    proctor = lab.approved()
    study, low, *_ = planned(lab, proctor)
    signed(lab, low, 1)
    api, browser = lab.api(lab.tech), lab.browser(lab.tech)
    address = f"/api/v1/studies/{study.pk}/"
    assert api.get(address).json()["proctor_doubt"] == ""
    assert design(study).cautions == []
    assert "Check the target" not in pdf_pages(api.get(f"{address}batch-sheet/").content)[0]

    signoff.withdraw(lab.supervisor, proctor, "Wrong bag")
    doubt = api.get(address).json()["proctor_doubt"]
    assert proctor.number in doubt
    assert "withdrawn" in doubt
    assert doubt in pdf_pages(api.get(f"{address}batch-sheet/").content)[0]
    for page in ("", "mold/?lime=5", "design/"):
        assert escape(doubt) in markup(browser.get(f"/studies/{study.pk}/{page}"))
    text = issued_text(authorise_design(lab.supervisor, study))
    assert doubt in text
    assert f"{low} is under review" in text


def test_the_plan_form_marks_a_proctor_in_doubt_and_still_takes_it(lab):
    proctor = lab.approved(tested_on=str(days_ago(5)))
    browser = lab.browser(lab.tech)
    address = reverse("sample-plan-study", args=[proctor.sample_id])
    assert "In doubt" not in browser.get(address).text
    lab.calibrate_mold(lab.mold, days_ago(2), "mold-deformed")
    assert f"In doubt: {proctor}" in browser.get(address).text
    study, *_ = planned(lab, proctor)
    assert "M-01" in browser.get(study.get_absolute_url()).text
