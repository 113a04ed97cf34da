"""Pages start in the project's or the lab's units. The API starts in those of release 0.1.0."""

import json
import re

import pytest
from django.urls import reverse

from core.lab.services import edit_lab
from core.models import Event, Lab
from core.worksheets import signoff
from equipment.models import Calibration, Service
from equipment.services import add_item
from samples.models import Sample
from samples.services import register_project, register_sample
from tests.lab import PASSWORD, days_ago, markup
from tests.worksheets import LIME_PLAN, stored_proctor
from tests_app.lime.models import LimeStudy
from tests_app.models import LabTest

RELEASED = {"report": "inch-pound", "mass": "g", "length": "mm", "force": "N", "volume": "cm3", "density": "Mg/m3"}


def chosen(response, name):
    options = re.search(rf'<select[^>]* name="{name}".*?</select>', markup(response))[0]
    return re.search(r'value="([^"]*)" selected', options)[1]


def state_of(response):
    return json.loads(re.search(r'id="state" type="application/json">(.*?)</script>', response.text)[1])


@pytest.fixture
def metric(lab):
    return register_project(lab.tech, client=lab.project.client, name="Metric road", report_units="si")


def start(lab, sample, method, by=None):
    lab.browser(by or lab.tech).post(reverse("sample-start-test", args=[sample.pk]), {"method": method})
    return LabTest.objects.latest("pk")


def save(lab, test, by, **sent):
    body = {"version": test.version, "save": True, **sent}
    assert lab.browser(by).post(reverse("test-live", args=[test.pk]), body, "application/json").status_code == 200
    test.refresh_from_db()


def register(lab, project, **values):
    values = {"project": project.pk, "description": "Clay", "received_at": f"{days_ago(2)}T09:30", **values}
    assert lab.browser(lab.tech).post(reverse("sample-new"), values).status_code == 302
    return Sample.objects.latest("pk")


@pytest.mark.parametrize("page", ["sample-new", "sample-new-several"])
def test_a_depth_starts_in_the_projects_units_or_else_the_labs(lab, metric, page):
    browser = lab.browser(lab.tech)
    assert chosen(browser.get(reverse(page)), "depth_unit") == "ft"
    assert chosen(browser.get(reverse(page), {"project": lab.project.pk}), "depth_unit") == "ft"
    assert chosen(browser.get(reverse(page), {"project": metric.pk}), "depth_unit") == "m"
    edit_lab(lab.manager, Lab.get().version, report_units="si")
    assert chosen(browser.get(reverse(page)), "depth_unit") == "m"


def test_a_unit_of_depth_is_remembered_for_its_person_and_its_system_alone(lab, metric):
    def starts_in(project, person=lab.tech):
        return chosen(lab.browser(person).get(reverse("sample-new"), {"project": project.pk}), "depth_unit")

    register(lab, metric, depth="3", depth_unit="m")
    register(lab, lab.project, depth="", depth_unit="m")
    assert starts_in(lab.project) == "ft"
    register(lab, lab.project, depth="3", depth_unit="m")
    assert (starts_in(lab.project), starts_in(lab.project, lab.colleague)) == ("m", "ft")
    register(lab, lab.project, depth="3", depth_unit="ft")
    assert (starts_in(lab.project), starts_in(metric)) == ("ft", "m")


def test_register_another_keeps_the_dates_and_the_unit(lab):
    sample = register(lab, lab.project, depth="3", depth_unit="m", sampled_on=days_ago(5), location="B-1")
    browser = lab.browser(lab.colleague)
    link = re.search(r'href="([^"]*)">Register another', markup(browser.get(sample.get_absolute_url())))[1]
    page = browser.get(link)
    assert (chosen(page, "project"), chosen(page, "depth_unit")) == (str(lab.project.pk), "m")
    assert f'name="sampled_on" value="{days_ago(5)}"' in page.text
    assert f'name="received_at" value="{days_ago(2)}T09:30"' in page.text
    assert "B-1" not in page.text


def test_an_edit_page_keeps_a_unit_that_has_a_number_and_suits_one_that_has_none(lab):
    browser = lab.browser(lab.tech)
    assert chosen(browser.get(reverse("sample-edit", args=[lab.sample(depth="3").pk])), "depth_unit") == "m"
    blank = lab.sample()
    address = reverse("sample-edit", args=[blank.pk])
    assert chosen(browser.get(address), "depth_unit") == "ft"
    values = {"description": blank.description, "retain_until": blank.retain_until, "depth_unit": "ft", "version": 1}
    browser.post(address, values)
    assert Sample.objects.get(pk=blank.pk).version == 1
    browser.post(address, {**values, "depth": "3"})
    assert Sample.objects.get(pk=blank.pk).origin == "3 ft"


def test_a_target_strength_starts_in_the_projects_units(lab, metric):
    browser = lab.browser(lab.tech)
    assert chosen(browser.get(reverse("project-new")), "target_unit") == "lbf/in.²"
    assert chosen(browser.get(reverse("project-edit", args=[lab.project.pk])), "target_unit") == "lbf/in.²"
    assert chosen(browser.get(reverse("project-edit", args=[metric.pk])), "target_unit") == "kPa"


def test_sheets_start_in_inches_and_pounds_force_but_weigh_in_grams(lab, metric):
    assert start(lab, lab.sample(), "d5102-09").units == RELEASED | {"length": "in", "force": "lbf"}
    in_si = register_sample(lab.tech, project=metric, description="Clay")
    assert start(lab, in_si, "d5102-09").units == RELEASED | {"report": "si"}
    mold = add_item(lab.tech, kind="mold")
    lab.browser(lab.tech).post(reverse("equipment-calibrate", args=[mold.pk]), {"method": "mold-certificate"})
    assert Calibration.objects.get().units == RELEASED | {"length": "in", "volume": "ft3"}


def test_a_sheet_starts_in_its_persons_last_choice_for_that_method_and_system(lab, metric):
    save(lab, start(lab, lab.sample(), "d698-00a"), lab.tech, units={"mass": "lb"})
    assert start(lab, lab.sample(), "d698-00a").units["mass"] == "lb"
    assert start(lab, lab.sample(), "d698-00a", lab.colleague).units["mass"] == "g"
    assert start(lab, lab.sample(), "d5102-09").units["mass"] == "g"
    assert start(lab, register_sample(lab.tech, project=metric, description="Clay"), "d698-00a").units["mass"] == "g"


def test_one_sheet_reported_in_si_does_not_change_the_next(lab):
    save(lab, start(lab, lab.sample(), "d5102-09"), lab.tech, units={"report": "si", "length": "mm"})
    assert start(lab, lab.sample(), "d5102-09").units == RELEASED | {"length": "in", "force": "lbf"}


def test_a_lime_plan_starts_in_the_projects_units_and_remembers_its_lengths(lab, metric):
    browser = lab.browser(lab.tech)
    page = browser.get(
        reverse("sample-plan-study", args=[register_sample(lab.tech, project=metric, description="Clay").pk])
    )
    assert chosen(page, "length") == "mm"
    assert "Target dry unit weight, kN/m³" in page.text
    address = reverse("sample-plan-study", args=[lab.sample().pk])
    assert chosen(browser.get(address), "length") == "in"
    typed = {"lime_contents": "4", "ages": "7", "target_dry_unit_weight": "100", "length": "mm"}
    assert browser.post(address, LIME_PLAN | typed).status_code == 302
    assert LimeStudy.objects.get().units == RELEASED | {"force": "lbf"}
    assert chosen(browser.get(address), "length") == "mm"


def test_the_api_keeps_its_released_defaults_whatever_was_chosen_on_pages(lab):
    save(lab, start(lab, lab.sample(), "d5102-09"), lab.tech, units={"mass": "lb"})
    register(lab, lab.project, depth="3", depth_unit="ft")
    api = lab.api(lab.tech)

    def post(route, **body):
        return api.post(f"/api/v1/{route}/", body, format="json").json()

    sample = {"project": lab.project.pk, "description": "Clay", "depth": "3"}
    made = post("samples", **sample)
    assert made["depth_unit"] == "m"
    assert post("projects", client=lab.project.client_id, name="Yard")["target_unit"] == "kPa"
    assert post("tests", sample=made["id"], method="d5102-09")["units"] == RELEASED
    mold = add_item(lab.tech, kind="mold")
    assert post("calibrations", equipment=mold.pk, method="mold-certificate")["units"] == RELEASED
    assert (
        api.post(reverse("api:intake"), {"samples": [sample], "tests": ["d5102-09"]}, format="json").status_code == 201
    )
    assert LabTest.objects.latest("pk").units == RELEASED


def order_at_receipt(lab, by, name="Standard Proctor"):
    values = {"project": lab.project.pk, "received_at": f"{days_ago(2)}T09:30", "depth_unit": "ft", "tests": [name]}
    answer = lab.browser(by).post(reverse("sample-new-several"), {**values, "samples.0.description": "Clay"})
    assert answer.status_code == 302
    return LabTest.objects.latest("pk")


def test_a_test_ordered_at_receipt_comes_up_with_its_technicians_equipment_and_units(lab):
    ordered = order_at_receipt(lab, lab.supervisor)
    save(lab, lab.draft(), lab.tech, units={"mass": "kg"})
    events = Event.objects.count()
    page = lab.browser(lab.tech).get(ordered.get_absolute_url())
    assert (chosen(page, "mold"), chosen(page, "units.mass")) == (lab.mold.number, "kg")
    assert state_of(page)["readings"]["mold"] == lab.mold.number
    assert state_of(lab.browser(lab.colleague).get(ordered.get_absolute_url()))["readings"] == {}
    ordered.refresh_from_db()
    assert (ordered.readings, ordered.version, Event.objects.count()) == ({}, 1, events)


def test_the_receiver_can_sign_the_test_that_they_ordered(lab):
    ordered = order_at_receipt(lab, lab.supervisor)
    assert lab.mold
    save(lab, ordered, lab.tech, readings=stored_proctor(days_ago(0)))
    signed = signoff.approve(lab.supervisor, signoff.submit(lab.tech, ordered, "A small sample"), PASSWORD)
    assert signed.performed_by == lab.tech.name


def test_equipment_is_not_put_on_a_sheet_that_someone_has_typed_in(lab):
    ordered = order_at_receipt(lab, lab.supervisor)
    lab.draft()
    save(lab, ordered, lab.colleague, readings={"procedure": "A"})
    assert state_of(lab.browser(lab.tech).get(ordered.get_absolute_url()))["readings"] == {"procedure": "A"}


def test_equipment_that_is_out_of_service_is_not_brought_up(lab):
    ordered = order_at_receipt(lab, lab.supervisor)
    rammer = lab.draft().readings["rammer"]
    lab.mold.status = Service.RETIRED
    lab.mold.save()
    readings = state_of(lab.browser(lab.tech).get(ordered.get_absolute_url()))["readings"]
    assert (readings.get("mold"), readings["rammer"]) == (None, rammer)


def test_a_molds_volume_is_in_cubic_feet_on_a_sheet_that_a_page_started(lab):
    """943.6 cm³ is 943.6 / 28,316.85 = 0.03332 ft³."""
    by_api = lab.draft()
    browser = lab.browser(lab.tech)
    assert "M-01 · 943.6 cm³" in browser.get(by_api.get_absolute_url()).text
    test = start(lab, lab.sample(), "d698-00a")
    assert "M-01 · 0.03332 ft³" in browser.get(test.get_absolute_url()).text
    save(lab, test, lab.tech, readings=by_api.readings)
    assert test.answer["results"] == by_api.answer["results"]
    assert "0.03332 ft³ (943.6 cm³)" in markup(browser.get(lab.sign_off(test).get_absolute_url()))
