"""A program written against a release's OpenAPI document keeps working."""

import copy
import gzip
import json
from pathlib import Path

import pytest
from drf_spectacular.generators import SchemaGenerator

RELEASED = sorted((Path(__file__).parents[1] / "released").glob("openapi-*.json.gz"))
UPPER, LOWER = ("maxLength", "maxItems", "maximum"), ("minLength", "minItems", "minimum")


def kinds(schema):
    named = schema.get("type", [])
    return {named} if isinstance(named, str) else set(named)


def changes(old, new, where, sent):
    """What breaks. A request's schema may only widen; a reply's may only gain properties and values."""
    if old.get("$ref") != new.get("$ref"):
        yield f"{where} is of another schema"
    narrower, wider = (kinds(old), kinds(new)) if sent else (kinds(new), kinds(old))
    if wider and not narrower <= wider:
        yield f"{where} changed type"
    if "enum" in new and not set(old.get("enum", ["any"] * sent)) <= set(new["enum"]):
        yield f"{where} lost a value"
    before, after = set(old.get("required", ())), set(new.get("required", ()))
    for name in after - before if sent else before - after:
        yield f"{where}.{name} {'is now required' if sent else 'may now be absent'}"
    for bound in (*UPPER, *LOWER) if sent else ():
        if bound in new and (bound not in old or (old[bound] - new[bound]) * (1 if bound in UPPER else -1) > 0):
            yield f"{where} has a tighter {bound}"
    for name, inner in old.get("properties", {}).items():
        if name in new.get("properties", {}):
            yield from changes(inner, new["properties"][name], f"{where}.{name}", sent)
        else:
            yield f"{where}.{name} is gone"
    for key in ("items", "additionalProperties", "schema"):
        if isinstance(old.get(key), dict) and isinstance(new.get(key), dict):
            yield from changes(old[key], new[key], where, sent)
    for key in ("anyOf", "oneOf", "allOf"):
        for option in old.get(key, ()):
            if all(any(changes(option, other, where, sent)) for other in new.get(key, ())):
                yield f"{where} lost an alternative"


def as_schema(operation):
    """An operation's inputs and its replies, each as one object."""
    body = operation.get("requestBody", {})
    inputs = {each["name"]: each["schema"] for each in operation.get("parameters", ())} | body.get("content", {})
    needed = [each["name"] for each in operation.get("parameters", ()) if each.get("required")]
    replies = {status: {"properties": reply.get("content", {})} for status, reply in operation["responses"].items()}
    return {"properties": inputs, "required": needed + ["body"] * body.get("required", 0)}, {"properties": replies}


def breaks(old, new):
    for path, operations in old["paths"].items():
        for method, operation in operations.items():
            if method not in new["paths"].get(path, {}):
                yield f"{method} {path} is gone"
                continue
            pairs = zip(as_schema(operation), as_schema(new["paths"][path][method]), (True, False), strict=True)
            for before, after, sent in pairs:
                yield from changes(before, after, f"{method} {path}", sent)
    for name, schema in old["components"]["schemas"].items():
        sent = name.endswith("Request") or name.startswith("Readings.")
        yield from changes(schema, new["components"]["schemas"].get(name, {}), name, sent)


def load(path):
    return json.loads(gzip.decompress(path.read_bytes()))


def test_nothing_that_a_release_documented_is_broken():
    today = json.loads(json.dumps(SchemaGenerator().get_schema(public=True), default=str))
    assert RELEASED
    assert [fault for path in RELEASED for fault in breaks(load(path), today)] == []


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda paths, _: paths["/api/v1/samples/"].pop("post"), "post /api/v1/samples/ is gone"),
        (lambda paths, _: paths["/api/v1/samples/"]["get"]["parameters"].pop(), "is gone"),
        (lambda _, schemas: schemas["Sample"]["properties"].pop("depth"), "Sample.depth is gone"),
        (lambda _, schemas: schemas["Sample"]["properties"]["depth"].update(type="number"), "changed type"),
        (lambda _, schemas: schemas["SampleRequest"]["required"].append("depth"), "is now required"),
        (lambda _, schemas: schemas["SampleRequest"]["properties"]["depth"].update(maxLength=5), "tighter"),
        (lambda _, schemas: schemas["Readings.d698-00a"]["properties"].pop("fit"), "fit is gone"),
    ],
)
def test_a_break_is_noticed(change, fault):
    old = load(RELEASED[0])
    new = copy.deepcopy(old)
    change(new["paths"], new["components"]["schemas"])
    (found,) = breaks(old, new)
    assert fault in found
