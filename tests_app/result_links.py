"""Results that one test takes from another. A link names a revision, so it never changes by itself."""

import re

from django.db.models import QuerySet

from core import audit
from core.models import Status, User, Worksheet
from core.models.worksheet import OUTDATED, SIGNED
from core.worksheets.retaking import current_revision
from core.worksheets.services import store, touch
from core.worksheets.source_kinds import Prompt, SourceKind, links_filled_in
from core.worksheets.sources import Evaluation, Options, Source
from standards.declaration import Reading, ResultLink
from standards.links import methods_offered, values_offered
from standards.parsing import quoted
from standards.shape import beside, flatten, put
from tests_app.models import LabTest

MOST_OFFERED = 200


class Results(SourceKind[LabTest]):
    """Another test's results are a kind of source."""

    model = LabTest

    def find(self, record: LabTest) -> list[Source]:
        return results_named_in(record)

    def retake(self, record: LabTest, pinned: Worksheet, instead: Worksheet) -> dict[str, str]:
        if is_of_another_sample(instead, pinned):
            return {}
        return {
            beside(path, name): value
            for path, link, label in links_filled_in(record.declaration, record.readings, ResultLink)
            if _revision_named(label) == (pinned.number, pinned.revision)
            for name, value in _taken(record, link, instead).items()
        }

    def offer(self, record: LabTest, evaluation: Evaluation) -> Options:
        return on_offer(record)

    def prompt_for(self, reading: Reading, chosen: object) -> Prompt | None:
        if not isinstance(reading, ResultLink):
            return None
        return Prompt(reading.supplies, "choose a signed one")


def is_of_another_sample(revision: Worksheet, pinned: Worksheet) -> bool:
    """An amendment may move a test to another sample. Its values are then not those of the soil that was meant."""
    if revision.pk == pinned.pk or revision.number != pinned.number or revision.kind != LabTest.noun:
        return False
    samples = LabTest.objects.filter(pk__in=[revision.pk, pinned.pk]).values_list("sample", flat=True)
    return len(set(samples)) > 1


def _candidates(test: LabTest, *links: ResultLink) -> QuerySet[LabTest]:
    """Find the tests that these links could name. The links must agree on `whole_project`."""
    methods = {method.id for link in links for method in methods_offered(link)}
    related = {"project": test.project_id} if links[0].whole_project else {"sample": test.sample_id}
    tests = LabTest.objects.filter(method__in=methods, **related)
    needed = ("number", "revision", "method", "status", "headline", "readings", "answer", "sample", "doubts")
    return tests.only(*needed).order_by("-pk")


def _taken(test: LabTest, link: ResultLink, other: Worksheet) -> dict[str, str]:
    """Give the values that the link takes, as the other test reports them."""
    take = link.take_from(other.declaration)
    if take is None:
        return {}
    taken = take(values_offered(other.readings, other.answer), dict(flatten(test.readings)))
    return {name: value for name, value in taken.items() if value}


def on_offer(test: LabTest) -> Options:
    """For each link, list the approved tests that have something to give, newest first."""
    offered: Options = {}
    for whole_project in (False, True):
        links = [link for link in test.declaration.readings_of(ResultLink) if link.whole_project == whole_project]
        if not links:
            continue
        found = _candidates(test, *links).filter(status=Status.APPROVED)
        if whole_project:
            found = found.select_related("sample")
        approved = list(found[:MOST_OFFERED])
        for link in links:
            giving = (other for other in approved if _taken(test, link, other))
            offered[link.name] = [(other.label, _described(other, link)) for other in giving]
    return offered


def _described(other: LabTest, link: ResultLink) -> str:
    parts = [other.label]
    if other.doubt_about_values:
        parts.append("▲ Under impact review")
    if link.whole_project and other.sample:
        parts += [other.sample.description, other.declaration.name]
    return " · ".join([*parts, other.headline])


def _revision_named(label: str) -> tuple[str, int] | None:
    named = re.fullmatch(r"(\S+)(?: rev ([0-9]{1,3}))?", label)
    return (named[1], int(named[2] or 1)) if named else None


def _labelled(test: LabTest, link: ResultLink, label: str) -> LabTest | None:
    named = _revision_named(label)
    if not named:
        return None
    number, revision = named
    return _candidates(test, link).filter(status__in=SIGNED, number=number, revision=revision).first()


def results_named_in(test: LabTest) -> list[Source]:
    sources = []
    # The rows of a table often name the same test, which is read only once.
    seen: dict[tuple[str, str], LabTest | None] = {}
    for path, link, label in links_filled_in(test.declaration, test.readings, ResultLink):
        if (link.name, label) not in seen:
            seen[link.name, label] = _labelled(test, link, label)
        sources.append(_source(test, path, link, label, seen[link.name, label]))
    return sources


def _source(test: LabTest, path: str, link: ResultLink, label: str, other: LabTest | None) -> Source:
    source = Source(field=path, role=test.declaration.label_of(path), number=label)
    if not other or not (taken := _taken(test, link, other)):
        scope = "project" if link.whole_project else "sample"
        source.state = "bad"
        source.summary = f"This {scope} has no signed test {quoted(label)} to take it from"
        return source
    source.record = other.pk
    source.record_label = other.label
    source.supplied = {beside(path, name): value for name, value in taken.items()}
    if other.status != Status.APPROVED:
        source.state = "bad"
        source.summary = f"{other} has been {other.status}"
    elif other.doubt_about_values:
        source.state = "warning"
        source.summary = f"{other} is under impact review"
        source.doubt = other.doubt_about_values
    else:
        source.summary = f"{other.declaration.name}, {other.declaration.standard}"
    return source


def link_to_current_revisions(actor: User | None, draft: LabTest) -> None:
    """Point a draft's links at the revisions that have replaced theirs. The calling service holds the transaction.

    This is not counted as entering readings, so it bars nobody from signing.
    """
    outdated = Worksheet.objects.filter(dependants__worksheet=draft.pk, status__in=OUTDATED)
    replacing = {(each.number, each.revision): current_revision(each) for each in outdated}
    changes = []
    for path, _, label in list(links_filled_in(draft.declaration, draft.readings, ResultLink)):
        named = _revision_named(label)
        if named and (current := replacing.get(named)):
            put(draft.readings, path, current.label)
            described = draft.declaration.label_of(path)
            changes.append(audit.Change(field=path, label=described, before=label, after=current.label))
    if changes:
        touch(draft)
        store(draft)
        audit.log(actor, "relinked", draft, changes)
