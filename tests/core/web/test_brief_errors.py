"""However much is wrong with a request, its lists are counted before they are checked, and the reply is short."""

import base64
from urllib.parse import urlencode

import pytest

MANY_KEYS = {f"key{number}": 1 for number in range(3000)}
LONG = "x" * 200_000
SHORT_REPLY = 25_000


def post(lab, path, body):
    return lab.api(lab.manager).post(f"/api/v1/{path}", body)


@pytest.mark.parametrize(
    ("path", "name", "most"),
    [
        ("intake/", "samples", 200),
        ("intake/", "tests", 20),
        ("projects/", "editions", 100),
        ("webhooks/", "events", 50),
        ("samples/{sample}/split/", "masses", 1000),
    ],
)
def test_a_long_list_is_refused_for_its_length(lab, path, name, most):
    response = post(lab, path.format(sample=lab.sample().pk), {name: [{}] * (most + 1)})
    assert response.json()["fields"] == {name: [f"Ensure this field has no more than {most} elements."]}


def test_a_list_at_its_limit_is_taken(lab):
    response = post(lab, "intake/", {"samples": [{"project": lab.project.pk, "description": "Clay"}] * 200})
    assert (response.status_code, len(response.json())) == (201, 200)


@pytest.mark.parametrize(
    ("path", "body", "words"),
    [
        ("clients/", MANY_KEYS, "2,980 more unknown fields are not listed."),
        ("intake/", {"samples": [{}] * 200}, "350 more errors are not listed."),
        ("calculate/", {"method": "d698-00a", "readings": MANY_KEYS}, "2,980 more errors are not listed."),
        ("calculate/", {"method": "d698-00a", "readings": {"points": [{"tare": "x"}] * 24}}, "more errors are not"),
        ("calculate/", {"method": "d698-00a", "units": MANY_KEYS}, "The units are"),
        ("calculate/", {"method": "d698-00a", "units": {LONG: "g"}}, "The units are"),
        ("calculate/", [{"method": "d698-00a", "units": {LONG: "g"}}], "The units are"),
        ("equipment/", {"kind": LONG}, "is not a valid choice"),
        ("projects/", {"editions": [LONG[:2000]] * 100}, "is not a valid choice"),
    ],
    ids=range(9),
)
def test_a_reply_lists_some_errors_and_counts_the_rest(lab, path, body, words):
    reply = post(lab, path, body).content.decode()
    assert words in reply
    assert len(reply) < 3 * SHORT_REPLY


def test_a_refusal_by_a_service_is_as_short(lab):
    samples = [{"project": lab.project.pk, "description": "Clay", "depth": "deep"}] * 200
    error = post(lab, "intake/", {"samples": samples}).json()
    assert (len(error["fields"]), error["detail"][-31:]) == (50, "150 more errors are not listed.")


def test_a_stored_sheet_and_its_live_route_count_unknown_readings(lab):
    test = lab.draft()
    body = {"readings": MANY_KEYS}
    patched = lab.api(lab.tech).patch(f"/api/v1/tests/{test.pk}/", body, headers={"If-Match": f'"{test.version}"'})
    typed = lab.browser(lab.tech).post(f"/tests/{test.pk}/live/", body | {"version": 1}, "application/json")
    for response in (patched, typed):
        assert response.json()["detail"].endswith("2,980 more errors are not listed.")
        assert len(response.content) < SHORT_REPLY


def test_objects_are_counted_before_they_are_made(lab):
    response = lab.api(lab.tech).post(
        "/api/v1/clients/", b"[%b[]]" % (b"[]," * 999_999), content_type="application/json"
    )
    assert "over 1,000,000 objects and lists" in response.json()["detail"]


def test_a_long_query_is_no_fault_of_the_server(lab):
    api = lab.api(lab.tech)
    lab.sample()
    lab.sample()
    first = api.get("/api/v1/samples/", {"ordering": ",".join(["number"] * 3000), "page_size": 1}).json()
    assert len(api.get(first["next"]).json()["results"]) == 1
    cursor = base64.b64encode(urlencode({"p": "[" * 5000}).encode()).decode()
    assert api.get("/api/v1/samples/", {"cursor": cursor}).status_code == 404
    assert len(api.get("/api/v1/samples/", {"status": LONG}).content) < SHORT_REPLY
