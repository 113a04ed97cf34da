"""A project's page: its progress, and tabs that show only its own records."""

import pytest

from core.worksheets import signoff
from samples.services import register_project, register_sample
from tests.lab import days_ago
from tests_app.models import LabTest
from tests_app.project_progress import Progress, progress_of


def test_progress_counts_a_test_once_while_it_is_amended(lab):
    amendment = signoff.amend(lab.tech, lab.approved(), "Typo")
    submitted = lab.submitted()
    signoff.cancel(lab.tech, lab.draft(), "Not wanted")
    LabTest.objects.filter(pk__in=[submitted.pk, amendment.pk]).update(promised_on=days_ago(1))
    assert progress_of(lab.project) == Progress(
        samples=3, tests=2, drafts=1, submitted=1, signed=1, late=1, reports=1, reports_under_review=0
    )
    assert "1 of 2 tests signed" in lab.browser(lab.viewer).get(lab.project.get_absolute_url()).text


def test_a_test_promised_for_today_is_not_late(lab):
    LabTest.objects.filter(pk=lab.draft().pk).update(promised_on=days_ago(0))
    assert progress_of(lab.project).late == 0


@pytest.mark.parametrize("tab", ["samples", "tests", "reports"])
def test_a_tab_and_its_export_hold_only_the_projects_own(lab, tab):
    test = lab.approved()
    number = {"samples": test.sample.number, "tests": test.number, "reports": lab.issued(test).number}[tab]
    other = register_project(lab.tech, client=lab.project.client, name="Levee")
    register_sample(lab.tech, project=other, description="Silt")
    browser = lab.browser(lab.viewer)
    assert number in browser.get(f"/projects/{lab.project.pk}/{tab}/").text
    assert number not in browser.get(f"/projects/{other.pk}/{tab}/?project={lab.project.pk}").text
    assert number.encode() not in browser.get(f"/projects/{other.pk}/{tab}/?export=csv").getvalue()
