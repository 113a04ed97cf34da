"""Reading a summary from the signed tests, in a few queries for any number of them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import F, QuerySet, Value
from django.db.models.functions import Coalesce

from reports.models import Report
from reports.summary.columns import ColumnFinder, group_of
from reports.summary.scope import Scope
from reports.summary.table import Summary, SummaryRow, SummaryTest
from samples.models import Project, Sample
from samples.sort_keys import depth_key, location_key
from standards.answer import number_in
from tests_app.models import LabTest
from tests_app.signed_details import SignedDetails

DETAILS = ("location", "depth", "depth_unit", "client_reference", "description")
# Sort keys that come after any real one.
NO_LOCATION = "9"
NO_DEPTH = 2**62

Details = tuple[str, ...]  # a sample's values of `DETAILS`


def listed_samples(project: Project, scope: Scope) -> QuerySet[Sample]:
    """Give the samples in the order in which they are paged."""
    samples = scope.samples_of(project).only("number", "project", *DETAILS)
    keyed = samples.annotate(
        hole=Coalesce("location_key", Value(NO_LOCATION)), down=Coalesce("depth_key", Value(NO_DEPTH))
    )
    return keyed.order_by("hole", "down", "id")


def page_of_summary(samples: list[Sample], scope: Scope) -> Summary:
    return summarise(samples, scope.among(LabTest.objects.filter(sample__in=samples)))


def whole_summary(project: Project, scope: Scope) -> Summary:
    return summarise(listed_samples(project, scope), scope.tests_of(project))


def summarise(samples: Iterable[Sample], tests: QuerySet[LabTest]) -> Summary:
    """Give each of these samples its row, with those of the tests that are its own."""
    by_id = {sample.pk: sample for sample in samples}
    finder = ColumnFinder()
    signed: dict[int, dict[Details, list[SummaryTest]]] = defaultdict(dict)
    for sample, test in _read(tests, by_id, finder):
        signed[sample.pk].setdefault(_details_of(sample), []).append(test)
    rows = []
    for sample in by_id.values():
        today = _details_of(sample)
        for details, own_tests in (signed.get(sample.pk) or {today: []}).items():
            named: dict[str, Any] = dict(zip(DETAILS, details, strict=True))
            rows.append(
                SummaryRow(
                    sample=sample.pk, number=sample.number, edited_since=details != today, tests=own_tests, **named
                )
            )
    return Summary(columns=finder.columns(), rows=sorted(rows, key=_place_of))


def _details_of(sample: Sample) -> Details:
    return tuple(getattr(sample, name) for name in DETAILS)


def _place_of(row: SummaryRow) -> tuple[str, int, int]:
    """A row stands where the details that it shows put it, which may not be where today's would."""
    depth = depth_key(row.depth, row.depth_unit)
    return location_key(row.location) or NO_LOCATION, NO_DEPTH if depth is None else depth, row.sample


def _read(
    tests: QuerySet[LabTest], samples: dict[int, Sample], finder: ColumnFinder
) -> Iterator[tuple[Sample, SummaryTest]]:
    """Give each test, with its sample as it was when the test was signed."""
    signed = SignedDetails(tests)
    own = ("number", "revision", "method", "units", "performed_on", "doubts", "project", "sample")
    parts = {name: F(f"answer__{name}") for name in ("results", "scopes", "findings")}
    found: list[Any] = list(tests.only(*own).annotate(**parts))
    # Read after the tests, so that one which was signed a moment ago has its report.
    reports = _reports_of(tests)
    for test in sorted(found, key=_order_in_a_row):
        if test.sample_id not in samples:
            continue
        test.sample = samples[test.sample_id]
        method = test.declaration
        report = reports.get(test.pk)
        entry = SummaryTest(
            id=test.pk,
            label=test.label,
            method=method.id,
            standard=method.standard,
            group=group_of(method),
            tested_on=test.performed_on,
            report_id=report.pk if report else None,
            report=report.label if report else "",
            under_review=test.under_review,
            has_deviations=any(finding["level"] == "deviation" for finding in test.findings),
            values=finder.place(method, test.typed_in, test.results, test.scopes or {}),
        )
        yield signed.sample(test) or test.sample, entry


def _order_in_a_row(test: Any) -> tuple[Decimal, date, str]:
    """Mixtures go by their share of lime or cement. Otherwise the earliest test comes first."""
    share = None
    additive = test.declaration.output_with("additive")
    if additive and additive.name in test.results:
        share = number_in(test.results[additive.name]["value"])
    return share or Decimal(0), test.performed_on or date.min, test.number


def _reports_of(tests: QuerySet[LabTest]) -> dict[int, Report]:
    reports = Report.objects.filter(worksheets__in=tests.values("pk")).only("number", "revision")
    return {report.test_id: report for report in reports.annotate(test_id=F("worksheets"))}
