import io
import json
import zipfile
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.core.files.uploadedfile import SimpleUploadedFile
from pypdf import PdfReader

from core.lab.services import edit_lab, set_logo, set_seal
from core.models import Lab
from core.records import clock
from core.records.digests import digest
from core.records.refusals import Refused
from core.worksheets import signoff
from reports.document import Document
from reports.services import stored_pdf
from samples.services import register_client, register_project, register_sample
from standards.answer import Remark
from tests.certificates import is_archival, seal_on
from tests.lab import PASSWORD, pdf_pages, picture


def test_a_report_is_archival_carries_its_data_and_is_sealed(lab):
    test = lab.approved()
    pdf = stored_pdf(lab.issued(test))
    reader = PdfReader(io.BytesIO(pdf))
    data = json.loads(reader.attachments["data.json"][0])
    assert data["signed"]["readings"]["mold_mass"] == "4218"
    assert digest(data["signed"]) == data["signature"]["sha256"] == test.signature.content_hash
    assert is_archival(pdf)
    status = seal_on(pdf)
    assert (status.bottom_line, status.coverage.name) == (True, "ENTIRE_FILE")
    assert not seal_on(pdf.replace(b"%PDF-1.7", b"%PDF-1.6", 1)).intact


def test_the_labs_own_certificate_and_logo(lab):
    key, name, now = (
        rsa.generate_private_key(65537, 2048),
        x509.Name.from_rfc4514_string("CN=Quarry Lane"),
        datetime.now(UTC),
    )
    certificate = x509.CertificateBuilder(name, name, key.public_key(), 1, now - timedelta(1), now + timedelta(9)).sign(
        key, hashes.SHA256()
    )
    bundle = pkcs12.serialize_key_and_certificates(
        b"", key, certificate, None, serialization.BestAvailableEncryption(b"secret")
    )
    with pytest.raises(Refused, match="this password opens"):
        set_seal(lab.manager, bundle, "guess")
    set_seal(lab.manager, bundle, "secret")
    set_logo(lab.manager, picture(120, 30))
    pdf = stored_pdf(lab.issued(lab.approved()))
    assert seal_on(pdf).signing_cert.subject.native["common_name"] == "Quarry Lane"
    assert [image.image.size for image in PdfReader(io.BytesIO(pdf)).pages[0].images] == [(120, 30)]


def test_a_code_is_printed_until_the_lab_has_an_address(lab, client):
    first = lab.issued(lab.approved())
    assert f"Verification code {first.spaced_code}" in pdf_pages(stored_pdf(first))[0]
    assert client.get("/verify/", {"code": first.spaced_code.lower()}).url == f"/verify/{first.code}/"
    edit_lab(lab.manager, 1, public_address="https://lab.example/")
    second = lab.issued(lab.approved())
    (page,) = pdf_pages(stored_pdf(second))
    assert f"https://lab.example/verify/{second.code}/" in page


def test_the_public_page_gives_the_standing_checks_a_copy_and_tells_nothing_else(lab, client):
    test = lab.approved()
    report = lab.issued(test)
    address, pdf = f"/verify/{report.code}/", stored_pdf(report)
    page = client.get(address).text
    assert "Current." in page
    assert [
        secret for secret in ("109.6", "Ring road", "County roads", test.number, "The supervisor") if secret in page
    ] == []
    for copy, said in ((pdf, "byte for byte"), (pdf + b" ", "is not the file")):
        assert said in client.post(address, {"file": SimpleUploadedFile("r.pdf", copy)}).text
    second = lab.sign_off(signoff.amend(lab.tech, test, "Typo"))
    code = lab.issued(signoff.withdraw(lab.supervisor, second, "Wrong bag")).code
    assert ("Superseded." in client.get(address).text, "Withdrawn." in client.get(f"/verify/{code}/").text) == (
        True,
        True,
    )
    assert client.get(f"/verify/{'A' * 20}/").status_code == 404


def test_a_client_sees_its_own_issued_reports_and_no_others(lab):
    own = lab.issued(lab.approved())
    rival = register_project(lab.tech, client=register_client(lab.tech, name="Rival"), name="Secret dam")
    other = lab.issued(lab.approved(sample=register_sample(lab.tech, project=rival, description="Clay")))
    hidden = [other, lab.approved().reports.get(), lab.mold.calibrations.get().reports.get()]
    browser, api = lab.browser(lab.client), lab.api(lab.client)
    assert [report["id"] for report in api.get("/api/v1/reports/").json()["results"]] == [own.pk]
    for base in ("", "/api/v1"):
        assert browser.get(f"{base}/reports/{own.pk}/pdf/").content == stored_pdf(own)
        addresses = [f"/reports/{report.pk}/{part}" for report in hidden for part in ("", "pdf/")] + [
            f"/projects/{rival.pk}/reports.zip"
        ]
        assert {browser.get(base + address).status_code for address in addresses} == {404}
    for address in ("/reports/", "/search/?q=R-", f"/search/?q={other}", f"/reports/?project={rival.pk}"):
        page = browser.get(address).text
        assert (f"/reports/{other.pk}/" in page, "Secret dam" in page) == (False, False)


def test_a_projects_current_reports_download_together(lab):
    first = lab.approved()
    lab.issued(first)
    second = lab.issued(lab.sign_off(signoff.amend(lab.tech, first, "Typo")))
    response = lab.browser(lab.client).get(f"/projects/{lab.project.pk}/reports.zip")
    archive = zipfile.ZipFile(io.BytesIO(b"".join(response.streaming_content)))
    assert {name: archive.read(name) for name in archive.namelist()} == {second.file_name: stored_pdf(second)}


def test_signing_ones_own_work_where_the_lab_allows_it_is_printed(lab):
    Lab.objects.create(pk=1, may_sign_own_work=True)
    test = signoff.approve(lab.supervisor, signoff.submit(lab.supervisor, lab.draft()), PASSWORD)
    assert "The approver also entered these readings" in lab.report_text(test)
    assert "also entered" not in lab.report_text(lab.approved())


@pytest.mark.parametrize("pages", [2, 10])
def test_footers_are_right_on_every_page(lab, pages):
    test = lab.approved()
    document = Document(test, test.reports.get(), clock.now())
    document.remarks += [Remark(label="Remark", text="äöü ñ γ ³")] * (56 * (pages - 1) - 25)
    printed = pdf_pages(document.render().content)
    assert [page.count(f"Page {number} of {pages}") for number, page in enumerate(printed, 1)] == [1] * pages
    assert all(test.reports.get().number in page for page in printed)
    assert ["End of report" in page for page in printed] == [False] * (pages - 1) + [True]
