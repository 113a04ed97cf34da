"""Each method's readings and results, in the OpenAPI document."""

from typing import Any

from standards.describe import describe
from standards.registry import METHODS

Schema = dict[str, Any]
SCALAR = ["string", "number", "boolean", "null"]


def _object(entries: list[Schema]) -> Schema:
    return {"type": "object", "properties": {entry["name"]: _reading(entry) for entry in entries}}


def _reading(entry: Schema) -> Schema:
    about = {"title": entry["label"]}
    kind = entry["type"]
    if kind == "group":
        return about | _object(entry["readings"])
    if kind in ("table", "derived", "log", "numbers"):
        items = {"type": SCALAR} if kind == "numbers" else _object(entry["readings"])
        return about | {"type": ["array", "string"] if kind == "log" else "array", "items": items}
    hints = {
        "number": f"From {entry.get('low')} to {entry.get('high')} {entry.get('unit')}".strip(),
        "choice": f"One of {', '.join(entry.get('options', ()))}",
        "date": "YYYY-MM-DD",
        "flag": "True or false",
        "equipment": f"The number of a {entry.get('kind')}",
        "test": "The label of an approved test",
    }
    return about | {"type": SCALAR, "description": ". ".join(filter(None, (hints.get(kind), entry["help"])))}


def _results(outputs: list[Schema]) -> Schema:
    def value(output: Schema) -> Schema:
        units = " or ".join(dict.fromkeys(filter(None, output["units"].values())))
        return {"$ref": "#/components/schemas/Value", "title": output["label"], "description": units}

    return {"type": "object", "properties": {output["name"]: value(output) for output in outputs}}


def _kinds_in(schema_name: str) -> tuple[str, ...]:
    if "Test" in schema_name:
        return ("test",)
    if "Calibration" in schema_name:
        return ("calibration",)
    return ()


def add_methods(result: Schema, **context: Any) -> Schema:
    """As `Readings.d698-00a` and `Results.d698-00a`. Which applies depends on `method`, so they are alternatives."""
    schemas = result["components"]["schemas"]
    for part in ("readings", "results"):
        for name, schema in list(schemas.items()):
            if name.startswith("Paginated"):
                continue
            kinds = _kinds_in(name)
            if part in schema.get("properties", ()) and (kinds or name.startswith(("Bare", "Answer", "PatchedRead"))):
                methods = [method.id for method in METHODS.values() if not kinds or method.kind in kinds]
                options = [{"$ref": f"#/components/schemas/{part.capitalize()}.{method}"} for method in methods]
                schema["properties"][part] = {**schema["properties"][part], "anyOf": options}
    for method in METHODS.values():
        described = describe(method)
        title = {"title": f"{method.name}, {method.standard}"}
        schemas[f"Readings.{method.id}"] = title | _object(described["readings"])
        schemas[f"Results.{method.id}"] = title | _results(described["results"])
    return result
