"""The standards' limits on instruments hold whatever tolerance the lab typed."""

import pytest

from standards.worksheet import calculate
from tests.worksheets import codes


def checked(kind, unit, pairs, tolerance="1000", **more):
    comparisons = [{"reference": reference, "indicated": indicated} for reference, indicated in pairs]
    readings = {"item_kind": kind, "unit": unit, "tolerance": tolerance, "comparisons": comparisons, **more}
    return calculate({"method": "reference-check", "readings": readings})


def certified(method="outside-certificate", **readings):
    return calculate({"method": method, "readings": {"verdict": "conforming", **readings}})


@pytest.mark.parametrize(
    ("kind", "unit", "pairs", "more", "field"),
    [
        ("oven", "°C", [("110", "115"), ("110", "105")], {}, None),
        ("oven", "°C", [("110", "110"), ("110", "115.1")], {}, "comparisons.1"),
        ("oven", "°C", [("117", "117")], {}, "comparisons.0"),
        ("oven", "°C", [("60", "61"), ("110", "111"), ("120", "119")], {}, None),
        ("oven", "°C", [("130", "130")], {}, "comparisons"),
        ("oven", "°F", [("230", "239"), ("230", "221")], {}, None),
        ("oven", "°F", [("230", "240")], {}, "comparisons.0"),
        ("", "°C", [("110", "118")], {}, "comparisons.0"),
        ("thermometer", "°C", [("20", "20.5"), ("110", "111")], {}, None),
        ("thermometer", "°F", [("68", "68.9")], {}, None),
        ("thermometer", "°C", [("20", "20.6")], {}, "comparisons.0"),
        ("thermometer", "°C", [("20", "20")], {"readability": "1"}, "readability"),
        ("load-frame", "kN", [("10", "10.125"), ("50", "50.1")], {}, None),
        ("load-frame", "kN", [("10", "10.126"), ("50", "50.1")], {}, "comparisons.0"),
        ("load-frame", "kN", [("10", "10.1")], {"full_range": "50"}, None),
        ("", "lbf", [("1000", "1020")], {}, "comparisons.0"),
        ("gauge", "in.", [("0.5", "0.501")], {"readability": "0.001"}, None),
        ("gauge", "mm", [("10", "10.03")], {}, "comparisons.0"),
        ("gauge", "mm", [("10", "10")], {"readability": "0.1"}, "readability"),
        ("sieve", "mm", [("4.75", "4.85")], {}, None),
    ],
)
def test_a_reference_check(kind, unit, pairs, more, field):
    answer = checked(kind, unit, pairs, **more)
    assert [each.field for each in answer.deviations] == ([field] if field else [])
    assert answer.measured["fit_for"] == ("" if field else "use")


@pytest.mark.parametrize(
    ("kind", "unit", "error", "more", "code"),
    [
        ("oven", "°F", "9", {}, None),
        ("oven", "°C", "5.1", {}, "oven-outside-limits"),
        ("thermometer", "°C", "2", {}, "thermometer-outside-limits"),
        ("gauge", "µm", "30", {}, "gauge-outside-limits"),
        ("load-frame", "N", "125", {"full_range": "50000"}, None),
        ("load-frame", "N", "126", {"full_range": "50000"}, "load-frame-outside-limits"),
        ("load-frame", "kN", "5", {}, "load-frame-outside-limits"),
    ],
)
def test_a_certificate(kind, unit, error, more, code):
    answer = certified(item_kind=kind, unit=unit, largest_error=error, **more)
    assert [each.code for each in answer.deviations] == ([code] if code else [])
    assert answer.measured["fit_for"] == ("" if code else "use")


def test_a_unit_that_does_not_suit_the_item_is_a_deviation_and_leaves_the_certificates_verdict():
    answer = certified(item_kind="load-frame", unit="mm", largest_error="0.01")
    for each in (answer, checked("load-frame", "°C", [("20", "20")])):
        assert ([found.code for found in each.deviations], each.measured["fit_for"]) == (["wrong-unit"], "use")


def test_a_frames_certificate_with_no_range_says_what_range_it_needs():
    (note,) = certified(item_kind="load-frame", unit="kN", largest_error="0.02").notes
    assert "8 kN or more" in note.statement


def test_a_certificate_says_what_it_did_not_cover():
    answer = certified("rammer-certificate", rammer_type="mechanical", mass="2495", drop="304.8", d2168="passed")
    assert codes(answer) == ["not-on-certificate"]
    assert "face diameter; clearance from mold." in answer.notes[0].statement


def test_one_comparison_that_is_a_slip():
    answer = checked("oven", "°C", [("110", "109.2"), ("110", "171.4"), ("110", "110.6")], tolerance="5")
    assert [each.field for each in answer.suspects] == ["comparisons.1.indicated"]
