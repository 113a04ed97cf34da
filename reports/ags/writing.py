"""From groups of rows to the text of a file, with the groups that describe them."""

import csv
import io
import re
import unicodedata
import zlib
from collections.abc import Mapping
from decimal import Decimal

from reports.ags.dictionary import Heading, dictionary
from samples.importing.ags import KEYS
from standards.control_characters import without_controls
from standards.rounding import Digits, Step

Groups = dict[str, list[dict[str, object]]]
_SIGNS = str.maketrans(
    {"°": "deg", "±": "+/-", "–": "-", "—": "-", "−": "-", "×": "x", "·": ",", "⁄": "/", "ß": "ss", "ø": "o", "Ø": "O"}
    | {"“": "'", "”": "'", "‘": "'", "’": "'", '"': "'", "æ": "ae", "ł": "l", "Ł": "L", "≥": ">=", "≤": "<="}
)


def as_ascii(text: str) -> str:
    """AGS4 allows nothing else, and no line break."""
    letters = unicodedata.normalize("NFKD", " ".join(text.split())).translate(_SIGNS)
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.sub(r"[^ -~]", "?", plain)


def as_key(text: str) -> str:
    """For a key of our own making. Two names that lose their letters must still differ."""
    plain = as_ascii(text)
    return f"{plain} {zlib.crc32(text.encode()):08X}" if plain.count("?") > text.count("?") else plain


def _text(name: str, value: object, heading: Heading) -> str:
    if value is None:
        return ""
    if not isinstance(value, Decimal):
        text = without_controls(str(value), gap=" ")
        return text if name in KEYS else as_ascii(text)
    if heading.type.endswith("SF"):
        return Digits(int(heading.type[0]))(value)
    return Step(f"{Decimal(1).scaleb(-int(heading.type[0]) if heading.type.endswith('DP') else -2):f}")(value)


def _headings(group: str, rows: list[dict[str, object]]) -> dict[str, Heading]:
    return {
        name: heading
        for name, heading in dictionary().headings[group].items()
        if heading.is_key or any(row.get(name) not in (None, "") for row in rows)
    }


def ags_text(groups: Groups, descriptions: Mapping[tuple[str, str], str], depth: Heading) -> str:
    """`descriptions` are of the client's own codes, and `depth` is how the client wrote SAMP_TOP."""
    known = dictionary()
    headings = {group: _headings(group, rows) for group, rows in groups.items()}
    for own in headings.values():
        own.update({"SAMP_TOP": depth} if "SAMP_TOP" in own else {})
    codes = {
        (name, code)
        for group, own in headings.items()
        for name in own
        if own[name].type == "PA"
        for row in groups[group]
        for code in str(row.get(name) or "").split("+")
        if code
    }
    described = {**known.abbreviations, **descriptions}
    used = [heading for own in headings.values() for heading in own.values()]
    about: Groups = {
        # The group must have a row wherever a heading could take a code.
        "ABBR": [
            {"ABBR_HDNG": name, "ABBR_CODE": code, "ABBR_DESC": described.get((name, code), code.capitalize())}
            for name, code in sorted(codes or {("SAMP_TYPE", "B")})
        ],
        "TYPE": [{"TYPE_TYPE": name, "TYPE_DESC": known.types[name]} for name in sorted({h.type for h in used})],
        "UNIT": [
            {"UNIT_UNIT": name, "UNIT_DESC": known.units.get(name, name)}
            for name in sorted({h.unit for h in used} - {""})
        ],
    }
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    for group, rows in {**groups, **about}.items():
        own = headings.get(group) or _headings(group, rows)
        writer.writerows(
            [
                ["GROUP", group],
                ["HEADING", *own],
                ["UNIT", *(heading.unit for heading in own.values())],
                ["TYPE", *(heading.type for heading in own.values())],
                *(["DATA", *(_text(name, row.get(name), heading) for name, heading in own.items())] for row in rows),
                [],
            ]
        )
    return text.getvalue()
