"""Results that one test takes from another. A link names a revision, so it never changes by itself."""

import re
from typing import TYPE_CHECKING

from django.db.models import OuterRef, QuerySet, Subquery

from core.models import Status
from core.models.worksheet import SIGNED
from core.worksheets.sources import Options, Source
from standards.declaration import ResultLink
from standards.links import methods_offered, values_offered
from standards.parsing import quoted
from standards.shape import beside, flatten, is_blank, places
from tests_app.impact.models import UNDECIDED, ImpactCase

if TYPE_CHECKING:
    from tests_app.models import LabTest

MOST_OFFERED = 200


def _candidates(test: "LabTest", *links: ResultLink) -> QuerySet["LabTest"]:
    """The links are of one reach. Each test has `in_review`: the impact review that it is undecided in, if any."""
    related = {"project": test.project_id} if links[0].whole_project else {"sample": test.sample_id}
    needed = ("number", "revision", "method", "status", "headline", "readings", "answer", "sample")
    methods = {method.id for link in links for method in methods_offered(link)}
    review = ImpactCase.objects.filter(test=OuterRef("pk"), outcome__in=UNDECIDED).values("review__number")[:1]
    tests = type(test).objects.filter(method__in=methods, **related).only(*needed)
    return tests.annotate(in_review=Subquery(review)).order_by("-pk")


def _taken(test: "LabTest", link: ResultLink, other: "LabTest") -> dict[str, str]:
    """Values as the other test reports them."""
    take = link.take_from(other.declaration)
    if take is None:
        return {}
    taken = take(values_offered(other.readings, other.answer), dict(flatten(test.readings)))
    return {name: value for name, value in taken.items() if value}


def on_offer(test: "LabTest") -> Options:
    """For each link, the label and description of each approved test that has something to give, newest first."""
    offered: Options = {}
    for whole_project in (False, True):
        if links := [link for link in test.declaration.readings_of(ResultLink) if link.whole_project == whole_project]:
            found = _candidates(test, *links).filter(status=Status.APPROVED)
            approved = list((found.select_related("sample") if whole_project else found)[:MOST_OFFERED])
            for link in links:
                giving = (other for other in approved if _taken(test, link, other))
                offered[link.name] = [(other.label, _described(other, link)) for other in giving]
    return offered


def _described(other: "LabTest", link: ResultLink) -> str:
    soil = [other.sample.description, other.declaration.name] if link.whole_project and other.sample else []
    doubt = ["▲ Under impact review"] if getattr(other, "in_review", None) else []
    return " · ".join([other.label, *doubt, *soil, other.headline])


def _labelled(test: "LabTest", link: ResultLink, label: str) -> "LabTest | None":
    named = re.fullmatch(r"(\S+)(?: rev ([0-9]{1,3}))?", label)
    signed = _candidates(test, link).filter(status__in=SIGNED)
    return signed.filter(number=named[1], revision=int(named[2] or 1)).first() if named else None


def results_named_in(test: "LabTest") -> list[Source]:
    sources, seen = [], dict[tuple[str, str], "LabTest | None"]()
    for path, link, label in places(test.declaration, test.readings):
        if not isinstance(link, ResultLink) or is_blank(label):
            continue
        source = Source(field=path, role=test.declaration.label_of(path), number=label.strip())
        sources.append(source)
        if (key := (link.name, source.number)) not in seen:
            seen[key] = _labelled(test, link, source.number)
        other = seen[key]
        if not other or not (taken := _taken(test, link, other)):
            scope = "project" if link.whole_project else "sample"
            source.state, source.summary = (
                "bad",
                f"This {scope} has no approved test {quoted(source.number)} to take it from",
            )
            continue
        source.record, source.record_label = other.pk, other.label
        source.supplied = {beside(path, name): value for name, value in taken.items()}
        source.summary = f"{other.declaration.name}, {other.declaration.standard}"
        if other.status != Status.APPROVED:
            source.state, source.summary = "bad", f"{other} has been {other.status}"
        elif review := getattr(other, "in_review", None):
            source.state, source.summary = "warning", f"{other} is under impact review {review}"
    return sources
