"""Taking one worked example through everything that a lab does with a method."""

import csv
import html
import io
import json
import re

from django.urls import reverse
from python_ags4 import AGS4

from reports.ags.results import BY_FAMILY
from standards.answer import Answer
from standards.shape import flatten, places
from tests.conformance.bench import REASON, Bench, completed, units_of
from tests.lab import pdf_pages
from tests.worksheets import assert_as_expected
from tests_app.columns import heading_of
from tests_app.lime.services import plan_study

# The groups that every AGS4 file has, whatever was tested.
FRAME = {"PROJ", "TRAN", "LOCA", "SAMP", "ABBR", "TYPE", "UNIT", "DICT"}


def round_trip(lab, method, example):
    """Entry page, sign-off, review page, a twin, PDF, CSV and AGS4. Gives the signed record.

    `lab` is the fixture, and `method` is a test or a calibration that is in the registry. A calibration belongs to no
    sample or project, so its twin is on the same item, its CSV is the register, and it has no AGS4.
    """
    bench = Bench(lab)
    browser = lab.browser(lab.tech)
    readings = bench.readings_for(method, example)
    item = bench.new_item(method.calibrates[0]) if method.kind == "calibration" else None

    draft = bench.start(method, example, readings, item)
    assert_as_expected(draft.answer, example["expect"])
    _check_entry_page(_page(browser, draft.get_absolute_url()), method, draft)
    record = lab.sign_off(draft, REASON)
    assert_as_expected(record.answer, example["expect"])
    assert record.status == "approved"
    key = _key_results(method, record.answer)
    assert _missing(key, _text(_page(browser, record.get_absolute_url()))) == []
    assert _missing([record.number, method.title, *key], lab.report_text(record)) == []

    if item:
        _check_register(browser, item, record)
    else:
        _check_csv(browser, method, record)
        _check_ags(lab, method, example)

    twin = lab.sign_off(bench.start(method, example, readings, item), REASON)
    if item:
        assert _missing([record.number, twin.number], _page(browser, item.get_absolute_url())) == []
    else:
        _check_comparison(lab, browser, method, record, twin)
    return record


def plan_trip(lab, method, example):
    """A plan is never signed, compared or exported. It is stored, shown on its page, and printed as a batch sheet."""
    assert method.id == "d5102-batch", "A plan is stored by a service of its own. Add this one's here."
    browser = lab.browser(lab.tech)
    study = plan_study(lab.tech, lab.sample(), completed(example), units_of(example))
    assert_as_expected(study.batch, example["expect"])
    key = _key_results(method, study.batch)
    assert _missing(key, _text(_page(browser, study.get_absolute_url()))) == []
    printed = browser.get(reverse("study-batch-sheet", args=[study.pk])).content
    assert _missing(key, " ".join(pdf_pages(printed))) == []
    return study


def _page(browser, url):
    response = browser.get(url)
    assert response.status_code == 200, url
    return response.text


def _text(page):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page)).split())


def _missing(wanted, text):
    return [each for each in wanted if not _stands_in(each, text)]


def _stands_in(wanted, text):
    """Whole, so that 16.8 is not found in 116.85, and with any kind of space or none."""
    spaced = r"\s*".join(re.escape(word) for word in wanted.split())
    return re.search(rf"(?<![\d.]){spaced}(?!\.?\d)", text)


def _key_results(method, answer):
    results = Answer.model_validate(answer).results
    key = [str(result) for name, result in results.items() if method.outputs[name].key]
    assert key, "The example gives no key result."
    return key


def _check_entry_page(page, method, draft):
    typed = dict(flatten(draft.readings))
    boxes = [path for path, reading, _ in places(method, draft.readings) if not reading.taken]
    assert [path for path in boxes if path in typed and f'name="{path}"' not in page] == []
    # The page's script puts the results in place, from the state that the page carries.
    state = json.loads(re.search(r'<script id="state"[^>]*>(.*?)</script>', page, re.DOTALL)[1])
    assert _missing(_key_results(method, draft.answer), _text(state["live"]["html"]["results"])) == []


def _row_of(browser, url, number):
    content = browser.get(url, {"export": "csv"}).getvalue().decode("utf-8-sig")
    (row,) = (row for row in csv.DictReader(io.StringIO(content)) if row["Number"] == number)
    return row


def _check_register(browser, item, record):
    row = _row_of(browser, reverse("equipment-index"), item.number)
    assert row["Result"] == record.headline != ""


def _check_csv(browser, method, record):
    row = _row_of(browser, reverse("test-index"), record.number)
    for name, result in record.answer["results"].items():
        output = method.outputs[name]
        unit = result["unit"] or output.symbol(record.typed_in)
        heading = heading_of(method, output, unit)
        assert row[heading] == result["value"], heading


def _check_ags(lab, method, example):
    """The example gives every row of each group that its method writes, with the headings that it cares for."""
    expected = example.get("stored", {}).get("ags", {})
    has_writer = bool(method.ags) or method.family.name in BY_FAMILY
    assert bool(expected) == has_writer, "`stored.ags` is for the methods that AGS4 has a group for, and for all those."
    content = lab.browser(lab.viewer).get(reverse("project-ags", args=[lab.project.pk])).getvalue().decode()
    report = AGS4.check_file(io.StringIO(content, newline=""))
    assert {rule: faults for rule, faults in report.items() if rule.startswith(("AGS", "Validator"))} == {}
    groups = _ags_groups(content)
    if not example.get("stored", {}).get("links"):
        assert groups.keys() - FRAME == expected.keys()
    for group, rows in expected.items():
        assert len(groups[group]) == len(rows), group
        for found, wanted in zip(groups[group], rows, strict=True):
            assert {heading: found.get(heading, "") for heading in wanted} == wanted, group


def _ags_groups(content):
    groups = {}
    for kind, *cells in filter(None, csv.reader(io.StringIO(content))):
        if kind == "GROUP":
            rows = groups[cells[0]] = []
        elif kind == "HEADING":
            headings = cells
        elif kind == "DATA":
            rows.append(dict(zip(headings, cells, strict=True)))
    return groups


def _check_comparison(lab, browser, method, record, twin):
    """Twins agree in every result that the precision statement covers. Without one, nothing is compared."""
    covered = method.precision.ranges if method.precision and record.sample else {}
    compared = [name for name in covered if name in record.answer["results"]]
    page = _text(_page(browser, (record.sample or record.project).get_absolute_url()))
    assert _missing([record.number, twin.number], page) == []
    assert ("Agreement between tests" in page) == bool(compared)
    pairs = lab.api(lab.viewer).get(f"/api/v1/tests/{record.pk}/precision/").json()["comparisons"]
    found = [(pair["acceptable"], [difference["name"] for difference in pair["differences"]]) for pair in pairs]
    assert found == ([(True, compared)] if compared else [])
