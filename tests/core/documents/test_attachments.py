import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from core.documents import attachments
from core.models import Attachment
from core.records.refusals import WrongState
from core.spreadsheets.outcome import LARGEST
from core.worksheets import signoff


def upload(lab, name, content):
    file = SimpleUploadedFile(name, content, "application/pdf")
    return lab.api(lab.tech).post(f"/api/v1/equipment/{lab.mold.pk}/attach/", {"file": file}, format="multipart")


def test_a_certificate_comes_back_as_it_went_in(lab):
    stored = upload(lab, "Prüfschein.pdf", b"%PDF-1.7 ...").json()
    assert upload(lab, "again.pdf", b"%PDF-1.7 ...").json()["id"] == stored["id"]
    response = lab.api(lab.viewer).get(f"/api/v1/attachments/{stored['id']}/file/")
    assert (response.content, response["Content-Type"]) == (b"%PDF-1.7 ...", "application/pdf")
    assert "Prüfschein.pdf" in lab.browser(lab.viewer).get(lab.mold.get_absolute_url()).text


def test_a_web_page_is_never_shown_as_one(lab):
    stored = upload(lab, "certificate.html", b"<script>alert(1)</script>").json()
    response = lab.browser(lab.viewer).get(f"/attachments/{stored['id']}/")
    assert (response["Content-Type"], response["Content-Disposition"][:10]) == (
        "application/octet-stream",
        "attachment",
    )


@pytest.mark.parametrize("size", [0, LARGEST + 1])
def test_an_empty_or_huge_file_is_refused(lab, size):
    assert list(upload(lab, "scan.pdf", b"x" * size).json()["fields"]) == ["file"]


def test_files_are_signed_with_their_sheet_and_follow_it_into_an_amendment(lab):
    test = lab.draft()
    file = attachments.attach(lab.tech, test, "bench.png", b"\x89PNG\r\n")
    test = lab.sign_off(test)
    assert test.signed_content()["attachments"] == [file.sha256]
    with pytest.raises(WrongState):
        attachments.detach(lab.tech, test, file.pk, "Blurred")
    amendment = signoff.amend(lab.tech, test, "Blurred")
    attachments.detach(lab.tech, amendment, Attachment.of(amendment).get().pk, "Blurred")
    assert (Attachment.of(test).count(), Attachment.of(amendment).count()) == (1, 0)
