"""The tins in the oven, and recording their dry masses."""

from datetime import datetime, timedelta

import pytest

from core.models import Event
from core.records import clock
from core.worksheets import signoff
from tests.worksheets import stored_proctor
from tests_app.services import start_test
from tests_app.trays.listing import under_way

OVEN = "/api/v1/oven/"
WET = {"tin": "A1", "tare": "20.00", "tare_and_wet": "80.00"}


@pytest.fixture
def api(lab):
    return lab.api(lab.tech)


def water_content(lab, *specimens):
    return start_test(lab.tech, lab.sample(), "d2216-19", {"procedure": "B", "specimens": list(specimens)})


def weigh(api, test, field="specimens.0.tin", **body):
    return api.post(OVEN, {"test": test.pk, "field": field, **body})


def test_every_method_s_tins_are_listed_since_their_wet_mass(lab, api):
    with clock.pretend(clock.now() - timedelta(days=2)):
        test = water_content(lab, {"tin": "A1"}, {"tin": "Empty"})
    put_in = clock.now().replace(microsecond=0) - timedelta(days=1)
    with clock.pretend(put_in):
        test = lab.edit(test, specimens=[WET | {"tare_and_wet": "88.00"}, {"tin": "Empty"}])
    lab.edit(test, specimens=[WET, {"tin": "Empty"}])
    points = stored_proctor("")["points"]
    lab.draft(points=[points[0], points[1] | {"tare_and_dry": ""}])
    signoff.cancel(lab.tech, water_content(lab, WET), "Spilled")

    listed = api.get(OVEN).json()["results"]
    assert [(tin["row"], tin["wet"]) for tin in listed] == [
        ("Specimen 1", "80.00"),
        ("Point 2", points[1]["tare_and_wet"]),
    ]
    assert datetime.fromisoformat(listed[0]["since"]) - put_in < timedelta(minutes=1)
    assert under_way().tins_in_oven == 2


def test_a_dry_mass_changes_only_its_own_box(lab, api):
    test = water_content(lab, WET, WET | {"tin": "A2"})
    lab.edit(test, by=lab.colleague, remarks="Roots")
    tin = weigh(api, test, "specimens.1.tin", dry="70.00").json()
    # 100 × 10.00 / 50.00
    assert (tin["water_content"], tin["constant_mass"], tin["findings"]) == ("20.0", None, [])
    assert [change["field"] for change in Event.objects.latest("id").changes] == ["specimens.1.tare_and_dry"]
    assert [each["tin"] for each in api.get(OVEN).json()["results"]] == ["A1"]
    assert [each["dry"] for each in api.get(OVEN, {"tin": " a2"}).json()["results"]] == ["70.00"]

    assert weigh(api, test, "specimens.1.tin", dry="71.00").status_code == 412
    slip = weigh(api, test, "specimens.1.tin", dry="700.0", seen={"dry": "70.00"}).json()
    assert (slip["water_content"], slip["findings"][0]["code"]) == ("", "impossible-reading")


@pytest.mark.parametrize(("second", "is_constant"), [("69.98", True), ("69.50", False)])
def test_a_second_weighing_shows_constant_mass(lab, api, second, is_constant):
    """The further losses are 0.04 % and 1.0 % of the dry soil, and the limit is 0.1 %."""
    test = water_content(lab, WET)
    weigh(api, test, earlier_dry="70.00")
    assert api.get(OVEN).json()["results"][0]["earlier_dry"] == "70.00"
    assert weigh(api, test, dry=second).json()["constant_mass"] is is_constant


def test_a_mass_never_lands_on_another_tin(lab, api):
    test = water_content(lab, WET, {"tin": "A2", "tare": "21.00", "tare_and_wet": "90.00"})
    as_listed = {"test": test.pk, "field": "specimens.0.tin", "tin": "A1", "wet": "80.00", "values": {"dry": "70"}}

    def from_the_page():
        return lab.browser(lab.tech).post("/oven/weigh/", as_listed, "application/json").status_code

    test = lab.edit(test, specimens=test.readings["specimens"][1:])
    assert from_the_page() == weigh(api, test, tin="A1", dry="70").status_code == 409
    assert weigh(api, test, "remarks", dry="70").status_code == 409
    lab.edit(test, specimens=[WET | {"tin": "A7"}])
    assert from_the_page() == 200


def test_the_last_tin_to_come_out_brings_the_findings_on_the_whole_sheet(lab, api):
    test = lab.edit(water_content(lab, WET, WET | {"tin": "A2"}), drying_temperature="60")
    assert weigh(api, test, "specimens.1.tin", dry="70.00").json()["findings"] == []
    assert [each["code"] for each in weigh(api, test, dry="70.00").json()["findings"]] == ["drying-temperature"]
