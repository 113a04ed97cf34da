import io
import zipfile

import pytest

from samples.models import Sample


@pytest.mark.parametrize(
    ("details", "middle"),
    [
        ({}, ""),
        ({"client_reference": "B7/1", "location": "BH-7", "depth": "1.50"}, "_B7-1_BH-7-1.50-m"),
        ({"client_reference": '..\\"Écluse": <n>?*|', "location": "Sta. 12+50"}, "_Ecluse-n_Sta-12+50"),
        ({"client_reference": "试样", "location": "x" * 60}, "_" + "x" * 28),
    ],
)
def test_a_name_says_what_was_tested_in_characters_that_are_safe_anywhere(lab, details, middle):
    test = lab.approved(sample=lab.sample(**details))
    Sample.objects.update(client_reference="Changed since")
    report = test.reports.get()
    assert report.file_name == f"{report.number}-rev1_{test.sample.number}{middle}_{test.number}_Standard-Proctor.pdf"


def test_pages_give_full_names_and_the_api_keeps_the_short_ones(lab, report):
    browser = lab.browser(lab.client)
    short = f"{report.number}-rev1.pdf"
    for base, query, name in (
        ("", "", report.file_name),
        ("/api/v1", "", short),
        ("/api/v1", "?names=full", report.file_name),
    ):
        assert (
            browser.get(f"{base}/reports/{report.pk}/pdf/{query}")["Content-Disposition"]
            == f'inline; filename="{name}"'
        )
        archive = browser.get(f"{base}/projects/{lab.project.pk}/reports.zip{query}").getvalue()
        assert zipfile.ZipFile(io.BytesIO(archive)).namelist() == [name]
