"""Failed field tests, and the retests that clear them."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from core.models import Status
from core.models.worksheet import LIVE, bulk_of
from core.worksheets.sources import Evaluation
from standards.answer import SUSPECT, Finding, Level
from standards.field.judging import VERDICT
from standards.field.sand_slips import MASSES
from standards.parsing import quoted
from standards.shape import Readings
from standards.worksheet import open_sheet
from tests_app.field.models import FieldPoint
from tests_app.models import LabTest

# By technique, the readings that no two tests share by chance.
TELLING_READINGS = {"nuclear": ("wet_density", "water_content"), "sand-cone": MASSES}


class OpenFailure(NamedTuple):
    point: FieldPoint
    retests: list[FieldPoint]  # that nobody has signed yet, or whose pass is in doubt


def points_of(test: LabTest, evaluation: Evaluation) -> list[FieldPoint]:
    """List the sheet's tests that have a verdict, and either failed or are retests."""
    found = []
    for cells in evaluation.answer.tables["tests"]:
        place = int(cells["row"].value)
        row = test.readings["tests"][place - 1]
        typed = {name: str(row.get(name, "")).strip() for name in ("location", "lift", "specification", "retest_of")}
        if "verdict" in cells and (typed["retest_of"] or VERDICT.fails(cells["verdict"].value)):
            shown = {name: cells[name].value for name in ("compaction", "from_optimum", "verdict")}
            found.append(
                FieldPoint(test=test, project_id=test.project_id, label=f"{test.number}/{place}", **typed, **shown)
            )
    return found


def index(test: LabTest, evaluation: Evaluation) -> None:
    points = points_of(test, evaluation)
    if any(point.retest_of for point in points):
        failures = _retestable(test, points)
        for point in points:
            if point.retest_of in failures:
                point.retested_place = failures[point.retest_of].place
    test.field_points.all().delete()
    FieldPoint.objects.bulk_create(points)


def _standing(project: int) -> list[FieldPoint]:
    """While a sheet is being amended, its signed revision is the one that counts."""
    points = FieldPoint.objects.filter(project=project, test__status__in=LIVE)
    points = (
        points.exclude(test__replaces__status=Status.APPROVED)
        .select_related("test")
        .order_by("test__performed_on", "test", "id")
    )
    return list(points.defer(*bulk_of("test")))


def open_failures(project: int, *, doubted_retests: bool = False) -> list[OpenFailure]:
    """A signed retest clears a failure. If it fails too, it is open in its place.

    A retest remembers where its failure was. If another row has since taken that number, it clears nothing.
    `doubted_retests` also gives the failures that are cleared only by a pass whose values are under review.
    """
    points = _standing(project)
    retests: dict[tuple[str, str], list[FieldPoint]] = {}
    for point in points:
        retests.setdefault((point.retest_of, point.retested_place), []).append(point)
    failures = (OpenFailure(point, retests.get((point.label, point.place), [])) for point in points if point.has_failed)
    return [each for each in failures if not any(_clears(retest, doubted_retests) for retest in each.retests)]


def _clears(retest: FieldPoint, must_be_sure: bool) -> bool:
    if must_be_sure and not retest.has_failed and retest.test.doubt_about_values:
        return False
    return retest.test.status == Status.APPROVED


def _is_earlier(point: FieldPoint, test: LabTest) -> bool:
    """Only an earlier failure can be retested, so that no two tests can clear each other."""
    day = test.day("tested_on")
    other = point.test
    if other.number == test.number or point.retest_of.startswith(f"{test.number}/"):
        return False
    if day is None or other.performed_on is None:
        return True
    if other.status == Status.APPROVED:
        return other.performed_on <= day
    return (other.performed_on, other.number) < (day, test.number)


def _retestable(test: LabTest, own: list[FieldPoint]) -> dict[str, FieldPoint]:
    others = (point for point in _standing(test.project_id) if _is_earlier(point, test))
    return {point.label: point for point in (*others, *own) if point.has_failed}


def own_on_offer(test: LabTest, evaluation: Evaluation) -> list[tuple[str, str]]:
    return [(point.label, point.summary) for point in points_of(test, evaluation) if point.has_failed]


def on_offer(test: LabTest, evaluation: Evaluation) -> list[tuple[str, str]]:
    others = [point for point, _ in open_failures(test.project_id) if _is_earlier(point, test)]
    return [*own_on_offer(test, evaluation), *((point.label, point.summary) for point in reversed(others))]


def check_retests(test: LabTest, evaluation: Evaluation) -> Iterator[Finding]:
    rows = [
        (place, row) for place, row in enumerate(test.readings.get("tests", [])) if row.get("retest_of", "").strip()
    ]
    if not rows:
        return
    failures = _retestable(test, points_of(test, evaluation))
    for place, row in rows:
        label = row["retest_of"].strip()
        failure = failures.get(label)
        if failure is None or (failure.test is test and _position(failure) > place):
            statement = f"Test {place + 1}: {quoted(label)} is not an earlier failure of this project."
            yield Finding.of("error", "unknown-failure", f"tests.{place}.retest_of", statement, "Choose another.")
        else:
            yield from _compare_with_failure(test, place, row, failure)


def _position(point: FieldPoint) -> int:
    return int(point.label.rpartition("/")[2])


def _compare_with_failure(test: LabTest, place: int, row: Readings, failure: FieldPoint) -> Iterator[Finding]:
    path = f"tests.{place}"
    retests = f"Test {place + 1} retests {failure.label}"
    for name in ("specification", "lift", "location"):
        own = row.get(name, "").strip()
        theirs = getattr(failure, name)
        if own and own.casefold() != theirs.casefold():
            level: Level = "note" if name == "location" else "deviation"
            statement = f"{retests}, whose {name} is {quoted(theirs)}, not {quoted(own)}."
            yield Finding.of(level, "retest-differs", f"{path}.retest_of", statement)
    failed = failure.test.readings["tests"][_position(failure) - 1]
    curve = _curve_number(row)
    if curve and curve != _curve_number(failed):
        statement = f"{retests} against the curve {curve}, and that test failed against {_curve_number(failed)}."
        advice = "Choose the same curve, or say why the soil is another."
        yield Finding.of("deviation", "retest-on-another-curve", f"{path}.curve", statement, advice)
    measured = _measured(test, row)
    if None not in measured.values() and measured == _measured(failure.test, failed):
        statement = f"{retests}, and has the very same readings."
        yield Finding.of("note", SUSPECT, path, statement, "Check that it was measured again.")


def _curve_number(row: Readings) -> str:
    """Every revision of a curve has the same number."""
    return str(row.get("curve", "")).strip().partition(" rev ")[0]


def _measured(test: LabTest, row: Readings) -> dict[str, Decimal | None]:
    """Read the row's numbers, so that 123 and 123.0 are the same."""
    (parsed,) = open_sheet(test.declaration, test.typed_in, {"tests": [row]}).rows("tests")
    return {name: parsed.number(name) for name in TELLING_READINGS[test.declaration.traits["technique"]]}
