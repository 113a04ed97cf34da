"""The headings' order, types and units, from the AGS4 dictionary that python-ags4 carries."""

from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

EDITION = "4.1.1"


class Heading(NamedTuple):
    type: str
    unit: str
    is_key: bool


class Dictionary(NamedTuple):
    headings: dict[str, dict[str, Heading]]
    types: dict[str, str]
    units: dict[str, str]
    abbreviations: dict[tuple[str, str], str]


@cache
def dictionary() -> Dictionary:
    from python_ags4 import AGS4

    path = files("python_ags4") / f"Standard_dictionary_v{EDITION.replace('.', '_')}.ags"
    groups = AGS4.AGS4_to_dict(str(path))[0]

    def rows(group: str, *names: str) -> list[Any]:
        return list(zip(*(groups[group][f"{group}_{name}"][2:] for name in names), strict=True))

    headings: dict[str, dict[str, Heading]] = {}
    for kind, group, name, status, data_type, unit in rows("DICT", "TYPE", "GRP", "HDNG", "STAT", "DTYP", "UNIT"):
        if kind == "HEADING":
            headings.setdefault(group, {})[name] = Heading(data_type, unit, "KEY" in status)
    return Dictionary(
        headings,
        dict(rows("TYPE", "TYPE", "DESC")),
        dict(rows("UNIT", "UNIT", "DESC")),
        {(heading, code): text for heading, code, text in rows("ABBR", "HDNG", "CODE", "DESC")},
    )
