"""A project's summary on its page, in the API and as a spreadsheet."""

from dataclasses import replace
from decimal import Decimal

import pytest

from core.worksheets import signoff
from reports.summary.columns import ColumnFinder
from standards.families import NO_FAMILY
from standards.registry import METHODS
from standards.units import Units
from tests.core.spreadsheets.test_exports import as_cells, as_csv
from tests.lab import days_ago, markup
from tests.labsite import test_trial_method as trial
from tests.labsite.test_query_counts import count
from tests.reports.test_signed_exports import edit
from tests.reports.test_under_review import BADGE, doubt
from tests.tests_app.test_field import DENSE, curve, day  # noqa: F401
from tests.tests_app.test_lime import broken, study  # noqa: F401
from tests.tests_app.test_trays import add_balance
from tests.trial_method import TRIAL
from tests.worksheets import stored_proctor
from tests_app.lime.services import standing_tests
from tests_app.services import start_test

WATER = "water-content:water_content:%"


@pytest.fixture
def water(lab):
    """Start and sign a water content. The tin holds 100 g of dry soil, so its grams of water are the result."""
    assert lab.mold
    balance = add_balance(lab)

    def signed(sample, grams="20.0", age=0, sign=True, dry="100"):
        tin = {"tare": "20.00", "tare_and_dry": str(20 + Decimal(dry))}
        tin["tare_and_wet"] = str(20 + Decimal(dry) + Decimal(grams))
        readings = {
            "tested_on": str(days_ago(age)),
            "largest_particle": "no10",
            "balance": balance,
            "procedure": "B",
            "specimens": [tin],
        }
        test = start_test(lab.tech, sample, "d2216-19", readings)
        return lab.sign_off(test, "All that there was") if sign else test

    return signed


def page_of(lab):
    return f"/projects/{lab.project.pk}/summary/"


def summary(lab, **query):
    return lab.api(lab.viewer).get(f"/api/v1{page_of(lab)}", query).json()


def values(found):
    return [[test["values"] for test in row["tests"]] for row in found["results"]]


def test_rows_go_hole_by_hole_and_down_each_across_pages(lab):
    # 5 ft is 1.524 m.
    places = [("B-2", "1.50", "m"), ("B-2", "5", "ft"), ("B-2", "2", "m"), ("B-2", "", "m"), ("B-10", "0", "m")]
    places.append(("", "1", "m"))
    for location, depth, unit in reversed(places):
        lab.sample(location=location, depth=depth, depth_unit=unit)
    first = summary(lab, page_size=4)
    second = lab.api(lab.viewer).get(first["next"]).json()
    rows = first["results"] + second["results"]
    assert [(row["location"], row["depth"], row["depth_unit"]) for row in rows] == places
    assert (first["columns"], first["content_hash"], second["next"]) == ([], None, None)


def test_only_current_signed_results_are_shown_and_all_of_them(lab, water):
    sample = lab.sample()
    water(sample, "11.0", age=2)
    water(sample, "12.0", sign=False)
    signoff.withdraw(lab.supervisor, water(sample, "13.0"), "Wrong bag")
    amended = signoff.amend(lab.tech, water(sample, "14.0", age=1), "Typo")
    assert values(summary(lab)) == [[{WATER: "11.0"}, {WATER: "14.0"}]]
    tins = [amended.readings["specimens"][0] | {"tare_and_wet": "135.00"}]
    lab.sign_off(lab.edit(amended, specimens=tins), "All that there was")
    assert values(summary(lab)) == [[{WATER: "11.0"}, {WATER: "15.0"}]]
    page = markup(lab.browser(lab.viewer).get(page_of(lab)))
    shown = [f">{value}</a>" in page for value in ("11.0", "12.0", "13.0", "14.0", "15.0")]
    assert shown == [True, False, False, False, True]


def test_editions_share_a_column_and_nothing_else_does():
    finder = ColumnFinder()

    def key(method, name="max_dry_unit_weight", unit="lbf/ft³", scope=""):
        results = {name: {"value": "110.0", "unit": unit}}
        (found,) = finder.place(METHODS[method], Units(), results, {name: scope})
        return found

    assert key("d698-00a") == key("d698-12") == key("t99")
    assert key("d1557-12") == key("t180")
    apart = [
        key("d698-00a"),
        key("d698-00a", unit="kN/m³"),
        key("d698-00a", scope="passing the No. 4 sieve"),
        key("d698-00a", "corrected_max_dry_unit_weight", scope="whole material"),
        key("d1557-12"),
        key("d558-11"),
    ]
    assert [column.key for column in finder.columns() if column.unit == "lbf/ft³"] == [apart[0], *apart[2:]]
    assert len(set(apart)) == 6


def test_methods_with_no_family_keep_apart():
    finder = ColumnFinder()
    results = {"plasticity_index": {"value": "9", "unit": "%"}}
    alone = replace(TRIAL, family=NO_FAMILY)
    assert finder.place(alone, Units(), results, {}) != finder.place(replace(alone, name="Other"), Units(), results, {})


def test_each_strength_stands_beside_its_lime_content_and_age(lab, study):  # noqa: F811
    tests = list(standing_tests(study))[:3]
    for test in reversed(tests):
        lab.sign_off(broken(lab, test), "As molded")
    lines = as_csv(lab.browser(lab.viewer).get(page_of(lab), {"export": "csv"}))
    names = ("Lime content (%)", "Age (days)", "Mean strength (kPa)")
    planned = sorted((test.readings["lime_content"], test.readings["planned_age"], "917") for test in tests)
    assert sorted(tuple(line[f"Soil-lime strength: {name}"] for name in names) for line in lines) == planned


def test_a_new_method_joins_and_its_word_shares_its_numbers_column(lab, monkeypatch):
    monkeypatch.setitem(METHODS, TRIAL.id, TRIAL)
    trial.signed(lab, lab.sample())
    trial.signed(lab, lab.sample(), liquid_limit="41", plastic_limit="18")
    cells = as_cells(lab.browser(lab.viewer).get(page_of(lab), {"export": "xlsx", "method": "trial"}))
    assert [row["Trial grading: Plasticity index (%)"].value for row in cells] == ["NP", 23]


def test_the_workbook_has_numbers_text_and_marks(lab, water):
    sample = lab.sample(location="=1+1", depth="0.50", client_reference="007")
    doubt(lab, water(sample, "20.0", age=1))
    water(sample, "1.00", dry="5")
    proctor = lab.sign_off(start_test(lab.tech, sample, "d698-00a", stored_proctor(days_ago(0))))
    first, second = as_cells(lab.api(lab.viewer).get(f"/api/v1{page_of(lab)}", {"export": "xlsx"}))
    assert [(first[name].value, first[name].data_type) for name in ("Location", "Client reference", "Depth")] == [
        ("=1+1", "s"),
        ("007", "s"),
        (0.5, "n"),
    ]
    content = first["Water content: Water content (%)"]
    assert (content.value, content.number_format) == (20, "0.0")
    assert first["Standard Proctor: Maximum dry unit weight (lbf/ft³)"].value == 109.6
    assert first["Standard Proctor: Report"].value == proctor.reports.get().number
    assert first["Standard Proctor: Remarks"].value is None
    assert [line["Water content: Remarks"].value for line in (first, second)] == ["Under review", "Deviation"]
    page = markup(lab.browser(lab.viewer).get(page_of(lab)))
    assert (page.count(BADGE), page.count(">Deviation<")) == (1, 1)


def test_each_result_keeps_the_details_that_it_was_signed_with(lab, water):
    sample = lab.sample(location="TP-9")
    water(sample, "11.0")
    water(edit(lab, sample, location="TP-1"), "12.0")
    found = summary(lab)
    assert [(row["location"], row["edited_since"]) for row in found["results"]] == [("TP-1", False), ("TP-9", True)]
    assert values(found) == [[{WATER: "12.0"}], [{WATER: "11.0"}]]


def test_it_is_narrowed_by_method_and_by_dates_that_include_their_ends(lab, water):
    for age in (1, 2, 3, 4):
        water(lab.sample(), f"1{age}.0", age)
    lab.approved()
    assert len(summary(lab, method="d2216-19")["results"]) == 4
    found = summary(lab, tested_from=days_ago(3), tested_to=days_ago(2))
    assert values(found) == [[{WATER: "12.0"}], [{WATER: "13.0"}]]


@pytest.mark.parametrize(
    "query",
    [
        {"method": "d6938"},
        {"tested_from": "3/4/26"},
        {"tested_from": "2026-02-02", "tested_to": "2026-02-01"},
        {"export": "pdf"},
    ],
)
def test_a_bad_query_is_refused(lab, query):
    assert lab.api(lab.viewer).get(f"/api/v1{page_of(lab)}", query).status_code == 400
    page = lab.browser(lab.viewer).get(page_of(lab), query)
    assert "notice error" in page.text or page.status_code == 400
    assert "Export" not in page.text


def test_queries_do_not_grow_with_rows(lab, water):
    browser = lab.browser(lab.supervisor)
    water(lab.sample())
    addresses = (page_of(lab), f"{page_of(lab)}?export=csv", f"/api/v1{page_of(lab)}")
    few = [count(browser.get, address) for address in addresses]
    for _ in range(3):
        water(lab.sample())
    assert [count(browser.get, address) for address in addresses] == few


def test_field_days_are_left_out_and_the_page_says_so(lab, curve):  # noqa: F811
    browser = lab.browser(lab.viewer)
    assert "Field tests have no sample" not in markup(browser.get(page_of(lab)))
    lab.sign_off(day(lab, curve, DENSE))
    assert [[test["id"] for test in row["tests"]] for row in summary(lab)["results"]] == [[curve.pk]]
    assert "Field tests have no sample" in markup(browser.get(page_of(lab)))
