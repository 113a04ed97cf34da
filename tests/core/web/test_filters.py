"""Filters by dates, project and person, and the words that name them."""

import re
from datetime import UTC, date, datetime

import pytest

from core.models import Lab
from samples.services import register_client, register_project, register_sample
from tests.core.web.test_sorting import LISTS
from tests.lab import days_ago
from tests_app.models import LabTest


def in_force(response):
    return {each.words: each.address_without for each in response.context["panel"].in_force()}


def listed(lab, address):
    """Give the ids on the page, which the API must agree with."""
    ids = [row.pk for row in lab.browser(lab.viewer).get(address).context["rows"]]
    assert [row["id"] for row in lab.api(lab.viewer).get(f"/api/v1{address}").json()["results"]] == ids
    return ids


def test_a_period_includes_both_its_days_in_the_labs_time_zone(lab):
    Lab.objects.create(pk=1, time_zone="America/Chicago")
    # Chicago is six hours behind in January.
    moments = [(10, 5, 59), (10, 6, 0), (12, 5, 59), (12, 6, 0)]
    _, first, last, _ = (lab.sample(received_at=datetime(2024, 1, *moment, tzinfo=UTC)) for moment in moments)
    assert listed(lab, "/samples/?received_since=2024-01-10&received_until=2024-01-11") == [last.pk, first.pk]
    assert len(listed(lab, "/samples/?received_since=0001-01-01&received_until=9999-12-31")) == 4


def test_samples_by_the_day_sampled_and_by_who_registered_them(lab):
    dated = lab.sample(sampled_on=date(2020, 3, 4))
    other = register_sample(lab.colleague, project=lab.project, description="Silt")
    assert listed(lab, "/samples/?sampled_since=2020-03-04&sampled_until=2020-03-04") == [dated.pk]
    assert listed(lab, f"/samples/?registered_by={lab.colleague.pk}") == [other.pk]


def test_tests_and_reports_by_day_and_person(lab):
    signed, draft = lab.approved(), lab.draft()
    report = lab.issued(signed)
    LabTest.objects.filter(pk=draft.pk).update(promised_on=days_ago(3), assigned_to=lab.colleague)
    today = days_ago(0)
    assert listed(lab, f"/tests/?tested_since={today}&tested_until={today}") == [draft.pk, signed.pk]
    assert listed(lab, f"/tests/?tested_until={days_ago(1)}") == []
    assert listed(lab, f"/tests/?signed_since={today}&signed_until={today}") == [signed.pk]
    assert listed(lab, f"/tests/?signed_by={lab.supervisor.pk}") == [signed.pk]
    assert listed(lab, f"/tests/?assigned_to={lab.colleague.pk}&promised_until={today}") == [draft.pk]
    assert listed(lab, f"/reports/?kind=test&issued_since={today}&signed_by={lab.supervisor.pk}") == [report.pk]
    assert listed(lab, f"/reports/?signed_by={lab.manager.pk}") == []


def test_a_date_that_is_not_one_is_refused_or_said_to_be_ignored(lab):
    assert lab.api(lab.viewer).get("/api/v1/tests/?tested_since=03/04/2026").status_code == 400
    page = lab.browser(lab.viewer).get("/tests/?tested_since=2026-02-30")
    assert "is not understood" in page.text
    assert in_force(page) == {}


def test_each_filter_in_force_is_named_and_can_be_taken_off(lab):
    project, mold = f"project={lab.project.pk}", f"equipment={lab.mold.pk}"
    page = lab.browser(lab.viewer).get(f"/tests/?{project}&tested_since=2026-12-01&{mold}&search=&ordering=depth")
    assert in_force(page) == {
        "Project: Ring road": f"/tests/?tested_since=2026-12-01&{mold}&ordering=depth",
        "Tested from 1 Dec 2026": f"/tests/?{project}&{mold}&ordering=depth",
        "Equipment: M-01": f"/tests/?{project}&tested_since=2026-12-01&ordering=depth",
    }
    assert "Project: Ring road" in page.text


@pytest.mark.parametrize("name", LISTS)
def test_every_filter_has_a_label_and_words(lab, name):
    browser = lab.browser(lab.viewer)
    page = browser.get(f"/{name}/")
    assert "invalid name" not in page.text
    for box in page.context["filters"]:
        assert re.fullmatch("[A-Z][a-z' ]+", box.label)
        choices = [value for value, _ in getattr(box.field.widget, "choices", ()) if value]
        value = "2026-12-01" if hasattr(box.field, "input_formats") else next(iter(choices), "1")
        assert len(in_force(browser.get(f"/{name}/", {box.name: value}))) == 1, box.name


def test_pickers_are_filled_only_when_they_are_unfolded(lab):
    assert lab.client
    browser = lab.browser(lab.viewer)
    assert "Ring road" not in browser.get("/tests/").text
    pickers = browser.get(f"/tests/?project={lab.project.pk}&pickers=filled").text
    assert f'<option value="{lab.project.pk}" selected>Ring road · County roads</option>' in pickers
    assert "The colleague" in pickers
    assert "The client" not in pickers


def test_a_client_learns_no_other_project_and_no_person(lab):
    secret = register_project(lab.tech, client=register_client(lab.tech, name="Rival"), name="Secret dam")
    sample = register_sample(lab.tech, project=secret, description="Silt")
    browser = lab.browser(lab.client)
    address = f"/reports/?project={secret.pk}&signed_by={lab.supervisor.pk}&sample={sample.pk}"
    page, pickers = browser.get(address), browser.get(f"{address}&pickers=filled")
    for word in ("Secret dam", "Rival", "The supervisor", sample.number):
        assert word not in page.text + pickers.text
    assert "Ring road" in pickers.text
    assert "Project: not known" in in_force(page)
    assert "Project: not known" in in_force(browser.get("/reports/?project=9999"))
    assert "Project: Ring road" in in_force(browser.get(f"/reports/?project={lab.project.pk}"))
