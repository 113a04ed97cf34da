"""All that a summary report prints, to be frozen when it is issued."""

from typing import Any

from django.db.models import QuerySet
from django.template.defaultfilters import pluralize

from core.records import clock
from core.records.digests import digest
from core.records.refusals import WrongState
from core.worksheets.sources import Particular
from reports.summary.gathering import listed_samples, summarise
from reports.summary.scope import Scope
from reports.summary.table import Summary
from samples.models import Project
from tests_app.models import LabTest

TITLE = "Summary of laboratory results"
MOST_TESTS = 500  # in one report, since no other PDF can be made while it is laid out
HEADING_FACTS = ("Client", "Project")


class Coverage:
    """The tests that a report would cover. One small query finds them, however large the project is."""

    def __init__(self, project: Project, scope: Scope) -> None:
        self.scope = scope
        found = scope.tests_of(project).order_by("pk").values_list("pk", "doubts")[: MOST_TESTS + 1]
        self.under_review = {pk: bool(doubts) for pk, doubts in found}

    @property
    def count(self) -> int:
        return len(self.under_review)

    @property
    def obstacle(self) -> str:
        """Say why no report can be issued. This is empty if one can."""
        if not self.count:
            return "There is no signed result to report. Sign a test first, or choose other methods or dates."
        if self.count > MOST_TESTS:
            return (
                f"A summary report holds up to {MOST_TESTS} tests, and this has more. "
                "Narrow it to some methods or dates, or export it as a workbook."
            )
        return ""

    @property
    def content_hash(self) -> str | None:
        """What a signed test prints never changes, so its id and its mark stand for it."""
        if self.obstacle:
            return None
        return digest([self.scope.model_dump(mode="json"), list(self.under_review.items())])

    def require_reportable(self) -> None:
        if self.obstacle:
            raise WrongState(self.obstacle)


def content_of(project: Project, coverage: Coverage) -> dict[str, Any]:
    coverage.require_reportable()
    tests = LabTest.objects.filter(pk__in=list(coverage.under_review))
    summary = summarise(listed_samples(project, Scope()).filter(pk__in=tests.values("sample")), tests)
    covers = f"{coverage.scope.in_words}: {_counted(summary)}"
    facts = [*_names_as_signed(tests), Particular(label="Covers", text=covers)]
    if days := [test.tested_on for test in summary.tests if test.tested_on]:
        ends = dict.fromkeys(map(clock.written, (min(days), max(days))))
        facts.append(Particular(label="Tested", text=" to ".join(ends)))
    return {
        "scope": coverage.scope.model_dump(mode="json"),
        "covers": covers,
        "facts": [fact.model_dump() for fact in facts],
        "summary": summary.model_dump(mode="json"),
    }


def _counted(summary: Summary) -> str:
    tests = len(summary.tests)
    samples = len({row.sample for row in summary.rows})
    return f"{tests} test{pluralize(tests)} on {samples} sample{pluralize(samples)}"


def _names_as_signed(tests: QuerySet[LabTest]) -> list[Particular]:
    """Name the client and the project as the latest test did, and then as any earlier one did."""
    printed = list(tests.order_by("-approved_at", "-pk").values_list("particulars", flat=True))
    facts = []
    for label in HEADING_FACTS:
        texts = dict.fromkeys(fact["text"] for particulars in printed for fact in particulars if fact["label"] == label)
        facts.append(Particular(label=label, text="; on earlier reports: ".join(texts)))
    return facts
