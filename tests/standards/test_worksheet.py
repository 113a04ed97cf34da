import json

import pytest

from standards.json_text import BadJSON, read_json
from standards.worksheet import NotAWorksheet, calculate
from tests.worksheets import answer_to, codes, finding, readings_of


def test_an_unknown_reading_is_an_error_with_a_suggestion():
    answer = answer_to("d698-lean-clay", specific_gravty="2.7")
    assert "Did you mean “specific_gravity”" in finding(answer, "unknown-reading").message
    assert answer.results == {}


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"points": "five"}, "wrong-shape"),
        ({"points": [["5976"]]}, "wrong-shape"),
        ({"mold_mass": {"g": 1}}, "wrong-shape"),
        ({"points": [{}] * 31}, "too-many-rows"),
        ({"remarks": "x" * 2001}, "text-too-long"),
        ({"procedure": "D"}, "unknown-choice"),
        ({"tested_on": "2026-02-30"}, "not-a-date"),
        ({"mold_mass": True}, "not-a-number"),
    ],
)
def test_a_reading_of_the_wrong_kind_is_an_error(change, code):
    assert code in [error.code for error in answer_to("d698-lean-clay", **change).errors]


@pytest.mark.parametrize(
    ("worksheet", "field"),
    [
        ("text", "worksheet"),
        ({}, "method"),
        ({"method": ["d698"]}, "method"),
        ({"method": "d698-00a", "reading": {}}, "reading"),
        ({"method": "d698-00a", "units": {"mass": "stone"}}, "units.mass"),
    ],
)
def test_what_is_not_a_worksheet_is_refused_by_field(worksheet, field):
    with pytest.raises(NotAWorksheet) as refusal:
        calculate(worksheet)
    assert refusal.value.field == field


def test_a_blank_row_is_ignored_and_the_others_keep_their_numbers():
    points = readings_of("d698-lean-clay")["points"]
    answer = answer_to("d698-lean-clay", points=[points[0], {"tare": " ", "id": "x"}, *points[1:], {}])
    assert codes(answer) == []
    assert [row["row"].value for row in answer.tables["points"]] == ["1", "3", "4", "5", "6"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_json_keeps_its_digits_in_any_unicode_encoding(encoding):
    assert read_json('{"a": 6.50, "b": "ñ"}'.encode(encoding)) == {"a": "6.50", "b": "ñ"}


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b'{"a": 1,\n}', "line 2"),
        ('{"a": "ñ"}'.encode("cp1252"), "not UTF-8"),
        (b'{"a": 1, "a": 2}', "twice"),
        (b"[" * 100_000, "too deeply"),
        (json.dumps({"a": "\ud800"}).encode(), "broken character"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_json_names_its_cause(data, cause):
    with pytest.raises(BadJSON, match=cause):
        read_json(data)
