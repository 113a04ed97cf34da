from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from core import jobs
from core.models import Attachment
from core.records.refusals import Refused, WrongState
from labsite.verification import all_faults
from samples.importing import storing
from samples.models import Sample
from samples.services import edit_details
from tests_app.imports import services
from tests_app.imports.services import confirm_import, start_import
from tests_app.services import start_test

FILES = Path(__file__).parents[1] / "files"
LIST = (FILES / "samples.csv").read_bytes()


def imported(lab, content=LIST):
    return confirm_import(lab.tech, start_import(lab.tech, "samples", "list.csv", content, lab.project))


def test_a_list_is_previewed_then_stored_with_its_file(lab):
    api, file = lab.api(lab.tech), SimpleUploadedFile("list.csv", LIST)
    draft = api.post(
        "/api/v1/imports/", {"kind": "samples", "project": lab.project.pk, "file": file}, "multipart"
    ).json()
    assert (draft["new"], Sample.objects.count()) == (4, 0)
    address = f"/api/v1/imports/{draft['id']}"
    assert (
        api.post(f"{address}/answer/", {"answers": {"mass_unit": "lb"}}).json()["preview"]["records"][0]["mass"]
        == "11.113"
    )
    assert api.post(f"{address}/confirm/").json()["status"] == "done"
    assert api.post(f"{address}/confirm/").status_code == 409
    first = Sample.objects.order_by("id").first()
    assert (first.client_reference, first.origin, first.custody.get().kind) == ("007", "TP-1, 0.50 m", "received")
    assert Attachment.of(lab.project).get().read() == LIST
    assert all_faults() == []


def test_importing_again_makes_no_duplicates_even_after_an_edit_or_saving_otherwise(lab):
    imported(lab)
    first = Sample.objects.first()
    edit_details(lab.tech, first, first.version, location="TP-9")
    again = LIST.replace(b",", b";").replace(b"0.50", b"0.5") + b"014;TP-2;1;;Peat;\n014;TP-2;1;;Peat;\n"
    assert (imported(lab, again).new, imported(lab, again).new, Sample.objects.count()) == (2, 0, 6)


def test_one_bad_row_stores_nothing(lab):
    with pytest.raises(WrongState, match="Row 6, column C"):
        imported(lab, LIST + b"014,TP-2,deep,,Peat,\n")
    assert not Sample.objects.exists()


def test_a_long_import_is_a_job_that_stores_all_or_nothing(lab, monkeypatch):
    monkeypatch.setattr(services, "AT_ONCE", 2)
    monkeypatch.setattr(storing, "AT_A_TIME", 2)
    draft, register, seen = imported(lab), storing.register_checked, []
    assert "<progress" in lab.browser(lab.tech).get(draft.get_absolute_url()).text

    def fail_half_way(actor, samples):
        seen.append(draft.progress)
        if len(seen) == 2:
            raise Refused("It broke.")
        return register(actor, samples)

    monkeypatch.setattr(storing, "register_checked", fail_half_way)
    jobs.run_due()
    draft.refresh_from_db()
    assert (seen, draft.status, draft.error, Sample.objects.count()) == ([0, 49], "preview", "It broke.", 0)
    confirm_import(lab.tech, draft)
    jobs.run_due()
    assert [sample.number[-4:] for sample in Sample.objects.order_by("id")] == ["0001", "0002", "0003", "0004"]


def test_a_load_record_goes_into_the_sheets_own_units(lab):
    test = start_test(lab.tech, lab.sample(), "d5102-09", units={"force": "kN", "length": "in"})
    content = (FILES / "load-frame.csv").read_bytes()
    confirm_import(
        lab.tech, start_import(lab.tech, "load-frame", "a.csv", content, test=test, field="specimens.1.loading")
    )
    test.refresh_from_db()
    assert test.readings["specimens"][1]["loading"][6] == {"time": "72", "deformation": "0.0708661417", "load": "3.642"}
    assert Attachment.of(test).get().name == "a.csv"


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_the_template_is_read_with_every_column_known(lab, form):
    template = lab.api(lab.tech).get(f"/api/v1/imports/template/?kind=samples&export={form}").getvalue()
    outcome = start_import(lab.tech, "samples", "template", template, lab.project).outcome
    assert (outcome.notes, [str(each) for each in outcome.problems]) == ([], ["There are no rows under the headings."])
