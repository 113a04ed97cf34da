"""What a stored field sheet takes from its project."""

from typing import TYPE_CHECKING

from core.worksheets.sources import Evaluation, Options, Source
from standards.field.day import RETEST
from standards.field.judging import SPECIFICATION
from standards.parsing import quoted
from standards.shape import beside, is_blank, places
from tests_app.field import failures
from tests_app.field.plot import plot

if TYPE_CHECKING:
    from tests_app.models import LabTest


def specifications_named_in(test: "LabTest") -> list[Source]:
    known, sources = {each.name: each for each in test.project.specifications.all()}, []
    for path, reading, name in places(test.declaration, test.readings):
        if reading is SPECIFICATION and not is_blank(name):
            source = Source(field=path, role=test.declaration.label_of(path), number=name.strip())
            if found := known.get(source.number):
                source.record_label = found.name
                source.supplied = {beside(path, term): value for term, value in found.terms.items()}
            else:
                source.state, source.summary = "bad", f"This project has no specification {quoted(source.number)}"
            sources.append(source)
    return sources


def judge(test: "LabTest", evaluation: Evaluation) -> None:
    answer = evaluation.answer
    answer.findings += failures.check_retests(test, evaluation)
    pinned = {source.field: source.record for source in evaluation.sources if source.record and not source.item}
    answer.chart = plot(answer, pinned, type(test).objects.filter(pk__in=pinned.values()).order_by("pk"), test.typed_in)


def options(test: "LabTest", evaluation: Evaluation) -> Options:
    specifications = test.project.specifications.all()
    return {
        RETEST.name: failures.on_offer(test, evaluation),
        SPECIFICATION.name: [(each.name, f"{each.name} · {each.least_compaction} %") for each in specifications],
    }


def own_options(test: "LabTest", evaluation: Evaluation) -> Options:
    """A test that fails can be retested further down the sheet."""
    return {RETEST.name: failures.own_on_offer(test, evaluation)}
