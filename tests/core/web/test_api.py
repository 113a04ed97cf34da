import pytest
from django.core.management import call_command

from core import jobs
from core.records import clock
from tests.lab import PASSWORD, pdf_pages
from tests.worksheets import EXAMPLES, assert_as_expected, stored_proctor

V1 = "/api/v1"


def test_every_example_over_the_api(lab):
    api = lab.api(lab.viewer)
    for example in EXAMPLES.values():
        assert_as_expected(api.post(f"{V1}/calculate/", example["worksheet"]).json(), example["expect"])


def test_the_whole_job(lab):
    assert lab.mold
    tech, supervisor = lab.api(lab.tech), lab.api(lab.supervisor)

    def post(api, path, status=200, **body):
        response = api.post(f"{V1}/{path}/", body)
        assert response.status_code == status, response.json()
        return response.json()

    client = post(tech, "clients", 201, name="Water district")
    project = post(tech, "projects", 201, client=client["id"], name="Dam")
    sample = post(tech, "samples", 201, project=project["id"], description="Clay")
    test = post(tech, "tests", 201, sample=sample["id"], method="d698-00a")
    path = f"tests/{test['id']}"
    etag = tech.get(f"{V1}/{path}/")["ETag"]
    saved = tech.patch(f"{V1}/{path}/", {"readings": stored_proctor(clock.today())}, headers={"If-Match": etag}).json()
    assert_as_expected(saved, EXAMPLES["d698-lean-clay"]["expect"])
    assert saved["outstanding"] == []
    post(tech, f"{path}/submit")
    assert post(tech, f"{path}/recall", reason="Too soon")["status"] == "draft"
    post(tech, f"{path}/submit")
    assert post(supervisor, f"{path}/return", comment="Look again")["status"] == "draft"
    post(tech, f"{path}/submit")
    post(tech, f"{path}/approve", 403, password=PASSWORD)
    report = post(supervisor, f"{path}/approve", password=PASSWORD)["report"]
    post(supervisor, f"{path}/approve", 409, password=PASSWORD)
    assert tech.get(f"{V1}/reports/{report}/pdf/").status_code == 409
    jobs.run_due()
    pdf = tech.get(f"{V1}/reports/{report}/pdf/", headers={"Accept": "application/pdf"})
    assert "109.6 lbf/ft³" in pdf_pages(pdf.content)[0]

    amendment = post(tech, f"{path}/amend", 201, reason="Typo")
    post(tech, f"tests/{amendment['id']}/submit")
    post(supervisor, f"tests/{amendment['id']}/approve", password=PASSWORD)
    post(supervisor, f"tests/{amendment['id']}/withdraw", reason="Wrong bag")
    for listed in ("tests", "reports"):
        rows = tech.get(f"{V1}/{listed}/?sample={sample['id']}&ordering=id").json()["results"]
        assert [(row["revision"], row["status"]) for row in rows] == [(1, "superseded"), (2, "withdrawn")]


@pytest.mark.parametrize(("resource", "change"), [("tests", {"readings": {}}), ("samples", {"location": "TP-2"})])
def test_an_edit_needs_the_current_etag(lab, resource, change):
    test, api = lab.draft(), lab.api(lab.tech)
    url = f"{V1}/{resource}/{test.pk if resource == 'tests' else test.sample_id}/"
    etag = {"If-Match": api.get(url)["ETag"]}
    statuses = [api.patch(url, change, headers=headers).status_code for headers in ({}, etag, etag, {"If-Match": "*"})]
    assert statuses == [428, 200, 412, 412]


def test_a_json_number_is_stored_as_typed(lab):
    body = f'{{"sample": {lab.sample().pk}, "method": "d698-00a", "readings": {{"specific_gravity": 2.70}}}}'
    response = lab.api(lab.tech).post(f"{V1}/tests/", body, content_type="application/json")
    assert response.json()["readings"] == {"specific_gravity": "2.70"}


@pytest.mark.parametrize(
    ("path", "body", "field"),
    [
        ("samples", {"project": None}, "project"),
        ("samples", {"project": 10**30}, "project"),
        ("samples", {"project": True}, "project"),
        ("samples", {"description": ""}, "description"),
        ("samples", {"depth": "deep"}, "depth"),
        ("samples", {"sampled_on": "2999-01-01"}, "sampled_on"),
        ("samples", {"received_at": "2999-01-01T00:00Z"}, "received_at"),
        ("samples", {"received_at": "0001-01-01T00:00Z"}, "received_at"),
        ("samples", {"locaton": "TP-1"}, "locaton"),
        ("tests", {"method": "d699"}, "method"),
        ("tests", {"method": "mold-calibration"}, "method"),
        ("tests", {"readings": {"points": [{"tear": "1"}]}}, "points.0.tear"),
        ("tests", {"readings": []}, "readings"),
        ("tests", {"units": {"mass": "oz"}}, "units.mass"),
        ("equipment", {"kind": "rammer"}, "rammer_type"),
        ("calculate", {"method": "d699"}, "method"),
    ],
)
def test_bad_input_gets_a_400_that_names_it(lab, path, body, field):
    good = {
        "samples": {"project": lab.project.pk, "description": "Clay"},
        "tests": {"sample": lab.sample().pk, "method": "d698-00a"},
    }
    response = lab.api(lab.tech).post(f"{V1}/{path}/", good.get(path, {}) | body)
    assert (response.status_code, list(response.json()["fields"])) == (400, [field])


@pytest.mark.parametrize("body", ["{", "[1]", "null", '"text"', '{"name": "\\u0000"}'])
@pytest.mark.parametrize("path", ["clients", "tests"])
def test_a_bad_body_gets_a_400(lab, path, body):
    response = lab.api(lab.tech).post(f"{V1}/{path}/", body, content_type="application/json")
    assert (response.status_code, set(response.json())) == (400, {"code", "detail", "fields"})


@pytest.mark.parametrize(
    ("query", "status"),
    [
        ("ordering=colour", 400),
        ("project=x", 400),
        (f"project={10**30}", 400),
        ("search=%00", 400),
        ("cursor=cD14", 404),
    ],
)
def test_a_bad_query_is_refused(lab, query, status):
    assert lab.api(lab.viewer).get(f"{V1}/samples/?{query}").status_code == status


def test_following_next_gives_each_row_once_while_others_write(lab):
    expected, api = [lab.sample().pk for _ in range(5)][::-1], lab.api(lab.viewer)
    seen, url = [], f"{V1}/samples/?page_size=2"
    while url:
        page = api.get(url).json()
        seen, url = seen + [row["id"] for row in page["results"]], page["next"]
        lab.sample()
    assert seen == expected


def test_the_feed_goes_on_from_a_cursor(lab):
    api = lab.api(lab.manager)
    assert lab.api(lab.viewer).get(f"{V1}/events/?subject_type=person").json()["results"] == []
    cursor = api.get(f"{V1}/events/").json()["results"][-1]["cursor"]
    lab.sample()
    names = [event["name"] for event in api.get(f"{V1}/events/?after={cursor}").json()["results"]]
    assert names == ["client.created", "project.created", "sample.registered", "sample.custody"]


def test_methods_declare_their_readings(lab):
    method = lab.api(lab.viewer).get(f"{V1}/methods/d698-00a/").json()
    points = next(reading for reading in method["readings"] if reading["name"] == "points")
    assert {"name": "tare", "type": "number", "unit": "g"}.items() <= points["readings"][2].items()


def test_the_openapi_document_is_valid(tmp_path):
    call_command("spectacular", validate=True, fail_on_warn=True, file=tmp_path / "api.yaml")
    assert "/api/v1/tests/{id}/approve/" in (tmp_path / "api.yaml").read_text()
