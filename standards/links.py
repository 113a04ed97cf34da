"""What a signed test offers to a sheet that links to it."""

from collections.abc import Mapping
from typing import Any

from standards.declaration import Method, ResultLink
from standards.registry import METHODS
from standards.shape import Readings, flatten


def methods_offered(link: ResultLink) -> list[Method]:
    return [method for method in METHODS.values() if link.take_from(method)]


def values_offered(readings: Readings, answer: Mapping[str, Any]) -> dict[str, str]:
    """Its readings, its tables' computed cells and its results, by path and as its report gives them.

    `answer` is the stored one. A computed value wins over a reading of the same name, and has its unit at `.unit`.
    """
    values: dict[str, str] = dict(flatten(readings)) | answer["read_as"]
    computed = dict(answer["results"])
    for table, rows in answer["tables"].items():
        for cells in rows:
            index = int(cells["row"]["value"]) - 1
            computed |= {f"{table}.{index}.{name}": cell for name, cell in cells.items() if name != "row"}
    for path, cell in computed.items():
        values[path] = cell["value"]
        values[f"{path}.unit"] = cell["unit"]
    values.update(flatten(answer["measured"], "measured"))
    return values
