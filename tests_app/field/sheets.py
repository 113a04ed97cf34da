"""What a stored field sheet takes from its project."""

from collections.abc import Mapping, Sequence

from core.records.clock import written
from core.worksheets.source_kinds import SourceKind, links_filled_in
from core.worksheets.sources import Evaluation, Options, Source, Stored
from standards.answer import Finding
from standards.declaration import ProjectLink
from standards.field.basis import basis_of, state_basis
from standards.field.curve import CURVE
from standards.field.day import RETEST
from standards.field.gauge_checks import ask_for_probe_depth
from standards.field.judging import SPECIFICATION
from standards.parsing import quoted
from standards.shape import beside
from standards.sheet import Sheet
from tests_app.field import failures
from tests_app.field.models import Specification
from tests_app.field.plot import plot
from tests_app.models import LabTest


class SpecificationsAndRetests(SourceKind[LabTest]):
    """A field sheet names its project's specifications, and the failures that it retests.

    A failure supplies no value, so it is judged and offered, but is not stored among the sheet's sources.
    """

    model = LabTest

    def applies_to(self, record: LabTest) -> bool:
        return record.declaration.on_site

    def find(self, record: LabTest) -> list[Source]:
        return specifications_named_in(record)

    def judge(self, record: LabTest, evaluation: Evaluation, sheet: Sheet) -> None:
        judge(record, evaluation)

    def offer(self, record: LabTest, evaluation: Evaluation) -> Options:
        return options(record, evaluation)

    def offer_from_sheet(self, record: LabTest, evaluation: Evaluation) -> Options:
        return own_options(record, evaluation)

    def after_store(self, stored: Sequence[Stored]) -> None:
        for each in stored:
            failures.index(each.record, each.evaluation)


def specifications_named_in(test: LabTest) -> list[Source]:
    known = {each.name: each for each in test.project.specifications.all()}
    sources = []
    for path, link, name in links_filled_in(test.declaration, test.readings, ProjectLink):
        if link is not SPECIFICATION:
            continue
        source = Source(field=path, role=test.declaration.label_of(path), number=name)
        if found := known.get(name):
            source.record_label = found.name
            source.supplied = {beside(path, term): value for term, value in found.terms.items()}
        else:
            source.state = "bad"
            source.summary = f"This project has no specification {quoted(name)}"
        sources.append(source)
    return sources


def judge(test: LabTest, evaluation: Evaluation) -> None:
    """Check the sheet's retests, say what its curves are, and draw its tests on them."""
    answer = evaluation.answer
    answer.findings += failures.check_retests(test, evaluation)
    pinned = {source.field: source.record for source in evaluation.sources if source.record and not source.item}
    curves = list(LabTest.objects.filter(pk__in=pinned.values()).order_by("pk"))
    answer.findings += _curves_tested_later(test, curves)
    if evaluation.sheet:
        ask_for_probe_depth(evaluation.sheet)
        _describe_curves(evaluation.sheet, pinned, curves)
    answer.chart = plot(answer, pinned, curves, test.typed_in)


def _curves_tested_later(test: LabTest, curves: Sequence[LabTest]) -> list[Finding]:
    """Fill is often tested before its curve is ready, so this is only a note. It also catches a mistyped date."""
    field = test.declaration.date_reading
    day = test.day(field)
    notes = []
    for curve in curves:
        if day and curve.performed_on and day < curve.performed_on:
            statement = (
                f"The field tests of {written(day)} are judged by curve {curve},"
                f" which was tested later, on {written(curve.performed_on)}."
            )
            notes.append(Finding.of("note", "tested-before-curve", field, statement, "Check the date and the curve."))
    return notes


def _describe_curves(sheet: Sheet, pinned: Mapping[str, int], curves: Sequence[LabTest]) -> None:
    rows = sheet.rows("tests")
    for curve in curves:
        basis = basis_of(curve.label, curve.declaration, curve.readings.get("procedure", ""), curve.answer["measured"])
        state_basis([row for row in rows if pinned.get(row.field(CURVE.name)) == curve.pk], basis)
    for row, cells in zip(rows, sheet.answer.tables["tests"], strict=True):
        cells.update(row.cells)


def options(test: LabTest, evaluation: Evaluation) -> Options:
    specifications = test.project.specifications.all()
    return {
        RETEST.name: failures.on_offer(test, evaluation),
        SPECIFICATION.name: [(each.name, _described(each)) for each in specifications],
    }


def _described(specification: Specification) -> str:
    return f"{specification.name} · {specification.least_compaction} % {specification.effort}".strip()


def own_options(test: LabTest, evaluation: Evaluation) -> Options:
    """A test that fails can be retested further down the sheet."""
    return {RETEST.name: failures.own_on_offer(test, evaluation)}
