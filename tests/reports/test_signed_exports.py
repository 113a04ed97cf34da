"""An export gives a signed result with the details that it was signed with."""

from datetime import date

from core.audit.past_values import Edits
from core.worksheets import signoff
from samples.custody import split_sample
from samples.models import Sample
from samples.services import edit_details
from tests.core.spreadsheets.test_exports import as_csv
from tests.labsite.test_query_counts import count
from tests.reports.test_ags import OURS, exported, imported, keys


def edit(lab, record, **values):
    record.refresh_from_db()
    return edit_details(lab.tech, record, record.version, **values)


def test_edits_are_undone_to_values_of_each_fields_own_type(lab):
    sample = lab.sample(depth="0.50", sampled_on=date(2020, 3, 17))
    edit(lab, sample, depth="2", location="TP-1", sampled_on=None)
    sample = edit(lab, sample, depth="3")
    first = Edits(Sample, Sample.objects.values("pk")).as_registered(sample)
    assert (first.depth, first.location, first.sampled_on) == ("0.50", "", date(2020, 3, 17))
    assert sample.depth == "3"


def test_ags_keeps_the_signed_place_until_an_amendment_is_signed(lab, tmp_path):
    sample = edit(lab, lab.sample(location="TP-0", depth="0.50"), location="TP-1")
    test = lab.approved(sample=sample)
    untested = edit(lab, lab.sample(location="TP-2"), location="TP-3")
    edit(lab, sample, location="BH-98", depth="10", depth_unit="ft")
    edit(lab, sample, location="BH-99", client_reference="A7")
    groups = exported(lab, lab.project, tmp_path)
    signed = ("TP-1", "0.50", "", "", sample.number)
    assert keys(groups["CMPG"]) == [signed]
    assert keys(groups["SAMP"]) == [signed, ("TP-3", "", "", "", untested.number)]
    lab.sign_off(signoff.amend(lab.tech, test, "Wrong place"))
    # 10 ft is 3.048 m.
    assert keys(exported(lab, lab.project, tmp_path)["CMPG"]) == [("BH-99", "3.05", "A7", "", sample.number)]


def test_two_tests_signed_with_different_details_each_keep_their_own(lab, tmp_path):
    sample = lab.sample(location="TP-1")
    lab.approved(sample=sample)
    lab.approved(sample=edit(lab, sample, location="BH-99"))
    lab.approved(sample=edit(lab, sample, description="Grey clay"))
    groups = exported(lab, lab.project, tmp_path)
    first = ("TP-1", sample.number)
    second = ("BH-99", f"{sample.number}/2")
    assert [(row["LOCA_ID"], row["SAMP_ID"]) for row in groups["CMPG"]] == [first, second, second]
    assert [(row["LOCA_ID"], row["SAMP_ID"]) for row in groups["SAMP"]] == [first, second]


def test_the_clients_keys_stay_and_the_remarks_give_what_was_signed(lab, tmp_path):
    project = imported(lab, OURS.encode()).project
    sample = project.samples.get(client_reference="007")
    lab.approved(sample=sample)
    (part,) = split_sample(lab.tech, edit(lab, sample, location="BH02", depth_unit="ft"), ["1"])
    lab.approved(sample=part)
    groups = exported(lab, project, tmp_path)
    assert keys(groups["CMPG"]) == [("BH01", "0.50", "007", "B", "")] * 2
    remarked = ["Signed as sample 007, BH02, 0.50 ft." in row["CMPG_REM"] for row in groups["CMPG"]]
    assert remarked == [False, True]
    assert '"UNIT","","m"' in (tmp_path / "out.ags").read_text()


def test_ags_names_the_project_and_client_as_they_were_signed(lab, tmp_path):
    lab.approved()
    edit(lab, lab.project.client, name="State roads")
    edit(lab, lab.project, name="Bypass")
    (row,) = exported(lab, lab.project, tmp_path)["PROJ"]
    assert (row["PROJ_NAME"], row["PROJ_CLNT"]) == ("Ring road", "County roads")
    lab.approved()
    groups = exported(lab, lab.project, tmp_path)
    assert (groups["PROJ"][0]["PROJ_NAME"], groups["PROJ"][0]["PROJ_CLNT"]) == ("Bypass", "State roads")
    assert ["Ring road, County roads." in row["CMPG_REM"] for row in groups["CMPG"]] == [True, False]


def test_spreadsheets_give_a_signed_test_its_own_details_and_a_draft_todays(lab):
    sample = lab.sample(client_reference="007")
    lab.approved(sample=sample)
    lab.draft(sample=sample)
    edit(lab, sample, client_reference="008", description="Sand")
    edit(lab, lab.project, name="Bypass")
    browser = lab.browser(lab.viewer)
    for address in ("/tests/?export=csv", "/tests/?export=csv&search=Sand&status="):
        rows = as_csv(browser.get(address))
        assert [(row["Project"], row["Client reference"], row["Description"]) for row in rows] == [
            ("Bypass", "008", "Sand"),
            ("Ring road", "007", "Brown lean clay"),
        ]
    assert {row["Project"] for row in as_csv(browser.get("/reports/?export=csv"))} == {"Ring road", ""}


def test_more_edited_samples_take_no_more_queries(lab):
    browser = lab.browser(lab.viewer)
    addresses = ("/tests/?export=csv", "/reports/?export=csv", f"/projects/{lab.project.pk}/results.ags")
    counts = []
    for _ in range(2):
        edit(lab, lab.approved().sample, location="BH-99")
        counts.append([count(browser.get, address) for address in addresses])
    assert counts[0] == counts[1]
