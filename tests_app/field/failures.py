"""Failed field tests, and the retests that clear them."""

from typing import TYPE_CHECKING, NamedTuple

from core.models import Status
from core.sources import Evaluation
from standards.answer import Finding
from standards.field.judging import FAIL
from standards.parsing import quoted
from tests_app.field.models import FieldPoint

if TYPE_CHECKING:
    from tests_app.models import LabTest

LIVE = (Status.APPROVED, Status.SUBMITTED, Status.DRAFT)


class OpenFailure(NamedTuple):
    point: FieldPoint
    retests: list[FieldPoint]  # that nobody has signed yet


def points_of(test: "LabTest", evaluation: Evaluation) -> list[FieldPoint]:
    """Those that have a verdict, and either failed or are retests."""
    found = []
    for cells in evaluation.answer.tables["tests"]:
        place = int(cells["row"].value)
        typed = {
            name: str(test.readings["tests"][place - 1].get(name, "")).strip()
            for name in ("location", "lift", "retest_of")
        }
        if "verdict" in cells and (typed["retest_of"] or cells["verdict"].value.startswith(FAIL)):
            shown = {name: cells[name].value for name in ("compaction", "from_optimum", "verdict")}
            found.append(FieldPoint(test=test, label=f"{test.number}/{place}", **typed, **shown))
    return found


def index(test: "LabTest", evaluation: Evaluation) -> None:
    test.field_points.all().delete()
    FieldPoint.objects.bulk_create(points_of(test, evaluation))


def _standing(project: int) -> list[FieldPoint]:
    """While a sheet is being amended, its signed revision is the one that counts."""
    points = FieldPoint.objects.filter(test__project=project, test__status__in=LIVE)
    points = (
        points.exclude(test__replaces__status=Status.APPROVED)
        .select_related("test")
        .order_by("test__performed_on", "test", "id")
    )
    return list(points.defer(*(f"test__{name}" for name in ("readings", "answer", "sources", "analysis"))))


def open_failures(project: int) -> list[OpenFailure]:
    """A signed retest clears a failure. If it fails too, it is open in its place."""
    points, retests = _standing(project), dict[str, list[FieldPoint]]()
    for point in points:
        retests.setdefault(point.retest_of, []).append(point)
    return [
        OpenFailure(point, retests.get(point.label, []))
        for point in points
        if point.verdict.startswith(FAIL)
        and not any(retest.test.status == Status.APPROVED for retest in retests.get(point.label, ()))
    ]


def on_offer(test: "LabTest", evaluation: Evaluation) -> list[tuple[str, str]]:
    others = [point for point, _ in open_failures(test.project_id) if point.test.number != test.number]
    own = [point for point in points_of(test, evaluation) if point.verdict.startswith(FAIL)]
    return [(point.label, point.summary) for point in (*own, *reversed(others))]


def check_retests(test: "LabTest", evaluation: Evaluation) -> None:
    """A retest comes after its failure, so no two can clear each other."""
    rows = test.readings.get("tests", [])
    named = {place: label for place, row in enumerate(rows) if (label := str(row.get("retest_of", "")).strip())}
    if not named:
        return
    day = test.day("tested_on")
    earlier = {
        point.label
        for point in _standing(test.project_id)
        if point.verdict.startswith(FAIL)
        and point.test.number != test.number
        and not (day and point.test.performed_on and (point.test.performed_on, point.test.number) > (day, test.number))
    }
    own = {point.label for point in points_of(test, evaluation) if point.verdict.startswith(FAIL)}
    for place, label in named.items():
        if label not in earlier and not (label in own and int(label.rpartition("/")[2]) <= place):
            message = f"Test {place + 1}: {quoted(label)} is not an earlier failure of this project. Choose another."
            field = f"tests.{place}.retest_of"
            evaluation.answer.findings.append(
                Finding(code="unknown-failure", level="error", field=field, message=message)
            )
